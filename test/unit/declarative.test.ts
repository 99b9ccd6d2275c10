import { expect, test } from "vitest";
import { planInjection, toDeclarative, validate } from "../../runtime/index.js";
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
    resource: { attributes: [{ name: "service.name", value: "$${x}" }] },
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

test("a value that makes the config invalid is an error, and a second run changes nothing", () => {
  expect(toDeclarative(alpha({ sampler: { type: "traceidratio", argument: "2" } })).findings).toMatchObject([
    { severity: "error" },
  ]);
  const { object } = toDeclarative(alpha({}));
  expect(toDeclarative(object).object).toBe(object);
});

test("the certificates are mounted where they were, and the config names their files", () => {
  const tls = { secretName: "s", configMapName: "c", ca_file: "ca", cert_file: "crt", key_file: "key" };
  const before = alpha({ exporter: { endpoint: "https://c", tls } });
  const { object, findings } = toDeclarative(before);
  expect([object.spec.certificates, findings]).toEqual([[{ secretName: "s", configMapName: "c" }], []]);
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
  const env = ["first", "second"].map((value) => ({ name: "OTEL_SERVICE_NAME", value }));
  expect(toDeclarative(alpha({ env })).object.spec.declarativeConfig.resource.attributes[0].value).toBe("first");
});
