import fc from "fast-check";
import { expect, test } from "vitest";
import { FILE_FORMAT, validate } from "../../runtime/index.js";
import { semconvChecks } from "../../runtime/semconv/index.js";
import { mutated } from "../support/mutations.js";
import {
  ALPHA_FIELDS,
  alpha,
  BETA_FIELDS,
  beta,
  example,
  NEXT_FORMAT,
  PINS,
  readYaml,
  tracing,
} from "../support/objects.js";

const EXPORTER = "tracer_provider.processors[0].batch.exporter";
const http = (otlp_http) => tracing({ otlp_http });
const config = (fields) => ({ file_format: FILE_FORMAT, ...fields });
const attribute = (fields) => config({ resource: { attributes: [{ name: "a", ...fields }] } });
const env = (envConfig, spec) => beta({ envConfig, ...spec });
const view = (selector, stream = {}) =>
  config({ meter_provider: { readers: [{ periodic: { exporter: { console: {} } } }], views: [{ selector, stream }] } });
const found = (value, options) =>
  validate(value, { checks: [semconvChecks], ...options }).map(
    ({ severity, code, path, message }) => `${severity} ${code} ${path}: ${message}`,
  );

// biome-ignore format: a table
test.each([
  [http({ endpont: "x" }), `error unknown-field ${EXPORTER}.otlp_http.endpont`, "did you mean endpoint?"],
  [http({ Endpoint: "x" }), "error unknown-field", "Letter case matters"],
  [{ ...tracing(), tracer_provider: { procesors: [] } }, "error unknown-field tracer_provider.procesors", "did you mean processors?"],
  [{ ...tracing(), tracer_provider: {} }, "error missing-field tracer_provider.processors", "required"],
  [config({ log_level: "INFO" }), "error invalid-value log_level", "did you mean info? Letter case matters"],
  [http({ encoding: "jsn" }), "error invalid-value", "did you mean json?"],
  [http({ timeout: "many" }), "error wrong-type", 'expected an integer, but found "many"'],
  [http({ timeout: "5" }), "error wrong-type", "remove the quotes"],
  [http({ timeout: -1 }), "error out-of-range", "at least 0"],
  [http({ timeout: Infinity }), "error wrong-type", "Infinity"],
  [http({ headers: [{ name: "k", value: 12345 }] }), "error wrong-type", "put it in quotes"],
  [tracing({}), `error exactly-one ${EXPORTER}`, "otlp_http, otlp_grpc, otlp_file/development, console, or a plugin; found none"],
  [tracing({ otlp_http: null, endpoint: "x" }), `error exactly-one ${EXPORTER}`, "found otlp_http and endpoint"],
  [tracing("console"), "error wrong-type", "write console: {}"],
  [tracing({ otlp_htp: {} }), `warning possible-typo ${EXPORTER}.otlp_htp`, "did you mean otlp_http?"],
  [tracing({ otlp: {} }), "warning possible-typo", "did you mean otlp_http?"],
  [config({ tracer_providers: {} }), "warning possible-typo tracer_providers", "did you mean tracer_provider?"],
  [config({ instrumentation: {} }), "warning possible-typo", "instrumentation/development"],
  [http({ endpoint: "${A:?x}" }), "error malformed-reference", "${A:?x}"],
  [http({ timeout: "${1A}" }), "error malformed-reference", "${1A}"],
  [http({ endpoint: "${OPEN" }), "error malformed-reference", "closing brace"],
  [http({ timeout: "${T:-soon}" }), "error invalid-default", "expected an integer"],
  [http({ timeout: "${T:--1}" }), "error invalid-default", "at least 0"],
  [config({ log_level: "${L:-loud}" }), "error invalid-default", "is not one of"],
  [http({ endpoint: "${HOST:localhost}" }), "warning unknown-prefix", "${HOST:-localhost}"],
  [http({ endpoint: "http://$(HOST)/v1/traces" }), "warning kubernetes-reference", "write ${HOST}"],
  [beta({ declarativeConfig: http({ endpoint: "${URL}" }) }), "warning undefined-variable spec.declarativeConfig", "URL"],
  [attribute({ value: "x", type: "int" }), "error attribute-type resource.attributes[0].value", "type int"],
  [attribute({ value: 1.5, type: "int" }), "error attribute-type", "1.5"],
  [attribute({ value: [1], type: "int" }), "error attribute-type", "a list"],
  [attribute({ value: "x", type: "string_array" }), "error attribute-type", "string_array"],
  [attribute({ value: "${N:-x}", type: "bool" }), "error attribute-type", "type bool"],
  [attribute({ value: 1.1 }), "error attribute-type", "when none is given"],
  [{ file_format: 1 }, "error file-format file_format", 'add quotes: "1.0"'],
  [{ file_format: "2.0" }, "error file-format", "expected 1.x"],
  [{ file_format: "latest" }, "error file-format", "not a version"],
  [{ file_format: NEXT_FORMAT }, "warning file-format-newer", "newer"],
  [{ file_format: "1.0-rc.3" }, "warning file-format-older", "otel-crdgen migrate"],
  [{ ...http({ certificate_file: "a" }), file_format: "0.4" }, "error file-format", "otel-crdgen migrate"],
  [{ file_format: "1.0", meter_provider: { readers: [{ pull: { exporter: { "prometheus/development": { without_scope_info: true } } } }] } }, "warning file-format-older", "otel-crdgen migrate"],
  [{ ...http({ certificate_file: "a" }), file_format: "1.0" }, "error unknown-field", "otel-crdgen migrate"],
  [beta({ declarativeConfig: tracing(), envConfig: {} }), "error both-modes", "declarativeConfig and envConfig"],
  [beta({ declarativeConfig: "text" }), "error wrong-type spec.declarativeConfig", "a map"],
  [env({ sampler: { type: "traceidratio", argument: "1.5" } }), "error sampler-argument spec.envConfig.sampler.argument", "0 to 1"],
  [alpha({ sampler: { type: "parentbased_traceidratio", argument: "half" } }), "error sampler-argument spec.sampler.argument", "half"],
  [env({ sampler: { type: "jaeger_remote", argument: "endpoint=a,initialSamplingRate=2" } }), "error sampler-argument", "0 to 1"],
  [alpha({ go: { volumeLimitSize: 1, volumeClaimTemplate: { spec: { volumeName: "a" } } } }), "error volume-conflict spec.go.volumeLimitSize", "volumeClaimTemplate"],
  [alpha({ go: { volumeLimitSize: "big" } }), "error wrong-type", "a quantity"],
  [env({ exporter: { endpoint: "http://c:4317", protocol: "http/protobuf" } }), "warning protocol-port", "4317 is the port for gRPC"],
  [tracing({ otlp_grpc: { endpoint: "http://c:4318" } }), "warning protocol-port", "4318 is the port for HTTP"],
  [alpha({ exporter: { tls: { cert_file: "a" } } }), "warning tls-pair spec.exporter.tls.cert_file", "key_file"],
  [http({ tls: { key_file: "a" } }), "warning tls-pair", "cert_file"],
  [env({ exporter: { protocol: "http/json" } }, { nginx: { image: "a" } }), "warning grpc-only", "nginx"],
  [beta({ declarativeConfig: tracing(), java: { env: [{ name: "OTEL_TRACES_SAMPLER", value: "a" }] } }), "warning ignored-variable spec.java.env[0]", "OTEL_TRACES_SAMPLER"],
  [beta({}, { annotations: { [ALPHA_FIELDS]: "{" } }), "warning damaged-annotation", "kept"],
  [alpha({}, { annotations: { [BETA_FIELDS]: '{"declarativeConfig":{}}' } }), `error missing-field metadata.annotations["${BETA_FIELDS}"]`, "spec.declarativeConfig.file_format"],
  [beta({ declarativeConfig: config({ x: "x".repeat(300_000) }) }), "error too-large spec.declarativeConfig", "122880"],
  [{ ...beta({}), apiVersion: "opentelemetry.io/v1" }, "error unknown-kind apiVersion", "v1beta1"],
  [{ apiVersion: "opentelemetry.io/v1beta1", Kind: "Instrumentation" }, "error unknown-field Kind", "Letter case"],
  [JSON.parse('{"file_format":"1.1","resource":{"__proto__":{}}}'), "error unknown-field resource.__proto__", "unknown"],
  [alpha({ resource: { resourceAttributes: { "deployment.environment": "a" } } }), 'warning renamed-attribute spec.resource.resourceAttributes["deployment.environment"]', "renamed in 1.27.0; use deployment.environment.name"],
  [attribute({ name: "deployment.environment", value: "a" }), "warning renamed-attribute resource.attributes[0].name", "1.27.0"],
  [config({ resource: { attributes_list: "a=b,deployment.environment=c" } }), "warning renamed-attribute resource.attributes_list", "1.27.0"],
  [attribute({ name: "enduser.scope", value: "a" }), "warning deprecated-attribute", "deprecated"],
  [attribute({ name: "process.pid", value: "1" }), "warning convention-type", "the type int"],
  [view({ unit: "s" }, { attribute_keys: { included: ["http.*", "http.method"] } }), "warning renamed-attribute meter_provider.views[0].stream.attribute_keys.included[1]", "http.request.method"],
  [view({ instrument_name: "system.memory.shared" }), "warning renamed-metric", "1.40.0; use system.memory.linux.shared"],
  [tracing(undefined, { sampler: { "composite/development": { rule_based: { rules: [{ attribute_values: { key: "db.system", values: ["a"] }, sampler: { always_on: {} } }, { sampler: { always_off: {} } }] } } } }), "warning renamed-attribute", "db.system.name"],
  [http({ endpoint: "c:4318/v1/traces" }), "warning endpoint-scheme", "http://"],
  [alpha({ exporter: { endpoint: "c.svc:4318" } }), "warning endpoint-scheme spec.exporter.endpoint", "no scheme"],
  [http({ endpoint: "http://c:4318/" }), "warning endpoint-path", "/v1/traces"],
  [http({ endpoint: "http://c/v1/logs" }), "warning endpoint-path", "that of logs"],
  [alpha({ exporter: { endpoint: "http://c/v1/traces" } }), "warning endpoint-path", "remove /v1/traces"],
  [alpha({ go: { env: [{ name: "OTEL_EXPORTER_OTLP_LOGS_ENDPOINT", value: "http://c:4318" }] } }), "warning endpoint-path spec.go.env[0].value", "/v1/logs"],
  [alpha({ exporter: { endpoint: "http://${NODE}:4318" } }), "warning unexpanded-reference", "write $(NODE)"],
  [alpha({ exporter: { endpoint: "http://c", tls: { ca_file: "/a" } } }), "warning tls-without-https", "nothing is encrypted"],
  [http({ endpoint: "http://c/v1/traces", tls: { ca_file: "/a" } }), "warning tls-without-https", "not used"],
  [{ ...tracing(), propagator: undefined }, "warning no-propagator tracer_provider", "tracecontext"],
  [alpha({ env: [{ name: "A" }, { name: "A" }] }), "warning duplicate-variable spec.env[1]", "first one counts"],
  [alpha({ imagePullPolicy: "always" }), "warning pull-policy spec.imagePullPolicy", "Always"],
  [alpha({ sampler: { type: "jaeger_remote", argument: "pollingIntervalMs=5s" } }), "error sampler-argument", "whole number"],
  [alpha({ sampler: { type: "jaeger_remote", argument: "endpoint" } }), "error sampler-argument", "key=value"],
  [alpha({ sampler: { type: "jaeger_remote", argument: "endpoint=" } }), "error sampler-argument", "empty endpoint"],
  [alpha({ sampler: { type: "traceidratio", argument: "$(RATIO)" } }), "error sampler-argument", "expands no variable"],
  [{ ...tracing({ zipkin: {} }), propagator: { composite: ["jaeger"] }, file_format: "0.3" }, "error file-format", "changed by hand"],
])("one mistake, one finding (%#)", (value, start, detail) => {
  const [first, ...more] = found(value);
  expect([first?.slice(0, start.length), more]).toEqual([start, []]);
  expect(first).toContain(detail);
});

