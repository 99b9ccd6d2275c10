import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPath } from "../../generator/import/open-source.js";
import { importSemconv } from "../../generator/import/semconv.js";
import { diff } from "../../generator/index.js";
import { scratch } from "../support/cli.js";

const schema = readFileSync(new URL("fixtures/telemetry-schema.yaml", import.meta.url), "utf8");
const checkout = (model) => scratch({ "schemas/1.10.0": schema, "model/a/a.yaml": JSON.stringify(model) });
const attributes = [
  { type: "int", stability: "stable" },
  { type: "template[string[]]", stability: "development", deprecated: { reason: "renamed", renamed_to: "a0" } },
  { type: { members: [{ id: "x", value: "x" }] }, stability: "stable" },
];
const groups = (list = attributes) => ({
  groups: [
    {
      id: "g",
      type: "attribute_group",
      attributes: list.map((attribute, index) => ({ id: `a${index}`, ...attribute })),
    },
    { id: "m", type: "metric", metric_name: "m", stability: "stable" },
    {
      id: "e",
      type: "entity",
      name: "e",
      stability: "stable",
      attributes: [{ ref: "a0", role: "identifying" }, { ref: "a1" }],
    },
  ],
});
const definitions = {
  file_format: "definition/2",
  attributes: attributes.map((attribute, index) => ({ key: `a${index}`, ...attribute })),
  metrics: [{ name: "m", stability: "stable" }],
  entities: [{ type: "e", stability: "stable", identity: [{ ref: "a0" }], description: [{ ref: "a1" }] }],
};

test.each([
  ["groups", groups()],
  ["definition/2", definitions],
])("the syntax %s", (_name, model) => {
  expect(importSemconv(openPath(checkout(model)))).toMatchObject({
    attributes: {
      a0: { type: "int", stability: "stable" },
      a1: { type: "string[]", template: true, deprecated: "renamed", renamedTo: "a0" },
      a2: { type: "string", values: ["x"] },
    },
    metrics: { m: { stability: "stable" } },
    entities: { e: { identifying: ["a0"], descriptive: ["a1"] } },
    versions: ["1.1.0", "1.2.0", "1.10.0"],
  });
});

test.each([
  [{ ...definitions, novelties: [] }, "novelties: unknown key"],
  [{ ...definitions, file_format: "definition/3" }, "expected one of definition/2"],
  [groups([{ type: "map" }]), "does not understand the type map"],
])("what is not understood stops the import (%#)", (model, message) => {
  expect(() => importSemconv(openPath(checkout(model)))).toThrow(message);
});

test("diff classifies changes by the stability of what they touch", async () => {
  const changed = [
    { ...attributes[0], type: "string", deprecated: { reason: "obsoleted" } },
    { ...attributes[1], type: "string" },
  ];
  const { changes } = await diff(checkout(groups()), checkout(groups(changed)));
  expect(changes.map(({ subject, kind, impact }) => `${subject} ${kind} ${impact}`)).toEqual([
    "a0 deprecated compatible",
    "a0 type-changed breaking",
    "a1 type-changed breaking-experimental",
    "a2 attribute-removed breaking",
  ]);
});
