import { expect, test } from "vitest";
import { FILE_FORMAT, migrateConfig, migrateInstrumentation, toV1alpha1 } from "../../runtime/index.js";
import { deepFreeze } from "../support/arbitraries.js";
import { sdkAccepts } from "../support/js-parser.js";
import { beta, tracing } from "../support/objects.js";

const prometheus = (settings, name = "prometheus/development") => ({
  meter_provider: { readers: [{ pull: { exporter: { [name]: settings } } }] },
});
const sampler = (value) => tracing(undefined, { sampler: value });
const configurator = (default_config, config) =>
  tracing(undefined, { "tracer_configurator/development": { default_config, tracers: [{ name: "a", config }] } });
const remote = (name, inner) => ({ [name]: { endpoint: "e", initial_sampler: inner } });
const periodic = { exporter: { console: {} } };

// The expected values follow the migration notes in upstream's changelog.
// biome-ignore format: a table
test.each([
  ["0.3", tracing({ otlp: { protocol: "http/protobuf", endpoint: "e", certificate: "ca", insecure: false, headers: [] } }), tracing({ otlp_http: { endpoint: "e", tls: { ca_file: "ca" } } })],
  ["0.3", tracing({ otlp: { protocol: "http/json", client_key: "k", client_certificate: "${C}" } }), tracing({ otlp_http: { encoding: "json", tls: { key_file: "k", cert_file: "${C}" } } })],
  ["0.2", tracing({ otlp: { protocol: "http/protobuf", endpoint: "http://c:4318/v1/traces", headers: { key: 1 } } }), tracing({ otlp_http: { endpoint: "http://c:4318/v1/traces", headers: [{ name: "key", value: "1" }] } })],
  ["0.1", { resource: { attributes: { "service.name": "a", n: 1, on: [true] } } }, { resource: { attributes: [{ name: "service.name", value: "a" }, { name: "n", value: 1, type: "int" }, { name: "on", value: [true], type: "bool_array" }] } }],
  ["0.2", { meter_provider: { readers: [{ periodic }], views: [{ selector: {}, stream: { attribute_keys: ["a"] } }] } }, { meter_provider: { readers: [{ periodic }], views: [{ selector: {}, stream: { attribute_keys: { included: ["a"] } } }] } }],
  ["1.0-rc.3", { propagator: { composite: ["b3"] } }, { propagator: { composite: [{ b3: {} }] } }],
  ["0.3", tracing({ otlp: { protocol: "grpc", insecure: true } }), tracing({ otlp_grpc: { tls: { insecure: true } } })],
  ["0.3", { propagator: { composite: ["b3", "xray"] }, attribute_limits: null }, { propagator: { composite: [{ b3: {} }, { xray: {} }] } }],
  ["0.3", { instrumentation: { java: { a: { b: null } } } }, { "instrumentation/development": { java: { a: { b: null } } } }],
  ["0.3", { meter_provider: { readers: [{ periodic, producers: [{ opencensus: {} }] }] } }, { meter_provider: { readers: [{ periodic: { ...periodic, producers: [{ opencensus: {} }] } }] } }],
  ["0.3", prometheus({ without_units: false, without_scope_info: true }, "prometheus"), prometheus({ scope_info_enabled: false })],
  ["0.4", prometheus({ without_units: true, without_type_suffix: true }), prometheus({ translation_strategy: "underscore_escaping_without_suffixes/development" })],
  ["1.0-rc.2", prometheus({ translation_strategy: "NoTranslation" }), prometheus({ translation_strategy: "no_translation/development" })],
  ["1.0-rc.1", { log_level: "WARN" }, { log_level: "warn" }],
  ["1.0-rc.2", sampler(remote("jaeger_remote", remote("jaeger_remote", { always_on: null }))), sampler(remote("jaeger_remote/development", remote("jaeger_remote/development", { always_on: null })))],
  ["1.0-rc.3", configurator({ disabled: true }, { disabled: false }), configurator({ enabled: false }, { enabled: true })],
  ["1.0-rc.3", prometheus({ without_target_info: false }), prometheus({ "target_info_enabled/development": true })],
  [1, prometheus({ with_resource_constant_labels: { included: ["a"] } }), prometheus({ resource_constant_labels: { included: ["a"] } })],
])("%s migrates (%#)", (file_format, before, after) => {
  const { config, findings } = migrateConfig(deepFreeze({ ...before, file_format }));
  expect([config, findings]).toEqual([{ ...after, file_format: FILE_FORMAT }, []]);
  expect(sdkAccepts(config)).toBe(true);
  expect(migrateConfig(config).config).toBe(config);
});

// biome-ignore format: a table
test.each([
  ["0.3", tracing({ zipkin: { endpoint: "kept" } }), "exporter.zipkin", "no successor", "kept"],
  ["0.3", { propagator: { composite: ["b3", "jaeger"] } }, "propagator.composite[1].jaeger", "no successor", "jaeger"],
  ["0.3", { propagator: { composite: ["${P}"] } }, "propagator.composite[0]", "not known here", "${P}"],
  ["0.3", tracing({ otlp: { protocol: "${P:-grpc}" } }), "otlp.protocol", "otlp_grpc or otlp_http", "${P:-grpc}"],
  ["0.3", tracing({ otlp: { protocol: "http/protobuf", insecure: true } }), "otlp.insecure", "no counterpart", "insecure"],
  ["0.4", prometheus({ without_units: true }), "without_units", "no counterpart", "without_units"],
  ["0.4", tracing({ otlp_http: { certificate_file: "old", tls: { ca_file: "new" } } }), "certificate_file", "already set", "old"],
  ["0.4", sampler({ trace_id_ratio_based: { ratio: 7 } }), "ratio", "at most 1", "7"],
  ["1.0-rc.3", configurator({ disabled: "${OFF}" }, {}), "default_config.disabled", "opposite value", "${OFF}"],
  ["2.0", {}, "file_format", "up to", "2.0"],
])("what cannot move from %s is reported and stays (%#)", (file_format, before, path, reason, kept) => {
  const { config, findings } = migrateConfig({ ...before, file_format });
  expect(findings).toMatchObject([{ code: "cannot-migrate", path: expect.stringContaining(path), message: expect.stringContaining(reason) }]);
  expect(JSON.stringify(config)).toContain(kept);
});

test("an endpoint from before 0.3 gets the path that SDKs used to add, and that is said", () => {
  const old = tracing({ otlp: { protocol: "http/protobuf", endpoint: "http://c:4318/" } });
  expect(migrateConfig({ ...old, file_format: "0.2" })).toMatchObject({
    config: tracing({ otlp_http: { endpoint: "http://c:4318/v1/traces" } }),
    findings: [{ code: "migration-note" }],
  });
});

test("a config migrates inside either version of a manifest", () => {
  const [before, after] = ["0.4", FILE_FORMAT].map((file_format) => beta({ declarativeConfig: { file_format } }));
  expect(migrateInstrumentation(before).object).toEqual(after);
  expect(migrateInstrumentation(toV1alpha1(before)).object).toEqual(toV1alpha1(after));
});
