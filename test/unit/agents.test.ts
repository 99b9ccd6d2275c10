// What findings and plans make of the measurements. test/sdks holds the measurements and the findings to real agents.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { FILE_FORMAT, planInjection, validate } from "../../runtime/index.js";
import { cli } from "../support/cli.js";
import { beta, NEXT_FORMAT, tracing } from "../support/objects.js";

const STOCK = "ghcr.io/open-telemetry/opentelemetry-operator/autoinstrumentation-java";
const DIGEST = `@sha256:${"0".repeat(64)}`;
const PYTHON = { python: { image: "python-agent:1" } };
const of = (config, format = "1.1") => ({ ...config, file_format: format });
const found = (value, options) =>
  validate(value, options).map(({ code, path, message }) => `${code} ${path}: ${message}`);
const object = (declarativeConfig, spec) => beta({ declarativeConfig, ...spec });
const sampling = (sampler) => tracing(undefined, { sampler });
const http = (settings) => tracing({ otlp_http: settings });
const batch = (settings) => tracing(undefined, { processors: [{ batch: { exporter: { console: {} }, ...settings } }] });
const metrics = (more) => ({
  ...tracing(),
  meter_provider: { readers: [{ periodic: { exporter: { console: {} } } }], ...more },
});
const scraped = (settings, format) =>
  of(metrics({ readers: [{ pull: { exporter: { "prometheus/development": settings } } }] }), format);
const buckets = (boundaries) =>
  metrics({
    views: [{ selector: { unit: "s" }, stream: { aggregation: { explicit_bucket_histogram: { boundaries } } } }],
  });
const rules = (...list) => sampling({ "composite/development": { rule_based: { rules: list } } });
const rule = (sampler) => ({ span_kinds: ["server"], sampler: { [sampler]: {} } });
const routing = (change, settings) =>
  sampling({
    rule_based_routing: {
      fallback_sampler: { always_on: {} },
      rules: [{ action: "DROP", attribute: "a", pattern: "b", ...change }],
      ...settings,
    },
  });
const options = (java) => ({ ...tracing(), "instrumentation/development": { java } });
const distribution = (javaagent) => ({ ...tracing(), distribution: { javaagent } });
const env = (name, value) => [{ name, value }];

function plan(config, spec, { language = "java", ...pod } = {}) {
  const request = { language, declarativeLanguages: [language] };
  return planInjection({
    ...request,
    instrumentation: object(config, spec),
    pod: { spec: { containers: [{ name: "app" }], ...pod } },
  });
}

