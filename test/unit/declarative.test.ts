import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planInjection, toDeclarative, validate } from "../../runtime/index.js";
import { cli, scratch } from "../support/cli.js";
import { cartPod } from "../support/kubelet.js";
import { alpha, beta } from "../support/objects.js";

const variables = (record) =>
  Object.entries(record).map(([name, value]) =>
    typeof value === "string" ? { name, value } : { name, valueFrom: value },
  );
const SECRET = { secretKeyRef: { name: "s", key: "k" } };

function converted(envConfig, env = {}, spec = {}) {
  const { object, findings } = toDeclarative(beta({ envConfig, env: variables(env), ...spec }));
  expect(validate(object).filter(({ severity }) => severity === "error")).toEqual([]);
  expect(findings.pop().message).toContain("an agent's own resource attributes");
  const config = object.spec.declarativeConfig;
  const exporters = [
    config.tracer_provider?.processors[0].batch,
    config.meter_provider?.readers[0].periodic,
    config.logger_provider?.processors[0].batch,
  ].map((holder) => holder?.exporter);
  return {
    config,
    exporters,
    env: object.spec.env?.map(({ name }) => name),
    codes: findings.map(({ code }) => code),
    notes: findings.map(({ message }) => message),
  };
}

test("the SDK's defaults are spelt out", () => {
  const { config, exporters } = converted({});
  expect(exporters).toEqual([{ otlp_http: {} }, { otlp_http: {} }, { otlp_http: {} }]);
  expect(config).toMatchObject({
    propagator: { composite: [{ tracecontext: {} }, { baggage: {} }] },
    tracer_provider: { sampler: { parent_based: { root: { always_on: {} } } } },
  });
});

test("HTTP endpoints get their signal's path; a signal's own and gRPC ones do not", () => {
  const { exporters, env } = converted(
    { exporter: { endpoint: "http://$(OTEL_NODE_IP):4318/base/" } },
    { OTEL_EXPORTER_OTLP_METRICS_ENDPOINT: "http://m/x", OTEL_EXPORTER_OTLP_LOGS_PROTOCOL: "grpc", OTHER: "kept" },
  );
  expect(exporters).toEqual([
    { otlp_http: { endpoint: "http://${OTEL_NODE_IP}:4318/base/v1/traces" } },
    { otlp_http: { endpoint: "http://m/x" } },
    { otlp_grpc: { endpoint: "http://${OTEL_NODE_IP}:4318/base/" } },
  ]);
  expect(env).toEqual(["OTHER"]);
});

test("secrets stay in env and are referred to", () => {
  const { exporters, env, config } = converted(
    { env: variables({ OTEL_EXPORTER_OTLP_ENDPOINT: SECRET }) },
    { OTEL_EXPORTER_OTLP_HEADERS: "key=hunter2" },
  );
  expect(exporters[0].otlp_http).toEqual({
    endpoint: "${OTEL_EXPORTER_OTLP_ENDPOINT}/v1/traces",
    headers_list: "${OTEL_EXPORTER_OTLP_HEADERS}",
  });
  expect(env).toEqual(["OTEL_EXPORTER_OTLP_HEADERS", "OTEL_EXPORTER_OTLP_ENDPOINT"]);
  expect(JSON.stringify(config)).not.toContain("hunter2");
});

test.each([
  [{ type: "always_off" }, { always_off: {} }],
  [{ type: "traceidratio" }, { trace_id_ratio_based: { ratio: 1 } }],
  [
    { type: "parentbased_traceidratio", argument: "0.25" },
    { parent_based: { root: { trace_id_ratio_based: { ratio: 0.25 } } } },
  ],
  [
    { type: "jaeger_remote", argument: "endpoint=http://j,pollingIntervalMs=5,initialSamplingRate=0.5" },
    {
      "jaeger_remote/development": {
        endpoint: "http://j",
        interval: 5,
        initial_sampler: { trace_id_ratio_based: { ratio: 0.5 } },
      },
    },
  ],
])("the sampler %j", (sampler, expected) => {
  expect(converted({ sampler }).config.tracer_provider.sampler).toEqual(expected);
});

