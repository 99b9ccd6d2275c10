// Vendors' components, in a package that is generated with them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Ajv } from "ajv";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { tracing } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";
import { VENDOR, withVendor } from "../support/vendor.js";

const { out, cases, ownCases } = withVendor(() => ({ packageName: "@vendor/otel" }));
const runtime = () => import(pathToFileURL(join(out, "dist/runtime/index.js")).href);
const sampling = (vendor) => tracing(undefined, { sampler: { vendor } });

test("the golden cases have the verdicts that Ajv gives on the vendor's own schema", async () => {
  const schema = JSON.parse(readFileSync(join(VENDOR, "schemas/vendor-sampler.json"), "utf8"));
  const theirs = addFormats(new Ajv({ strict: false })).compile(schema);
  const own = ownCases().filter(({ name }) => name.startsWith("VendorSampler") && !name.endsWith("reference"));
  expect(own.length).toBeGreaterThan(80);
  expect(own.filter(({ valid, config }) => theirs(config.tracer_provider.sampler.vendor) !== valid)).toEqual([]);
  const { isDeclarativeConfig, validateConfig } = await runtime();
  expect(cases().filter(({ valid, config }) => isDeclarativeConfig(config) !== valid)).toEqual([]);
  const isRefused = (config) => validateConfig(config).some(({ severity }) => severity === "error");
  expect(ownCases().filter(({ valid, config }) => isRefused(config) === valid)).toEqual([]);
});

test.each([
  [{ level: 3 }, "level", "3 is not one of 1, 2, 4"],
  [{ level: "${L:-3}" }, "level", "the default does not fit: 3 is not one of 1, 2, 4"],
  [{ accept: false }, "accept", "false is not true"],
  [{ host: "a b" }, "host", '"a b" is not a valid hostname'],
  [{ names: ["a", "b", "a"] }, "names[2]", "this repeats entry 0, and the entries must differ"],
  [{ rules: [{ prefix: "a" }] }, "rules[0]", "set name, or prefix and depth"],
  [{ limit: 0 }, "limit", "expected an integer (at least 1) or text (auto), but found 0"],
  [{ target: { port: 70000 } }, "target.port", "must be at most 65535, but is 70000"],
  [{ levle: 1 }, "levle", "unknown field; did you mean level?"],
])("%j is one finding", async (settings, path, message) => {
  expect((await runtime()).validate(sampling(settings))).toMatchObject([
    { path: `tracer_provider.sampler.vendor.${path}`, message },
  ]);
});

test("a declared component counts as present in every agent, and any other does not", async () => {
  const { validate } = await runtime();
  expect(validate(sampling({ level: 1 }), { language: "java" })).toEqual([]);
  expect(validate(tracing({ other: {} }), { language: "java" })).toMatchObject([{ code: "agent-fails" }]);
});

test("a reference is quoted as the vendor's type needs", async () => {
  const text = (await runtime()).renderConfig(sampling({ limit: "${L}", level: "${V}", target: "${T}", host: "${H}" }));
  expect(text.match(/\w+: "?\$.*/g)).toEqual(["limit: ${L}", "level: ${V}", 'target: "${T}"', 'host: "${H}"']);
});

test("the package's types know the component, and an open map stays open", () => {
  writeFileSync(
    join(out, "use.ts"),
    `import type { DeclarativeConfig, Sampler } from "@vendor/otel";
import "@vendor/otel/semconv";
import "@vendor/otel/webhook";
export const right: Sampler = { vendor: { level: 2, mixed: false, fallback: null, target: { port: "\${P}" } } };
export const open: DeclarativeConfig["distribution"] = { vendor: { tls: { ca_file: "a" } }, other: {} };
// @ts-expect-error
export const wrong: Sampler = { vendor: { level: 3 } };`,
  );
  expect(compile(["use.ts"], ["--noEmit", "--skipLibCheck", "false"], out)).toEqual({ status: 0, stdout: "" });
  expect(readFileSync(join(out, "docs/reference.md"), "utf8")).toContain("a: The first.");
});

test.each([
  ["{at: OtlpHttpExporter, key: a, schema: a.json}", /extensions\.yaml:1:15: .*These do: .*SpanExporter/],
  ["{at: SpanExporter, key: console, schema: a.json}", "SpanExporter already has console"],
  ["{at: SpanExporter, key: a, schema: b.json}", "there is no file"],
  ["{at: SpanExporter, key: a, schema: a.json, type: Sampler}", "there is already a type Sampler"],
  ["{at: SpanExporter, key: a, schema: text.json}", "an SDK takes only the type object"],
  ["{at: SpanExporter, schema: text.json}", "without a key, the schema must be an object"],
  [
    "{at: SpanExporter, key: a, schema: odd.yaml}",
    'odd.yaml:2:1: not: the generator does not understand the keyword "not"',
  ],
])("the entry %s is refused, and nothing is written", async (entry, message) => {
  const folder = scratch({
    "schemas/extensions.yaml": `extensions: [${entry}]`,
    "schemas/a.json": '{"type": "object"}',
    "schemas/text.json": '{"type": "string"}',
    "schemas/odd.yaml": "type: object\nnot: {}",
  });
  const before = snapshot(folder);
  await expect(generate({ out: folder })).rejects.toThrow(message);
  expect(snapshot(folder)).toEqual(before);
});