// biome-ignore format: a table
test.each([
  [{ file_format: "1.0" }],
  [http({ timeout: "${T:-}", endpoint: "${sys:a.b}/$${literal", headers_list: "${H}" })],
  [config({ propagator: { composite: [{ xray: {} }, { b3: null }] }, constructor: 1 })],
  [attribute({ value: 2n ** 62n, type: "int" })],
  [attribute({ value: 1, type: "double" })],
  [attribute({ value: ["${A}", true], type: "bool_array" })],
  [attribute({ value: null, type: "int" })],
  [config({ resource: { schema_url: "https://opentelemetry.io/schemas/1.26.0", attributes_list: "deployment.environment=a" } })],
  [beta({ declarativeConfig: http({ endpoint: "${OTEL_URL}" }), env: [{ name: "OTEL_URL", value: "a" }] })],
  [alpha({ exporter: null, go: { volumeLimitSize: 1, volumeClaimTemplate: { spec: { resources: {} } } } })],
  [http({ endpoint: "http://${HOST}" })],
  [tracing({ otlp_grpc: { endpoint: "unix:/run/otel.sock" } })],
  [alpha({ env: [{ name: "A" }], java: { env: [{ name: "A" }] }, exporter: { endpoint: "$(A)" } })],
  [beta({ declarativeConfig: tracing(), env: [{ name: "OTEL_A" }, { name: "B", value: "$(OTEL_A)" }, { name: "OTEL_JAVAAGENT_DEBUG" }] })],
])("no finding for what is right (%#)", (value) => {
  expect(found(value)).toEqual([]);
});

