/** The exporters that the standard variables select for one signal. */
import { compact } from "../../text/data.js";
import type { Variables } from "./variables.js";

export type Signal = "traces" | "metrics" | "logs";
export type Settings = Record<string, unknown>;

/** The settings that are set, or `undefined` if none is. */
export function some(settings: Settings): Settings | undefined {
  return Object.values(settings).some((value) => value !== undefined) ? compact(settings) : undefined;
}

/** The names in `OTEL_<SIGNAL>_EXPORTER` that a config has a built-in for. */
export function exporterNames(signal: Signal, variables: Variables): string[] {
  const variable = `OTEL_${signal.toUpperCase()}_EXPORTER`;
  const names = (variables.choice(variable) ?? "otlp").split(",").map((name) => name.trim());
  const known = ["otlp", "console", "none", ...(signal === "metrics" ? ["prometheus"] : [])];
  const unknown = names.filter((name) => !known.includes(name));
  if (unknown.length > 0) variables.refuse([variable], `the schema has no exporter for ${unknown.join(", ")}`);
  return names.filter((name) => known.includes(name) && name !== "none");
}

export function otlpExporter(signal: Signal, variables: Variables): Settings {
  const names = (setting: string): [string, string] => [
    `OTEL_EXPORTER_OTLP_${signal.toUpperCase()}_${setting}`,
    `OTEL_EXPORTER_OTLP_${setting}`,
  ];
  const protocol = variables.choice(...names("PROTOCOL")) ?? "http/protobuf";
  if (!["grpc", "http/protobuf", "http/json"].includes(protocol))
    variables.refuse(names("PROTOCOL"), "unknown protocol; http/protobuf is used");
  const grpc = protocol === "grpc";

  // Over HTTP the shared endpoint is a base that the signal's path is added to. A signal's own is used as it is.
  const [own, base] = names("ENDPOINT").map((name) => variables.text(name));
  const insecure = variables.boolean(...names("INSECURE"));
  const settings = compact({
    endpoint: own ?? (grpc || base === undefined ? base : `${base.replace(/\/$/, "")}/v1/${signal}`),
    encoding: protocol === "http/json" ? "json" : undefined,
    tls: some({
      ca_file: variables.text(...names("CERTIFICATE")),
      cert_file: variables.text(...names("CLIENT_CERTIFICATE")),
      key_file: variables.text(...names("CLIENT_KEY")),
      insecure: grpc ? insecure : undefined,
    }),
    headers_list: variables.reference(...names("HEADERS")),
    compression: variables.word(...names("COMPRESSION")),
    timeout: variables.number(...names("TIMEOUT")),
    ...(signal === "metrics" && {
      temporality_preference: variables.word(names("TEMPORALITY_PREFERENCE")[0])?.replace("lowmemory", "low_memory"),
      default_histogram_aggregation: variables.word(names("DEFAULT_HISTOGRAM_AGGREGATION")[0]),
    }),
  });
  return { [grpc ? "otlp_grpc" : "otlp_http"]: settings };
}