// biome-ignore format: a table
test.each([
  [tracing({ zipkin: {} }), {}, /^agent-fails .*zipkin: the Java agent 2.30.0 does not start, and nothing is exported \(the same with .*; use one of .*otlp_http/],
  [{ ...tracing(), propagator: { composite: [{ jaeger: {} }] } }, {}, /^agent-fails .*jaeger: the Java agent 2.30.0 does not start/],
  [{ ...tracing(), propagator: { composite_list: "b3, tracecontxt" } }, {}, /^agent-fails .*with "tracecontxt", .*did you mean tracecontext\?$/],
  [http({ compression: "zstd" }), {}, /^agent-fails .*with "zstd", .*Node example image ignores this; use one of gzip, none$/],
  [http({ compression: "${C:-zstd}" }), {}, /^agent-fails .*compression/],
  [object(http({ compression: "${C}" }), { env: env("C", "zstd") }), {}, /^agent-fails .*compression/],
  [http({ encoding: "json" }), { language: "java" }, /^unsupported-by-sdk .*the Java agent 2.30.0 ignores this; use one of protobuf$/],
  [sampling({ "probability/development": {} }), { language: "python" }, /^agent-fails .*the Python example image does not start/],
  [object(routing(), PYTHON), {}, /^agent-fails .*rule_based_routing: the Python example image does not start/],
  [object(routing(), { python: { image: "mine:3" } }), {}, /the Python example image \(the nearest that was measured to this image\) does not/],
  [object(routing(), { java: { image: `${STOCK}:2.28.0` } }), {}, /^agent-fails .*: the Java agent 2.28.0 does not start/],
  [object(routing(), { java: { image: `mirror:5000/a-autoinstrumentation-java:2.28.0${DIGEST}` } }), {}, /: the Java agent 2.28.0 does not start/],
  [object(routing(), { java: { image: `${STOCK}:2.29.0` } }), {}, /2.28.0 \(the nearest/],
  [object(tracing({ mine: {} }), { java: { image: STOCK + DIGEST } }), { language: "java" }, /2.30.0 \(the nearest/],
  [object(tracing({ mine: {} }), { java: { image: "vendor/agent:2.3.0" } }), { language: "java" }, /2.30.0 \(the nearest/],
  [object(tracing(), { java: { image: `${STOCK}:1.33.6` } }), {}, /^agent-image spec.java.image: the Java agent 1.33.6 ignores a config file/],
  [object(tracing()), { language: "nodejs" }, /^agent-image spec.nodejs.image: the operator's stock Node image ignores/],
  [object(scraped({ scope_info_enabled: "${A:-true}" }), { java: { image: `${STOCK}:2.28.0` } }), {}, /^agent-fails .*file_format: no other format says the same/, /scope_info_enabled/],
  [buckets([10, 5]), {}, /^invalid-value .*5 follows 10: .*raises an exception in the application/],
  [buckets([5, 5]), {}, /^invalid-value .*5 follows 5/],
  [metrics({ views: [{ selector: { unit: null }, stream: {} }] }), {}, /^missing-field .*selector: this selects by nothing/],
  [object(batch({ schedule_delay: "${D}" }), { go: { env: env("D", "5s") } }), {}, /^variable-value .*write 5000\): the Java agent 2.30.0 does not start/],
  [batch({ schedule_delay: "${D}" }), { values: { D: "-1" } }, /^variable-value .*at least 0/],
  [batch({ max_queue_size: 256 }), {}, /^batch-size .*a batch of 512, the default, is above the queue of 256: the Python/],
  [batch({ max_export_batch_size: "${B:-4096}" }), {}, /^batch-size .*a batch of 4096 is above the queue of 2048/],
  [rules(rule("always_off")), {}, /^no-catch-all .*every span is dropped/],
  [rules(rule("always_on")), {}, /^no-catch-all .*some spans may match none/],
  [object({ file_format: "1.1" }), {}, /^no-provider spec.declarativeConfig: /],
  [tracing({ otlp_grpc: { endpoint: "c:4317", tls: { insecure: true } } }), {}, /^endpoint-scheme .*the Java agent 2.30.0 does not start/],
  [of(tracing(), "1.1.0"), {}, /^file-format-patch .*write "1.1"$/],
  [object(http({ headers_list: "${H}" }), { env: env("H", "a=Basic%20secret") }), {}, /^escaped-header (?!.*secret).*Python example image sends/],
  [options({ comon: {} }), {}, /^possible-typo .*did you mean common\?$/],
  [options({ common: { controller_telemetry: {} } }), {}, /did you mean controller_telemetry\/development\?$/],
  [options({ common: { http: { known_methods: "GET" } } }), {}, /^agent-option .*expected a list/],
  [options({ jdbc: { query_sanitization: { enabled: "${ON:-no}" } } }), {}, /^agent-option .*expected true or false/],
  [distribution({ instrumentation: { disabled: ["spring-webmvc"] } }), {}, /^agent-option .*did you mean spring_webmvc/],
  [distribution({ instrumentations: {} }), {}, /^possible-typo .*did you mean instrumentation\?$/],
  [routing({ action: "drop" }), {}, /^agent-fails .*did you mean DROP.*does not start/],
  [routing({ pattern: "*/health" }), {}, /is not a regular expression/],
  [routing({ pattern: "/users/{id}" }), {}, /a brace needs a backslash/],
  [routing({}, { rules: [] }), {}, /rules: must not be empty/],
  [routing({}, { fallback_sampler: undefined, fallback: {} }), {}, /fallback: this is not read, and fallback_sampler is required/],
  [routing({}, { fallback_sampler: { always_onn: {} } }), {}, /^agent-fails .*did you mean always_on\?$/],
  [routing({}, { fallback_sampler: { xray: {} } }), { language: "java" }, /^agent-fails .*fallback_sampler.xray/],
])("a finding says what will happen (%#)", (value, asked, ...patterns) => {
  expect(found(value, asked)).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

// biome-ignore format: a table
test.each([
  [routing({ pattern: "(?i)^/a/\\{id\\}[{]\\p{L}++" }), {}],
  [http({ encoding: "json", compression: "${C}" }), {}],
  [{ ...tracing(), propagator: { composite_list: "jaeger" } }, { language: "python" }],
  [object(tracing({ mine: {} }), { java: { extensions: [{ image: "a", dir: "/b" }] } }), {}],
  [object(tracing(), { java: { image: `${STOCK}:2.26.0` } }), {}],
  [{ ...tracing({ zipkin: {} }), disabled: true }, {}],
  [batch({ max_queue_size: 256 }), { language: "java" }],
  [object(batch({ schedule_delay: "${D}" }), { env: env("D", "5s") }), { variables: ["D"] }],
  [object(batch({ schedule_delay: "${D}" }), { env: env("D", "$(OTHER)") }), { variables: ["OTHER"] }],
  [http({ headers_list: "a=%20" }), { language: "java" }],
  [rules(rule("always_on"), { sampler: { always_off: {} } }), {}],
  [options({ common: { v3_preview: true }, agent: { a: 1 }, jdbc: { query_sanitization: { enabled: "${X}" } } }), {}],
  [distribution({ instrumentation: { disabled: ["jdbc", "kafka", "jedis", "log4j"] } }), {}],
  [object(tracing(), { dotnet: { env: env("OTEL_EXPERIMENTAL_FILE_BASED_CONFIGURATION_ENABLED", "true") } }), {}],
])("what works gets none (%#)", (value, asked) => {
  expect(found(value, asked)).toEqual([]);
});

test("Java's options are not judged for another language", () => {
  expect(found(options({ comon: {} }), { language: "python" }).join()).not.toContain("comon");
});

test("a value that Flux fills in is not judged", () => {
  const input = JSON.stringify(
    object(
      { ...batch({ schedule_delay: "$${D}" }), propagator: { composite_list: "${P}" } },
      { env: env("D", "${DELAY}") },
    ),
  );
  expect(cli(["validate", "-", "--flux", "--strict"], { input })).toMatchObject({ status: 0, stdout: "" });
});

// biome-ignore format: a table
test.each([
  ["2.28.0", of(tracing()), of(tracing(), "1.0")],
  ["2.26.0", of(tracing(), NEXT_FORMAT), of(tracing(), "1.0")],
  ["2.28.0", scraped({ scope_info_enabled: false }), scraped({ without_scope_info: true }, "1.0")],
  ["2.30.0", scraped({ without_scope_info: true }, "1.0"), scraped({ scope_info_enabled: false }, FILE_FORMAT)],
  ["2.30.0", of(tracing(), "1.0"), of(tracing(), "1.0")],
  ["2.28.0", scraped({ scope_info_enabled: "${A}" }), scraped({ scope_info_enabled: "${A}" })],
])("the agent %s gets a format that it reads, if the config means the same there (%#)", (version, config, expected) => {
  const { resource: _added, ...given } = parse(plan(config, { java: { image: `${STOCK}:${version}` } }).file.content);
  expect(given).toEqual(expected);
});

test("a format with three numbers reaches the Java agent with two", () => {
  expect(parse(plan(of(tracing(), "1.1.0")).file.content).file_format).toMatch(/^1\.\d+$/);
});

test("the pod's image counts before the object's, and an agent that reads no file gets nothing", () => {
  const initContainers = [{ name: "opentelemetry-auto-instrumentation-java", image: `${STOCK}:2.25.0` }];
  expect(plan(tracing(), { java: { image: `${STOCK}:2.30.0` } }, { initContainers })).toMatchObject({
    skipped: "the Java agent 2.25.0 does not read a declarativeConfig",
  });
});

test(".NET gets its switch, and a container that has it off is told", () => {
  const name = "OTEL_EXPERIMENTAL_FILE_BASED_CONFIGURATION_ENABLED";
  expect(plan(tracing(), {}, { language: "dotnet" }).env).toContainEqual({ name, value: "true" });
  const containers = [{ name: "app", env: env(name, "false") }];
  expect(plan(tracing(), {}, { language: "dotnet", containers }).warnings).toEqual([expect.stringContaining(name)]);
});