test("other standard variables find their fields", () => {
  const env = {
    OTEL_LOGS_EXPORTER: "none",
    OTEL_METRICS_EXPORTER: "prometheus",
    OTEL_EXPORTER_PROMETHEUS_PORT: "1",
    OTEL_BSP_SCHEDULE_DELAY: "9",
    OTEL_SDK_DISABLED: "TRUE",
    OTEL_SERVICE_NAME: "${x}",
  };
  const { config } = converted({ propagators: ["none"] }, env);
  expect(config).toMatchObject({
    disabled: true,
    resource: { attributes: [{ name: "service.name", value: "${OTEL_SERVICE_NAME}" }] },
    tracer_provider: { processors: [{ batch: { schedule_delay: 9 } }] },
    meter_provider: { readers: [{ pull: { exporter: { "prometheus/development": { port: 1 } } } }] },
  });
  expect([config.logger_provider, config.propagator]).toEqual([undefined, undefined]);
});

test("what cannot be carried is listed, and its variable stays", () => {
  const { notes, env, exporters } = converted(
    { exporter: { tls: { secretName: "s", ca_file: "ca" } } },
    { OTEL_TRACES_EXPORTER: "otlp,zipkin", OTEL_TRACES_SAMPLER: SECRET, OTEL_INSTRUMENTATION_X: "1" },
    { java: { env: variables({ OTEL_PROPAGATORS: "b3" }) }, dotnet: { image: "a" } },
  );
  const subjects = ["zipkin", "OTEL_TRACES_SAMPLER", "OTEL_PROPAGATORS", "OTEL_INSTRUMENTATION_X", "dotnet"];
  expect(notes).toEqual(subjects.map((subject) => expect.stringContaining(subject)));
  expect(env).toEqual(["OTEL_TRACES_EXPORTER", "OTEL_TRACES_SAMPLER", "OTEL_INSTRUMENTATION_X"]);
  expect(exporters[0].otlp_http.tls).toEqual({ ca_file: "/otel-auto-instrumentation-secret-s/ca" });
});

test("a second run changes nothing", () => {
  const { object } = toDeclarative(alpha({}));
  expect(toDeclarative(object).object).toBe(object);
});

test("the certificates are mounted where they were, and the config names their files", () => {
  const tls = { secretName: "s", configMapName: "c", ca_file: "ca", cert_file: "crt", key_file: "key" };
  const before = alpha({ exporter: { endpoint: "https://c", tls } });
  const { object, findings } = toDeclarative(before);
  expect([object.spec.certificates, findings.length]).toEqual([[{ secretName: "s", configMapName: "c" }], 1]);
  const [old, now] = [before, object].map((instrumentation) =>
    planInjection({ instrumentation, pod: cartPod(), language: "java" }),
  );
  expect(now.volumeMounts).toEqual(expect.arrayContaining(old.volumeMounts));
  expect(now.volumes).toMatchObject([{}, ...old.volumes]);
  expect(object.spec.declarativeConfig.tracer_provider.processors[0].batch.exporter.otlp_http.tls).toEqual({
    ca_file: "/otel-auto-instrumentation-configmap-c/ca",
    cert_file: "/otel-auto-instrumentation-secret-s/crt",
    key_file: "/otel-auto-instrumentation-secret-s/key",
  });
});

test("of two variables with one name the first is carried, as the operator takes it", () => {
  const env = ["1", "2"].map((value) => ({ name: "OTEL_BSP_SCHEDULE_DELAY", value }));
  const { tracer_provider } = toDeclarative(alpha({ env })).object.spec.declarativeConfig;
  expect(tracer_provider.processors[0].batch.schedule_delay).toBe(1);
});

