// What a bump does by itself when names become stable, change or go, in a package made from a small schema.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { diff, formatDiff, generate } from "../../generator/index.js";
import { cli } from "../support/cli.js";
import { crdFile, readYaml } from "../support/objects.js";
import { smallCheckout, smallSchema } from "../support/schemas.js";

const rename = ({ properties }, from, to) => {
  properties[to] = properties[from];
  delete properties[from];
};
const ref = (name) => ({ $ref: `#/$defs/${name}` });

function before({ $defs: { Sink, File, Trial } }) {
  Object.assign(Sink.properties, { "pipe/development": ref("Trial"), "fax/development": ref("File") });
  Object.assign(File.properties, {
    "sync/development": { type: "boolean", default: true },
    "lock/alpha": { type: "string" },
  });
  Trial.properties["level/development"] = { type: "integer" };
}

function after(schema) {
  before(schema);
  const { Sink, File, Trial } = schema.$defs;
  rename(schema, "trial/development", "trial");
  rename(Sink, "pipe/development", "pipe");
  rename(Trial, "level/development", "level");
  rename(File, "lock/alpha", "lock/beta");
  File.properties.mode.enum = ["append", "rotate"];
  // These two need a person: one is gone, and the other means something else when it is left out.
  delete Sink.properties["fax/development"];
  rename(File, "sync/development", "sync");
  File.properties.sync.default = false;
}

// An untagged pin keeps the number of the format that it has changed.
describe.each([
  ["v1.1.0", "1.1"],
  ["next", "1.0"],
])("from v1.0.0 to %s", (tag, format) => {
  const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  const out = join(folder, "out");
  let report, runtime;
  beforeAll(async () => {
    for (const [name, change] of Object.entries({ "v1.0.0": before, [tag]: after })) {
      mkdirSync(join(folder, name));
      writeFileSync(join(folder, name, "opentelemetry_configuration.json"), smallSchema(change));
      [report] = (await generate({ out, config: join(folder, name), package: name === tag })).reports;
    }
    runtime = await import(pathToFileURL(join(out, "dist/runtime/index.js")).href);
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  const stored = (fields) => ({ file_format: "1.0", ...fields });

  test("the report and schemas/ say what is routine, and what needs a person", () => {
    expect(formatDiff(report)).toContain("trial/development: became trial; migrate renames it, and the CRD keeps");
    expect(report.changes.filter(({ impact }) => impact !== "compatible").map(({ subject }) => subject)).toEqual([
      "Sink.fax/development",
      "File.sync/development",
    ]);
    const [{ steps, kept }] = readYaml(join(out, "schemas/formats/derived.yaml"));
    expect(steps[format]).toContainEqual({ do: "move", at: [""], from: "trial/development", to: "trial" });
    expect(kept).toContainEqual({ in: "File.mode", name: "rotate/development", until: "1.0", successor: "rotate" });
    expect(readFileSync(join(out, "schemas/formats/1.0.json"), "utf8")).toContain("Sink.fax/development");
  });

  test.each([
    [{ "trial/development": { "level/development": 1 } }, { trial: { level: 1 } }],
    [
      { sink: { tee: { tee: { "pipe/development": { "level/development": 1 } } } } },
      { sink: { tee: { tee: { pipe: { level: 1 } } } } },
    ],
    [
      { sink: { tee: { file: { mode: "rotate/development", "lock/alpha": "a" } } } },
      { sink: { tee: { file: { mode: "rotate", "lock/beta": "a" } } } },
    ],
  ])("%j gets a warning, and migrates", (old, now) => {
    expect(runtime.validate(stored(old))).toMatchObject([{ code: "file-format-older" }]);
    expect(runtime.migrateConfig(stored(old))).toMatchObject({ config: { file_format: format, ...now }, findings: [] });
    expect(runtime.validate({ file_format: format, ...now })).toEqual([]);
  });

  test.each([[{ "fax/development": { size: 1 } }], [{ file: { "sync/development": true } }]])(
    "%j still works, but does not migrate",
    (sink) => {
      expect(runtime.validate(stored({ sink }))).toMatchObject([{ message: expect.stringContaining("by hand") }]);
      expect(runtime.migrateConfig(stored({ sink })).findings).toMatchObject([{ code: "cannot-migrate" }]);
    },
  );

  test("a mistake below an old key is an error, although the pin would take that key for a plugin", () => {
    expect(runtime.validate(stored({ sink: { "fax/development": { size: 0 } } }))).toMatchObject([
      { code: "out-of-range", path: "sink.fax/development.size" },
    ]);
  });

  test.each([
    ["standard", ["lock/alpha", "sync/development"]],
    ["experimental", ["lock/alpha"]],
  ])("the %s CRD keeps %s and the old enum value", (channel, keys) => {
    const { spec } = readYaml(crdFile(channel, out))[0].spec.versions[1].schema.openAPIV3Schema.properties;
    const { properties } = spec.properties.declarativeConfig.properties.sink.properties.file;
    expect(["lock/alpha", "sync/development"].filter((key) => key in properties)).toEqual(keys);
    expect(["rotate", "rotate/development"].filter((value) => !value.match(properties.mode.pattern))).toEqual([]);
  });

  test("the next run finds it all in the folder, and the next bump still has both spellings", async () => {
    expect(await generate({ out, check: true })).toMatchObject({ outdated: [], stale: [] });
    await generate({ out, config: smallCheckout(after, "v1.3.0") });
    const validate = (config) =>
      cli(["validate", "-"], { program: join(out, "dist/cli/standalone.js"), input: JSON.stringify(config) }).stdout;
    expect(validate(stored({ sink: { file: { "lock/alpha": "a" } } }))).toMatch(
      /^.* warning: .*migrate brings it to "1.3" \S+\n$/,
    );
    expect(validate({ file_format: format, sink: { file: { "lock/beta": "a" } } })).toBe("");
  });
});

test("a key whose inside breaks as it becomes stable is a removal, and the report asks for its step", async () => {
  const next = smallCheckout((schema) => {
    rename(schema, "trial/development", "trial");
    schema.$defs.Trial.required = ["on"];
  }, "v1.7.0");
  expect(formatDiff(await diff(smallCheckout(), next))).toMatch(
    /trial\/development: was removed[\s\S]*add steps under "1.7" in schemas\/migrations.yaml: Root.trial/,
  );
});
