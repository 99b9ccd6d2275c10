// A stored config is judged as the format that it states, and the order of a rollout matters to no pod.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { missingIn } from "../../generator/model/used-keys.js";
import { planInjection, validate } from "../../runtime/index.js";
import { handleAdmissionReview } from "../../runtime/webhook/index.js";
import { root } from "../support/cli.js";
import { beta, crdFile, NEXT_FORMAT, readYaml, tracing } from "../support/objects.js";
import { pinnedModel } from "../support/schemas.js";
import { admissionReview } from "../support/webhook.js";

const PROMETHEUS = "meter_provider.readers[0].pull.exporter.prometheus/development";
const scraped = (settings, file_format = "1.0") => ({
  file_format,
  meter_provider: { readers: [{ pull: { exporter: { "prometheus/development": settings } } }] },
});
const admit = (declarativeConfig) => handleAdmissionReview(admissionReview(beta({ declarativeConfig }))).response;
const plan = (declarativeConfig) =>
  planInjection({
    instrumentation: beta({ declarativeConfig }),
    pod: { spec: { containers: [{ name: "app" }] } },
    language: "sdk",
    declarativeLanguages: ["sdk"],
  });

// What v1.0.0 has and v1.1.0 does not, by upstream's changelog.
test.each([
  [{ without_scope_info: true }, "otel-crdgen migrate brings it"],
  [{ without_scope_info: "${PLAIN:-true}" }, "must be changed by hand"],
  [{ "without_target_info/development": false }, "otel-crdgen migrate brings it"],
  [{ with_resource_constant_labels: { included: ["a"] } }, "otel-crdgen migrate brings it"],
])(
  "%j in 1.0 is admitted with one warning, and reaches an SDK of the application's own as it was written",
  (settings, hint) => {
    const config = scraped(settings);
    expect(validate(config)).toMatchObject([
      {
        code: "file-format-older",
        path: `${PROMETHEUS}.${Object.keys(settings)}`,
        message: expect.stringContaining(hint),
      },
    ]);
    expect(admit(config)).toMatchObject({ allowed: true, warnings: [expect.stringContaining(hint)] });
    expect(parse(plan(config).file.content)).toMatchObject(config);
  },
);

test.each([
  [scraped({ without_scope_info: "yes" }), "wrong-type", "without_scope_info"],
  [scraped({ without_scope_info: "${A:-7}" }), "invalid-default", "without_scope_info"],
  [scraped({ without_scope_info: "${A:-true}", port: "many" }), "wrong-type", "port"],
  [
    scraped({ with_resource_constant_labels: { include: ["a"] } }),
    "unknown-field",
    "with_resource_constant_labels.include",
  ],
  [scraped({ without_scope_info: true }, "1.1"), "unknown-field", "without_scope_info"],
])("a real mistake is still one error (%#)", (config, code, path) => {
  expect(validate(config)).toMatchObject([{ code, severity: "error", path: `${PROMETHEUS}.${path}` }]);
  expect([admit(config).allowed, plan(config).file]).toEqual([false, null]);
});

test("a key of a later format stays admitted in an earlier one, as in every release so far", () => {
  expect(validate({ ...tracing(undefined, { id_generator: { random: {} } }), file_format: "1.0" })).toEqual([]);
});

test("an injector that is behind the admission webhook passes a newer format on, but no broken one", () => {
  const newer = (otlp_http) => ({ ...tracing({ otlp_http }), file_format: NEXT_FORMAT });
  const config = newer({ novelty: 1, encoding: "arrow" });
  expect(admit(config).allowed).toBe(false);
  expect(parse(plan(config).file.content)).toMatchObject(config);
  expect(plan(config).warnings.join()).toMatch(/novelty: this is passed on unchecked/);
  expect(plan(newer({ headers: "a" })).skipped).toContain("expected a list");
});

test("the standard CRD has room for the stable name of each experimental key, which admission refuses so far", () => {
  const { spec } = readYaml(crdFile("standard"))[0].spec.versions[1].schema.openAPIV3Schema.properties;
  expect(spec.properties.declarativeConfig.properties.resource.properties.detection).toMatchObject({
    "x-kubernetes-preserve-unknown-fields": true,
  });
  expect(admit({ file_format: "1.1", resource: { detection: {} } }).status.message).toContain(
    "did you mean detection/development?",
  );
});

test("hand-written code spells no experimental key, and the pin has each one that it uses", () => {
  const sources = ["cli", "runtime", "server"].flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).flatMap((name) => (name.endsWith(".ts") ? join(top, name) : [])),
  );
  // Those of java-blocks.ts are the Java agent's, and no bump of the schema changes them.
  expect(
    sources.filter(
      (path) => !path.endsWith("java-blocks.ts") && /\w\/development["`]/.test(readFileSync(join(root, path), "utf8")),
    ),
  ).toEqual([]);
  const { config, settings } = pinnedModel();
  expect(missingIn(config.types, settings)).toEqual([]);
});
