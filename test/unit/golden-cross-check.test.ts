import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { validateConfig } from "../../runtime/index.js";
import { root } from "../support/cli.js";
import { sdkAccepts } from "../support/js-parser.js";
import { beta, goldenCases } from "../support/objects.js";

const cases = goldenCases("config");
const disagreements = (accepts) =>
  cases.filter(({ valid, config }) => accepts(config) !== valid).map(({ name }) => name);

test("the JavaScript SDK's parser gives every golden case the same verdict", () => {
  expect(disagreements(sdkAccepts)).toEqual([]);
});

test("so does the schema for editors", () => {
  const check = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(root, "generated/instrumentation.schema.json"), "utf8")),
  );
  expect(disagreements((declarativeConfig) => check(beta({ declarativeConfig })))).toEqual([]);
});

test("and the one for bare files", () => {
  const schema = JSON.parse(readFileSync(join(root, "generated/config.schema.json"), "utf8"));
  expect(disagreements(new Ajv({ strict: false }).compile(schema))).toEqual([]);
});

test("every type has a valid and an invalid case", () => {
  const { types, root: rootName } = JSON.parse(readFileSync(join(root, "schemas/imported/config.json"), "utf8"));
  const names = Object.keys(types)
    .filter((key) => !key.includes("."))
    .map((name) => (name === rootName ? "DeclarativeConfig" : name));
  for (const verdict of [true, false]) {
    const covered = new Set(cases.filter(({ valid }) => valid === verdict).map(({ name }) => name.split(/[.:]/)[0]));
    expect([...covered].sort()).toEqual(names.sort());
  }
});

test("each invalid case, with its one mistake, gets exactly one error", () => {
  const errors = (config) => validateConfig(config).filter(({ severity }) => severity === "error");
  expect(cases.filter(({ valid, config }) => !valid && errors(config).length !== 1).map(({ name }) => name)).toEqual(
    [],
  );
});
