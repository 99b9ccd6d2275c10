/** The exporters that the standard variables select for one signal. */

import { KEYS } from "../../generated/formats.js";
import { compact } from "../../helpers/data/data.js";
import type { Protocol, Signal } from "../sdk-config/standard-variables.js";
import { PROTOCOLS, wordsOf } from "../sdk-config/standard-variables.js";

import { portOf } from "../validation/endpoint-checks.js";
import type { Variables } from "./variables.js";

export type Settings = Record<string, unknown>;

/** The settings that are set, or `undefined` if none is. */
export function some(settings: Settings): Settings | undefined {
  return Object.values(settings).some((value) => value !== undefined) ? compact(settings) : undefined;
}

export type ExporterName = "otlp" | "console" | "stdout" | "prometheus";

/** The last two are what the Java agent calls the exporter to standard output. */
const EXPORTERS = new Map<string, ExporterName>([
  ["otlp", "otlp"],
  ["console", "console"],
  ["logging", "console"],
  ["prometheus", "prometheus"],
  ["otlp/stdout", "stdout"],
  ["experimental-otlp/stdout", "stdout"],
  ["logging-otlp", "stdout"],
]);

export const exporterVariable = (signal: Signal): string => `OTEL_${signal.toUpperCase()}_EXPORTER`;

export function exporterNames(signal: Signal, variables: Variables): ExporterName[] {
  const chosen = variables.choice([exporterVariable(signal)], "lost-telemetry", (list, variable) => {
    const words = list.split(",").map((word) => word.trim());
    const valid = words.filter((word) => {
      if (word === "zipkin" && signal === "traces") {
        variables.refuse(
          variable,
          "the schema has no exporter for zipkin, so those spans would be lost",
          "lost-telemetry",
        );
        return true;
      }
      const isKnown = wordsOf(variable).includes(word);
      if (!isKnown && word !== "")
        variables.refuse(variable, `${JSON.stringify(word)} is not a known exporter, so it counts as unset`);
      return isKnown;
    });
    return valid.length > 0 ? [...new Set(valid.flatMap((word) => EXPORTERS.get(word) ?? []))] : undefined;
  });
  return chosen ?? ["otlp"];
}

/** The settings that every push exporter of metrics has. */
function metricSettings(signal: Signal, variables: Variables): Settings {
  if (signal !== "metrics") return {};
  const prefix = "OTEL_EXPORTER_OTLP_METRICS";
  return {
    temporality_preference: variables.value(`${prefix}_TEMPORALITY_PREFERENCE`),
    default_histogram_aggregation: variables.value(`${prefix}_DEFAULT_HISTOGRAM_AGGREGATION`),
  };
}

export interface ExporterOptions {
  /** For a signal whose protocol is not given, in the place of what its port suggests. */
  protocol?: Protocol;
  /** Whether some language's own `env` sets a variable. */
  isSetByLanguage(name: string): boolean;
}

const EXPORTER_TYPES = { traces: "SpanExporter", metrics: "PushMetricExporter", logs: "LogRecordExporter" } as const;

export function pushExporter(
  name: ExporterName,
  signal: Signal,
  variables: Variables,
  options: ExporterOptions,
): Settings {
  if (name === "console") return { console: {} };
  if (name === "stdout")
    return {
      [KEYS[`${EXPORTER_TYPES[signal]}.otlp_file`]]: compact({
        output_stream: "stdout",
        ...metricSettings(signal, variables),
      }),
    };

  const names = (setting: string): [string, string] => [
    `OTEL_EXPORTER_OTLP_${signal.toUpperCase()}_${setting}`,
    `OTEL_EXPORTER_OTLP_${setting}`,
  ];
  const [source, address] = [variables.nameOf(...names("ENDPOINT")), variables.text(...names("ENDPOINT"))];
  const given = variables.choice(
    names("PROTOCOL"),
    "lost-telemetry",
    (word, variable) =>
      PROTOCOLS.find((one) => one === word) ??
      variables.refuse(
        variable,
        `${JSON.stringify(word)} is not one of ${PROTOCOLS.join(", ")}, so it counts as unset`,
      ),
  );
  const protocol = given ?? options.protocol ?? protocolByPort(source, address, variables);
  const grpc = protocol === "grpc";

  // The last name is an obsolete spelling that SDKs may still read.
  const [own, shared] = names("INSECURE");
  const obsolete = {
    traces: ["OTEL_EXPORTER_OTLP_SPAN_INSECURE"],
    metrics: ["OTEL_EXPORTER_OTLP_METRIC_INSECURE"],
    logs: [],
  };
  const insecure = variables.value(own, ...obsolete[signal], shared);
  const isBase = !grpc && source === names("ENDPOINT")[1];
  if (isBase && address && variables.isOpen(address))
    variables.note(
      source,
      `the end of its value is not in the manifest. It must not be a slash, since the config adds /v1/… to it`,
    );

  // A reference to a variable that only some language sets is absent for the others.
  const headers = variables.nameOf(...names("HEADERS")) ?? names("HEADERS").find(options.isSetByLanguage);
  const settings = compact({
    endpoint: isBase ? `${address?.replace(/\/$/, "")}/v1/${signal}` : address,
    encoding: protocol === "http/json" ? "json" : undefined,
    tls: some({
      ca_file: variables.text(...names("CERTIFICATE")),
      cert_file: variables.text(...names("CLIENT_CERTIFICATE")),
      key_file: variables.text(...names("CLIENT_KEY")),
      insecure: grpc ? insecure : undefined,
    }),
    headers_list: headers && `\${${headers}}`,
    compression: variables.value(...names("COMPRESSION")),
    timeout: variables.value(...names("TIMEOUT")),
    ...metricSettings(signal, variables),
  });
  return { [grpc ? "otlp_grpc" : "otlp_http"]: settings };
}

function protocolByPort(source: string | undefined, address: string | undefined, variables: Variables): Protocol {
  if (source === undefined || address === undefined) return "http/protobuf";
  const isGrpc = portOf(address) === "4317";
  if (isGrpc)
    variables.note(
      source,
      "no protocol is given, so port 4317 is taken to mean gRPC; --protocol overrides that",
      "migration-note",
    );
  else if (variables.isOpen(address))
    variables.note(
      source,
      "neither the protocol nor the port is in the manifest, so http/protobuf is assumed; --protocol overrides that",
      "migration-note",
    );
  return isGrpc ? "grpc" : "http/protobuf";
}