test("without a protocol the port decides, unless the option does", () => {
  const before = alpha({ exporter: { endpoint: "http://c:4317" } });
  const exporter = ({ object }) => object.spec.declarativeConfig.tracer_provider.processors[0].batch.exporter;
  expect(exporter(toDeclarative(before))).toEqual({ otlp_grpc: { endpoint: "http://c:4317" } });
  expect(toDeclarative(before).findings[0].message).toContain("4317 is taken to mean gRPC");
  expect(exporter(toDeclarative(before, { protocol: "http/json" }))).toEqual({
    otlp_http: { endpoint: "http://c:4317/v1/traces", encoding: "json" },
  });
});

test("a variable that only a language or the pod sets becomes a reference", () => {
  const { exporters } = converted({ exporter: { endpoint: "http://$(NODE_ADDR):4318" } });
  expect(exporters[0].otlp_http.endpoint).toBe("http://${NODE_ADDR}:4318/v1/traces");
});

// The specification's rules: an enum's case does not matter, and an empty or invalid value counts as unset.
test.each([
  ["OTEL_TRACES_EXPORTER", "OTLP", "oltp"],
  ["OTEL_TRACES_SAMPLER", "ParentBased_Always_On", "sometimes"],
  ["OTEL_PROPAGATORS", "TraceContext, baggage,baggage", "w3c"],
  ["OTEL_EXPORTER_OTLP_PROTOCOL", "HTTP/Protobuf", "http"],
  ["OTEL_BSP_SCHEDULE_DELAY", "", "-1"],
  ["OTEL_BSP_MAX_QUEUE_SIZE", "", "0"],
  ["OTEL_LOG_LEVEL", "", "none"],
  ["OTEL_SDK_DISABLED", "", "yes"],
])("%s as %j or empty changes nothing, and as %j is reported too", (name, usual, invalid) => {
  const { config } = converted({});
  expect(converted({}, { [name]: usual })).toMatchObject({ config, notes: [] });
  expect(converted({}, { [name]: "" }).config).toEqual(config);
  const result = converted({}, { [name]: invalid });
  expect([result.config, result.codes, result.notes[0]]).toEqual([
    config,
    ["not-carried"],
    expect.stringContaining(name),
  ]);
});

test.each([
  ["otlp/stdout", { batch: { exporter: { "otlp_file/development": { output_stream: "stdout" } } } }],
  ["logging", { simple: { exporter: { console: {} } } }],
])("the exporter %s is carried", (name, processor) => {
  expect(converted({}, { OTEL_TRACES_EXPORTER: name }).config.tracer_provider.processors).toEqual([processor]);
});

test.each([
  [{ OTEL_TRACES_EXPORTER: "none" }, "not-carried"],
  [{ OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: SECRET }, "not-carried"],
  [{ OTEL_EXPORTER_OTLP_PROTOCOL: "" }, "migration-note"],
  [{ OTEL_PROPAGATORS: "ottrace" }, "lost-telemetry"],
  [{ OTEL_TRACES_SAMPLER: "xray" }, "lost-telemetry"],
  [{ OTEL_LOGS_EXPORTER: SECRET }, "lost-telemetry"],
  [{ OTEL_CONFIG_FILE: "/a" }, "cannot-migrate"],
])("%j is reported as %s", (env, code) => {
  const { codes, notes } = converted({}, env);
  expect([codes, notes[0]]).toEqual([[code], expect.stringContaining(Object.keys(env)[0])]);
});

test("what would lose telemetry is written only with --force", () => {
  const text = JSON.stringify(alpha({ propagators: ["b3", "jaeger"] }));
  const file = join(scratch({ "a.json": text }), "a.json");
  const args = ["convert", file, "--declarative", "--write"];
  expect([cli(args).status, readFileSync(file, "utf8")]).toEqual([1, text]);
  expect(cli([...args, "--force"])).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*jaeger/) });
  expect(JSON.parse(readFileSync(file, "utf8")).spec.declarativeConfig.propagator).toEqual({ composite: [{ b3: {} }] });
});

