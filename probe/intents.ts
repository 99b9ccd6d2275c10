/** What each feature is meant to do, as the specification says it. The first row that matches a feature's id counts. */
import { type Intent, type Observation, SIGNALS, type Signal } from "./observation.js";

type Request = Observation["requests"][Signal];
const PROVIDERS: Readonly<Record<string, Signal>> = { tracer: "traces", meter: "metrics", logger: "logs" };
const HEADERS: Readonly<Record<string, string>> = {
  tracecontext: "traceparent",
  baggage: "baggage",
  b3: "b3",
  b3multi: "x-b3-traceid",
  jaeger: "uber-trace-id",
  ottrace: "ot-tracer-traceid",
  xray: "x-amzn-trace-id",
  "xray-lambda": "x-amzn-trace-id",
};

const arrives: Intent = { shows: () => true };
const exports = (text: RegExp): Intent => ({ shows: ({ exported }) => text.test(exported) });
const lacks = (text: string): Intent => ({ shows: ({ exported }) => !exported.includes(text) });
const metric = (name: string, kind: string): Intent => ({
  shows: ({ metrics }) => metrics[name]?.includes(kind) === true,
});
const sent = (signal: Signal, test: (request: Request) => boolean): Intent => ({
  shows: ({ requests }) => test(requests[signal]),
});

/** A row gets the pattern's last group, and the signal of the feature's section. Ids have no stability marks here. */
const ROWS: readonly [RegExp, (word: string, signal: Signal) => Intent][] = [
  [/^DeclarativeConfig\.disabled$/, () => ({ drops: SIGNALS })],
  [/^DeclarativeConfig\.\w+_provider$/, () => arrives],
  [
    /(?:TextMapPropagator\.|composite_list=)(?!none)(.+)/,
    (name) => ({ shows: ({ call }) => (HEADERS[name] ?? "") in call }),
  ],
  [/(?:Detector|Producer|Processor|IdGenerator|Sampler|Exporter)\.\*$/, () => ({ shows: () => false })],
  [
    /Sampler\.(?:always_off|trace_id_ratio_based|probability|rule_based_routing|ratio)$|ParentBasedSampler\.root$/,
    () => ({ drops: ["traces"] }),
  ],
  [/(?:Tracer|Meter|Logger)Config\.enabled$/, (_word, signal) => ({ drops: [signal] })],
  [/minimum_severity=(?:warn|error|fatal|info\d)/, () => ({ drops: ["logs"] })],
  [
    /(?:Span|Metric|Record)Exporter\.(?:otlp_http|otlp_grpc|console|otlp_file|prometheus)$|Processor\.(?:batch|simple)$|MetricReader\.(?:periodic|pull)$|\.endpoint$|ca_file$|output_stream=stdout/,
    () => arrives,
  ],
  [/output_stream=file/, () => ({ shows: ({ output }) => !output.includes("probe") })],
  [/compression=(.+)/, (name, signal) => sent(signal, (request) => request?.isCompressed === (name !== "none"))],
  [
    /encoding=(.+)/,
    (name, signal) => sent(signal, (request) => String(request?.headers["content-type"]).includes(name)),
  ],
  [/\.headers(?:_list)?$/, (_word, signal) => sent(signal, (request) => request?.headers["x-probe"] === "given")],
  [
    /Otlp(?:Http|Grpc)\w+\.temporality_preference=(.+)/,
    (name) => metric("probe.count", name === "cumulative" ? name : "delta"),
  ],
  [
    /(?:Otlp(?:Http|Grpc)\w+\.default_histogram_aggregation=| Aggregation\.)(base2|explicit)/,
    (name) => metric("probe.time", name === "base2" ? "exponential" : "histogram"),
  ],
  [/ Aggregation\.sum$/, () => metric("probe.time", "sum")],
  [/ Aggregation\.drop$/, () => lacks("probe.time")],
  [/ViewStream\.name$/, () => exports(/probe\.renamed/)],
  [/(?:Attribute|Span)Limits\.attribute_value_length_limit$/, () => lacks("0123456789abcdef")],
  [/Resource\.attributes_list$/, () => exports(/probe-listed/)],
  [/ResourceDetector\.host$/, () => exports(/host\.(?:name|arch)/)],
  [/ResourceDetector\.process$/, () => exports(/process\.pid/)],
];

export function intentOf(id: string): Intent {
  const plain = id.replace(/\/(?:development|alpha|beta)\b|Experimental/g, "");
  const signal = PROVIDERS[plain.replace(/_provider.*/, "")] ?? "traces";
  for (const [pattern, intent] of ROWS) {
    const match = pattern.exec(plain);
    if (match) return intent(match[1] ?? "", signal);
  }
  return {};
}
