/** The specification's variables, each with the values that it takes. Both the checks and `toDeclarative` read this. */

import { shapes } from "../../generated/shapes.js";
import { own } from "../../helpers/data/data.js";

export type VariableKind = (
  | { takes: "text" | "boolean" }
  | { takes: "integer"; lowest: number; highest: number; isDuration?: true }
  /** `spellings` has what a config spells otherwise. */
  | { takes: "word" | "words"; values: readonly string[]; spellings?: Readonly<Record<string, string>> }
  | { takes: "pairs"; isSecret?: true }
) & {
  /** It chooses a component. In a config that is a key, so no reference can stand for it. */
  selects?: true;
  /** An agent may have plugins with other names. */
  isOpen?: true;
};

export const SIGNALS = ["traces", "metrics", "logs"] as const;
export type Signal = (typeof SIGNALS)[number];
export const PROTOCOLS = ["grpc", "http/protobuf", "http/json"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

const TEXT = { takes: "text" } as const;
const BOOLEAN = { takes: "boolean" } as const;
const COUNT = { takes: "integer", lowest: 0, highest: 2 ** 31 - 1 } as const;
const SIZE = { ...COUNT, lowest: 1 };
export const DURATION = { ...COUNT, isDuration: true } as const;
const wordOf = (type: string) => ({ takes: "word", values: shapes[type]?.enum ?? [] }) as const;
const exporters = (...more: string[]): VariableKind => ({
  takes: "words",
  // The last four are what some agents call the exporters to standard output.
  values: ["otlp", "console", ...more, "none", "logging", "otlp/stdout", "experimental-otlp/stdout", "logging-otlp"],
  selects: true,
  isOpen: true,
});
const ROOTS = ["always_on", "always_off", "traceidratio", "jaeger_remote"];

const OTLP: Readonly<Record<string, VariableKind>> = {
  ENDPOINT: TEXT,
  PROTOCOL: { takes: "word", values: PROTOCOLS, selects: true },
  HEADERS: { takes: "pairs", isSecret: true },
  COMPRESSION: { takes: "word", values: ["gzip", "none"] },
  TIMEOUT: DURATION,
  INSECURE: BOOLEAN,
  CERTIFICATE: TEXT,
  CLIENT_CERTIFICATE: TEXT,
  CLIENT_KEY: TEXT,
};
const BATCH = { SCHEDULE_DELAY: DURATION, EXPORT_TIMEOUT: DURATION, MAX_QUEUE_SIZE: SIZE, MAX_EXPORT_BATCH_SIZE: SIZE };
const ATTRIBUTE_LIMITS = { ATTRIBUTE_VALUE_LENGTH_LIMIT: COUNT, ATTRIBUTE_COUNT_LIMIT: COUNT };

/** By what their names start with after `OTEL_`. */
const GROUPS: readonly [prefixes: string[], members: Readonly<Record<string, VariableKind>>][] = [
  [["EXPORTER_OTLP_", ...SIGNALS.map((signal) => `EXPORTER_OTLP_${signal.toUpperCase()}_`)], OTLP],
  [["EXPORTER_OTLP_SPAN_", "EXPORTER_OTLP_METRIC_"], { INSECURE: BOOLEAN }],
  [["BSP_", "BLRP_"], BATCH],
  [["", "SPAN_", "LOGRECORD_"], ATTRIBUTE_LIMITS],
  [["SPAN_EVENT_", "SPAN_LINK_", "EVENT_ATTRIBUTE_", "LINK_ATTRIBUTE_"], { COUNT_LIMIT: COUNT }],
  [["METRIC_EXPORT_"], { INTERVAL: DURATION, TIMEOUT: DURATION }],
  [["EXPORTER_PROMETHEUS_"], { HOST: TEXT, PORT: { ...COUNT, highest: 65535 } }],
  [["EXPORTER_ZIPKIN_"], { ENDPOINT: TEXT, TIMEOUT: DURATION }],
  [
    ["EXPORTER_OTLP_METRICS_"],
    {
      TEMPORALITY_PREFERENCE: { ...wordOf("ExporterTemporalityPreference"), spellings: { lowmemory: "low_memory" } },
      DEFAULT_HISTOGRAM_AGGREGATION: wordOf("ExporterDefaultHistogramAggregation"),
    },
  ],
  [
    [""],
    {
      SDK_DISABLED: BOOLEAN,
      LOG_LEVEL: { ...wordOf("SeverityNumber"), isOpen: true },
      SERVICE_NAME: TEXT,
      RESOURCE_ATTRIBUTES: { takes: "pairs" },
      ENTITIES: TEXT,
      CONFIG_FILE: TEXT,
      SEMCONV_STABILITY_OPT_IN: TEXT,
      PROPAGATORS: {
        takes: "words",
        values: ["tracecontext", "baggage", "b3", "b3multi", "jaeger", "xray", "xray-lambda", "ottrace", "none"],
        isOpen: true,
      },
      TRACES_SAMPLER: {
        takes: "word",
        values: [...ROOTS, ...ROOTS.map((root) => `parentbased_${root}`), "xray"],
        selects: true,
        isOpen: true,
      },
      TRACES_SAMPLER_ARG: TEXT,
      TRACES_EXPORTER: exporters("zipkin"),
      METRICS_EXPORTER: exporters("prometheus"),
      LOGS_EXPORTER: exporters(),
      METRICS_EXEMPLAR_FILTER: wordOf("ExemplarFilter"),
    },
  ],
];

export const STANDARD_VARIABLES: ReadonlyMap<string, VariableKind> = new Map(
  GROUPS.flatMap(([prefixes, members]) =>
    prefixes.flatMap((prefix) =>
      Object.entries(members).map(([name, kind]) => [`OTEL_${prefix}${name}`, kind] as const),
    ),
  ),
);

/** The words that a variable takes. */
export function wordsOf(name: string): readonly string[] {
  const kind = STANDARD_VARIABLES.get(name);
  return kind && "values" in kind ? kind.values : [];
}

/** What a number, a boolean or a word stands for in a config; `undefined` if it is invalid. */
export function parseVariable(kind: VariableKind, text: string): string | number | boolean | undefined {
  const word = text.trim().toLowerCase();
  if (kind.takes === "boolean") return word === "true" || word === "false" ? word === "true" : undefined;
  if (kind.takes === "integer")
    return /^[-+]?\d+$/.test(word) && Number(word) >= kind.lowest && Number(word) <= kind.highest
      ? Math.abs(Number(word))
      : undefined;
  if (!("values" in kind)) return text;
  const spelt = own(kind.spellings, word) ?? word;
  return kind.values.includes(spelt) ? spelt : undefined;
}

export const MILLISECONDS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** The milliseconds of a duration with a unit, such as `30s`, which only the Java agent takes. */
export function javaDuration(kind: VariableKind, text: string): number | undefined {
  const [, count, unit = ""] = /^(\d+) *(ms|s|m|h|d)$/.exec(text.trim()) ?? [];
  return kind.takes === "integer" && kind.isDuration && count ? Number(count) * (MILLISECONDS[unit] ?? 0) : undefined;
}

export function describeKind(kind: VariableKind): string {
  if (kind.takes === "integer")
    return kind.isDuration ? "a whole number of milliseconds" : `a whole number from ${kind.lowest} to ${kind.highest}`;
  if (!("values" in kind)) return kind.takes === "boolean" ? "true or false" : "text";
  return `one of ${kind.values.filter((value) => !/^\D{4,}\d$|logging|stdout/.test(value)).join(", ")}`;
}
