import { expect, test } from "vitest";
import { diff } from "../../generator/index.js";
import { cli } from "../support/cli.js";
import { smallCheckout } from "../support/schemas.js";

const file = (change) => (schema) => Object.assign(schema.$defs.File, change);
const field = (name, change) => (schema) => Object.assign(schema.$defs.File.properties[name], change);

// The verdicts follow upstream's VERSIONING.md. Each row: a change, then kind, impact, path and fate in each channel.
// biome-ignore format: a table
test.each([
  [(s) => delete s.$defs.File.properties.name, "property-removed breaking sink.file.name pruned pruned"],
  [(s) => delete s.$defs.Sink.properties.tee, "property-removed breaking sink.tee kept kept"],
  [(s) => delete s.$defs.Trial.properties.on, "property-removed breaking-experimental trial/development.on kept pruned"],
  [(s) => Object.assign(s.$defs.File.properties, { more: { type: "string" } }), "property-added compatible sink.file.more kept kept"],
  [(s) => Object.assign(s.$defs, { Spare: { type: "string" } }), "type-added compatible undefined kept kept"],
  [file({ required: ["name"] }), "newly-required breaking sink.file.name refused refused"],
  [(s) => delete s.required, "no-longer-required compatible file_format kept kept"],
  [field("size", { minimum: 2 }), "bound-tightened breaking sink.file.size refused refused"],
  [field("size", { maximum: 99 }), "bound-tightened breaking sink.file.size refused refused"],
  [field("size", { minimum: 0 }), "bound-loosened compatible sink.file.size kept kept"],
  [field("name", { maxLength: 10 }), "bound-loosened compatible sink.file.name kept kept"],
  [field("size", { minimum: undefined, exclusiveMinimum: 0 }), undefined],
  [field("size", { type: "number" }), "type-changed breaking sink.file.size refused refused"],
  [field("size", { type: ["integer", "null"] }), "null-allowed compatible sink.file.size kept kept"],
  [field("name", { type: "string" }), "null-refused breaking sink.file.name pruned pruned"],
  [field("mode", { enum: ["rotate/development"] }), "enum-value-removed breaking sink.file.mode refused refused"],
  [field("mode", { enum: ["append"] }), "enum-value-removed breaking-experimental sink.file.mode refused refused"],
  [field("mode", { enum: ["append", "rotate/development", "new"] }), "enum-value-added compatible sink.file.mode kept kept"],
  [(s) => Object.assign(s.$defs.Sink, { additionalProperties: false }), "plugin-point-closed breaking sink pruned pruned"],
  [file({ additionalProperties: true }), "plugin-point-opened compatible sink.file kept kept"],
  [field("size", { description: "If omitted, 32 is used." }), "default-changed breaking sink.file.size kept kept"],
  [field("name", { deprecated: true }), "deprecated compatible sink.file.name kept kept"],
])("change %#", async (change, expected) => {
  const { changes } = await diff(smallCheckout(), smallCheckout(change));
  expect(changes.map(({ kind, impact, paths, stored }) => `${kind} ${impact} ${paths[0]} ${stored.standard} ${stored.experimental}`)).toEqual(expected ? [expected] : []);
});

test("the command prints each format, and exits 1 only for a stable break", () => {
  const [before, after] = [smallCheckout(), smallCheckout(field("size", { minimum: 2 }), "v1.1.0")];
  expect(cli(["diff", before, after])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("  File.size: minimum 1 became minimum 2\n      at sink.file.size\n"),
  });
  expect(cli(["diff", before, after, "--format", "markdown"]).stdout).toContain(
    "| `File.size` | minimum 1 became minimum 2 | `sink.file.size` | refused | refused |",
  );
  const back = cli(["diff", after, before, "--format", "json"]);
  expect([back.status, JSON.parse(back.stdout)]).toMatchObject([
    0,
    { input: "config", from: "v1.1.0", to: "v1.0.0", changes: [{ kind: "bound-loosened" }] },
  ]);
});