test("a manifest needs a name, and may lose its nulls; a stored object has neither problem", () => {
  const value = {
    ...beta({ declarativeConfig: tracing({ console: null }), envConfig: null, env: null }),
    metadata: {},
  };
  expect(found(value, { manifest: true })).toEqual([
    expect.stringContaining("error missing-name metadata.name"),
    expect.stringMatching(/^warning null-dropped .*console: .*write console: \{\}/),
    expect.stringContaining("warning null-dropped spec.env:"),
  ]);
  expect(found(value)).toEqual([]);
});

test("all mistakes are returned, also those that an old format does not explain", () => {
  const proposal = {
    file_format: "0.4",
    tracer_provider: { processors: [{ batch: {} }], exporters: [] },
    propagator: { composite_list: "b3" },
  };
  expect(validate(proposal).map(({ path }) => path)).toEqual(["file_format", "tracer_provider.exporters", EXPORTER]);
});

test("with a language, upstream's table says what the SDK lacks; without a table nothing is known", () => {
  const value = tracing(undefined, {
    sampler: { "jaeger_remote/development": { endpoint: "a", initial_sampler: { always_on: {} } } },
  });
  expect(found(value, { language: "cpp" })).toEqual([
    expect.stringMatching(/^warning unsupported-by-sdk tracer_provider.sampler.jaeger_remote\/development: /),
  ]);
  expect([found(value, { language: "java" }), found(value, { language: "ruby" })]).toEqual([[], []]);
  expect(found(alpha({ exporter: { endpoint: "http://c:4317" } }), { language: "python" })).toEqual([
    expect.stringContaining("protocol-port"),
  ]);
});

