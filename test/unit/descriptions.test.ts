import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { schemaFiles } from "../../generator/inputs/schema-files.js";
import { keyedShapes, readDescriptions, undescribed } from "../../generator/model/descriptions.js";
import { shortestPaths } from "../../generator/model/walk.js";
import { validate } from "../../runtime/index.js";
import { root } from "../support/cli.js";
import { crdFile, readYaml, tracing } from "../support/objects.js";
import { pinnedModel } from "../support/schemas.js";

const { config, api } = pinnedModel();
const descriptions = readDescriptions(schemaFiles());

// A bump needs no hand edits, so what it adds may lack a description. It then has no digest either.
test("every field that was looked at has a description, and none is stray", () => {
  const digests = Object.keys(schemaFiles().layers("description-digests.yaml")[0].value);
  expect(digests.length).toBeGreaterThan(270);
  expect(undescribed(config.types).filter((key) => digests.includes(key))).toEqual([]);
  const keys = keyedShapes(api).map(([key]) => key);
  expect([...descriptions.kubernetes.keys()].filter((key) => !keys.includes(key))).toEqual([]);
});

test("every field of the v1beta1 envelope has one", () => {
  const names = [...shortestPaths("V1beta1Instrumentation", { ...api, DeclarativeConfig: { type: "any" } }).keys()];
  const fields = keyedShapes(api).filter(([key]) => key.includes(".") && names.includes(key.split(".")[0]));
  expect(fields.length).toBeGreaterThan(150);
  expect(fields.filter(([, { description, meaning }]) => !description && !meaning).map(([key]) => key)).toEqual([]);
});

test("a field has the unit exactly if its description names it", () => {
  for (const [key, { unit, meaning = "" }] of keyedShapes(config.types))
    expect(unit === "milliseconds", key).toBe(meaning.startsWith("Milliseconds"));
});

test.each([
  ["5s", "5s is not a number of milliseconds; write 5000"],
  ["1m30s", "1m30s is not a number of milliseconds; write 90000"],
  ["250 ms", "250 ms is not a number of milliseconds; write 250"],
  ["${T:-0.5s}", "write 500"],
  ["soon", "The unit is milliseconds"],
])("the timeout %s gets advice", (timeout, message) => {
  expect(validate(tracing({ otlp_http: { timeout } }))).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test("the meaning comes first in the types, both CRDs and the reference", () => {
  const meaning = "Milliseconds that one export may take. 0 waits for ever.";
  const whole = `${meaning} Integer >= 0, or \${VAR}. Default 10000.`;
  expect(readFileSync(join(root, "generated/config.ts"), "utf8")).toContain(whole);
  for (const channel of ["standard", "experimental"])
    expect(JSON.stringify(readYaml(crdFile(channel)))).toContain(whole);
  expect(readFileSync(join(root, "docs/reference/fields.md"), "utf8")).toContain(`| \`timeout\` | ${meaning} |`);
});