// The variables of the specification's sdk-environment-variables.md and of its OTLP exporter, each with a value that is not its default.
const each = (prefixes, settings) =>
  prefixes.flatMap((prefix) => Object.entries(settings).map(([name, value]) => [`${prefix}_${name}`, value]));
const OTLP = "OTEL_EXPORTER_OTLP";
// biome-ignore format: a table
const CARRIED = [
  ...each([OTLP, `${OTLP}_TRACES`, `${OTLP}_METRICS`, `${OTLP}_LOGS`], { ENDPOINT: "http://c", PROTOCOL: "http/json", INSECURE: "true", CERTIFICATE: "/a", CLIENT_CERTIFICATE: "/a", CLIENT_KEY: "/a", HEADERS: "a=b", COMPRESSION: "GZIP", TIMEOUT: "7" }),
  ...each([OTLP], { SPAN_INSECURE: "true", METRIC_INSECURE: "true", METRICS_TEMPORALITY_PREFERENCE: "LowMemory", METRICS_DEFAULT_HISTOGRAM_AGGREGATION: "base2_exponential_bucket_histogram" }),
  ...each(["OTEL_BSP", "OTEL_BLRP"], { SCHEDULE_DELAY: "7", EXPORT_TIMEOUT: "7", MAX_QUEUE_SIZE: "7", MAX_EXPORT_BATCH_SIZE: "7" }),
  ...each(["OTEL", "OTEL_SPAN", "OTEL_LOGRECORD"], { ATTRIBUTE_COUNT_LIMIT: "7", ATTRIBUTE_VALUE_LENGTH_LIMIT: "7" }),
  ...each(["OTEL_SPAN_EVENT", "OTEL_SPAN_LINK", "OTEL_EVENT_ATTRIBUTE", "OTEL_LINK_ATTRIBUTE"], { COUNT_LIMIT: "7" }),
  ...each(["OTEL_TRACES", "OTEL_METRICS", "OTEL_LOGS"], { EXPORTER: "console" }),
  ...each(["OTEL_EXPORTER_PROMETHEUS"], { HOST: "h", PORT: "7" }),
  ...each(["OTEL"], { SDK_DISABLED: "true", LOG_LEVEL: "DEBUG", SERVICE_NAME: "a", RESOURCE_ATTRIBUTES: "a=b", PROPAGATORS: "b3", TRACES_SAMPLER: "always_off", TRACES_SAMPLER_ARG: "0.5", METRICS_EXEMPLAR_FILTER: "always_on", METRIC_EXPORT_INTERVAL: "7", METRIC_EXPORT_TIMEOUT: "7" }),
];
const REPORTED = [
  ...each(["OTEL_EXPORTER_ZIPKIN"], { ENDPOINT: "http://z", PROTOCOL: "a", TIMEOUT: "7" }),
  ...each(["OTEL"], { ENTITIES: "a{b=c}", CONFIG_FILE: "/a", EXPERIMENTAL_CONFIG_FILE: "/a" }),
];

test.each(CARRIED)("%s is carried", (name, value) => {
  const context = {
    [`${OTLP}_PROTOCOL`]: "grpc",
    OTEL_TRACES_SAMPLER: "traceidratio",
    ...(name.includes("PROMETHEUS") && { OTEL_METRICS_EXPORTER: "prometheus" }),
  };
  const [without, result] = [converted({}, context), converted({}, { ...context, [name]: value })];
  expect(result.config).not.toEqual(without.config);
  expect(result.notes.filter((note) => note.startsWith(name) || note.includes(`ignores ${name}`))).toEqual([]);
});

test.each(REPORTED)("%s is reported by its name", (name, value) => {
  expect(converted({}, { [name]: value }).notes).toEqual([expect.stringContaining(name)]);
});
