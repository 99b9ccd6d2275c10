/** The values that the probe tries, where a field's default or its type does not give a good one. */
import type { Json } from "../generator/model/shape.js";

/** A name that no agent knows. */
export const OTHER = "probe_unknown";

const ON = { always_on: {} };
const routing = { fallback_sampler: ON, rules: [{ action: "DROP", attribute: "url.path", pattern: "^/work" }] };
const forEach = (subjects: string[], value: Json): Record<string, Json> =>
  Object.fromEntries(subjects.map((subject) => [subject, value]));
const OTLP = ["OtlpHttpExporter", "OtlpGrpcExporter", "OtlpHttpMetricExporter", "OtlpGrpcMetricExporter"];

/** By `Type` or `Type.key`, without what marks them as experimental. `complete` fills in addresses and files. */
export const SAMPLES: Readonly<Record<string, Json>> = {
  "DeclarativeConfig.disabled": true,
  "DeclarativeConfig.distribution": { [OTHER]: {} },
  "DeclarativeConfig.propagator": { composite: [{ tracecontext: {} }] },
  "Propagator.composite_list": "tracecontext",
  "Resource.attributes_list": "listed=probe-listed",
  "Resource.schema_url": "https://opentelemetry.io/schemas/1.26.0",
  "Resource.detection": { detectors: [{ host: {} }] },
  "ResourceDetection.detectors": [{ host: {} }],
  ...forEach(["Sampler", "ComposableSampler"], ON),
  "Sampler.rule_based_routing": routing,
  ...forEach(["SpanProcessor.baggage", "LogRecordProcessor.baggage"], { included: ["k"] }),
  "Sampler.always_record": { root: ON },
  ComposableRuleBasedSampler: { rules: [{ sampler: ON }] },
  ...forEach(["TraceIdRatioBasedSampler", "ProbabilitySampler", "ComposableProbabilitySampler"], { ratio: 0 }),
  ...forEach(["TraceIdRatioBasedSampler.ratio", "ProbabilitySampler.ratio", "ComposableProbabilitySampler.ratio"], 0),
  "ParentBasedSampler.root": { always_off: {} },
  ViewSelector: { instrument_name: "probe.time" },
  "ViewStream.name": "probe.renamed",
  ...forEach(["AttributeLimits.attribute_value_length_limit", "SpanLimits.attribute_value_length_limit"], 12),
  ...forEach(["TracerConfig.enabled", "MeterConfig.enabled", "LoggerConfig.enabled"], false),
  NameStringValuePair: { name: "x-probe", value: "given" },
  ...forEach(
    OTLP.map((type) => `${type}.headers_list`),
    "x-probe=given",
  ),
  "GrpcTls.insecure": true,
  ...forEach(["OtlpFileExporter.output_stream", "OtlpFileMetricExporter.output_stream"], "stdout"),
  "GeneralInstrumentation.stability_opt_in_list": "http",
  "SemconvConfig.version": 1,
};

/** The values of the fields that take any text, but mean something for only a few. */
export const FREE_VALUES: Readonly<Record<string, (propagators: string[]) => string[]>> = {
  compression: () => ["gzip", "none", "deflate", "*"],
  composite_list: (propagators) => [...new Set([...propagators, "none", "*"])],
  output_stream: () => ["stdout", "file", "*"],
};

/** The choice that each kind of component belongs to, by its Java interface or its Python entry point group. */
export const CHOICES: Readonly<Record<string, string>> = {
  SpanExporter: "SpanExporter",
  SpanProcessor: "SpanProcessor",
  Sampler: "Sampler",
  IdGenerator: "IdGenerator",
  MetricExporter: "PushMetricExporter",
  MetricReader: "PullMetricExporter",
  LogRecordExporter: "LogRecordExporter",
  LogRecordProcessor: "LogRecordProcessor",
  TextMapPropagator: "TextMapPropagator",
  Resource: "ResourceDetector",
  opentelemetry_traces_exporter: "SpanExporter",
  opentelemetry_sampler: "Sampler",
  opentelemetry_id_generator: "IdGenerator",
  opentelemetry_metrics_exporter: "PushMetricExporter",
  opentelemetry_pull_metric_exporter: "PullMetricExporter",
  opentelemetry_logs_exporter: "LogRecordExporter",
  opentelemetry_propagator: "TextMapPropagator",
  opentelemetry_resource_detector: "ResourceDetector",
};

/** Tried on every agent, since Node's has no list of what it ships, and an SDK may be ahead of the pin. */
export const WELL_KNOWN: readonly [string, string][] = [
  ["SpanExporter", "zipkin"],
  ["Sampler", "always_record"],
  ...["jaeger", "ottrace", "xray"].map((name): [string, string] => ["TextMapPropagator", name]),
];

/** The detectors that are known to look only at the machine. Any other may ask a cloud, so it is listed and never run. */
export const LOCAL_DETECTORS = [
  "container",
  "host",
  "os",
  "process",
  "service",
  "service_instance",
  "otel",
  "env",
  "jar",
  "manifest",
  "spring",
  "opentelemetry_javaagent_distribution",
  "*",
];
