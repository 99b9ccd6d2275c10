import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { configCases } from "../../generator/emit/golden/config-cases.js";
import { importConfig } from "../../generator/import/config.js";
import { openPath } from "../../generator/import/open-source.js";
import { validateConfig } from "../../runtime/index.js";
import { root, scratch } from "../support/cli.js";
import { sdkAccepts, sdkSchema } from "../support/js-parser.js";
import { beta, goldenCases, PINS } from "../support/objects.js";
import { pinnedModel } from "../support/schemas.js";

const cases = goldenCases("config");
const disagreements = (accepts, among = cases) =>
  among.filter(({ valid, config }) => accepts(config) !== valid).map(({ name }) => name);

test("the JavaScript SDK's parser gives the same verdict on every golden case that its own schema has too", () => {
  const { text, tag } = sdkSchema();
  const { types } = importConfig(openPath(scratch({ "opentelemetry_configuration.json": text })));
  const keyOf = ({ valid, config }) => JSON.stringify([valid, config]);
  const theirs = new Set(configCases(pinnedModel(types)).map(keyOf));
  const known = cases.filter((one) => theirs.has(keyOf(one)));
  console.info(`${known.length} cases compared; ${cases.length - known.length} are newer than the SDK's ${tag}`);
  expect(known.length).toBeGreaterThanOrEqual(cases.length * (tag === PINS.config.tag ? 1 : 0.5));
  expect(disagreements(sdkAccepts, known)).toEqual([]);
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