test.each([
  [config({ log_level: { toString: 1 } }), "log_level"],
  [attribute({ value: "a", type: { toString: 1 } }), "resource.attributes[0].type"],
  [attribute({ value: "a", type: [{ toString: 1 }] }), "resource.attributes[0].type"],
])("toString is a key like any other (%#)", (value, path) => {
  expect(found(value, { language: "java" })).toEqual([expect.stringContaining(`error invalid-value ${path}: `)]);
});

test("nothing makes it throw", () => {
  const seeds = ["declarative.yaml", "env-config.yaml", "v1alpha1.yaml", "old-config.yaml"].map(
    (name) => readYaml(example(name))[0],
  );
  const property = fc.property(fc.oneof(mutated(seeds), mutated(seeds), fc.jsonValue()), (value) =>
    Array.isArray(found(value, { language: "java" })),
  );
  fc.assert(property, { seed: 5, numRuns: 10_000 });
  expect(found(config({ deep: JSON.parse(`${"[".repeat(50_000)}${"]".repeat(50_000)}`) }))).toEqual([
    expect.stringContaining("nested deeper"),
  ]);
});

const STOCK = "registry.example/autoinstrumentation-python:0.64b0";
const DEFAULTED = {
  annotations: { "instrumentation.opentelemetry.io/default-auto-instrumentation-python-image": STOCK },
};
test.each([
  ["a stock image", { python: { image: STOCK } }, {}, undefined, true],
  ["a Python block without an image", { python: { env: [{ name: "A" }] } }, {}, undefined, true],
  ["the default image, when Python is asked about", { python: { image: STOCK } }, DEFAULTED, "python", true],
  ["no Python block, when Python is asked about", {}, {}, "python", true],
  ["the default image", { python: { image: STOCK, resources: { limits: { cpu: 1 } } } }, DEFAULTED, undefined, false],
  ["an image of one's own", { python: { image: "mine/autoinstrumentation-python:1" } }, {}, "python", false],
  ["a stock image, when Java is asked about", { python: { image: STOCK } }, {}, "java", false],
])("python-image with %s", (_name, spec, metadata, language, warned) => {
  const codes = validate(beta({ declarativeConfig: tracing(), ...spec }, metadata), { language }).map(
    ({ code }) => code,
  );
  expect(codes).toEqual(warned ? ["python-image"] : []);
});

test("a field of a newer minor format is refused with the pin, and with the command that moves it", () => {
  const config = { ...tracing({ otlp_http: { novelty: 1 } }), file_format: NEXT_FORMAT };
  const hint = `pinned opentelemetry-configuration ${PINS.config.tag}.*; to bump, run otel-crdgen generate --config v${NEXT_FORMAT}.0`;
  expect(validate(config)).toMatchObject([
    { code: "file-format-newer", message: expect.stringMatching(hint) },
    { code: "unknown-field", message: expect.stringMatching(hint) },
  ]);
});
