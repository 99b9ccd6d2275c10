// A source is pinned under a release's name only if it is that release.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { importInput } from "../../generator/import/import-input.js";
import { openPath } from "../../generator/import/open-source.js";
import { generate } from "../../generator/index.js";
import { scratch } from "../support/cli.js";
import { smallCheckout, smallSchema } from "../support/schemas.js";

const read = (folder, known = []) => importInput("config", openPath(folder), () => ({ fileFormat: "9.9" }), known);
const retitle = (schema) => Object.assign(schema, { title: "Other" });

test("git decides, whatever the folder is called", () => {
  const folder = smallCheckout(undefined, "schema-1.4.0");
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
      cwd: folder,
      encoding: "utf8",
    });
  for (const command of ["init --quiet", "add .", "commit -qm first"]) git(...command.split(" "));
  expect(read(folder)).toMatchObject({ pin: { tag: "untagged" }, doubt: "its commit has no release tag" });
  git("tag", "v1.3.0");
  writeFileSync(join(folder, "notes.txt"), "");
  expect(read(folder)).toMatchObject({ pin: { tag: "v1.3.0" }, facts: { fileFormat: "1.3" } });

  writeFileSync(join(folder, "opentelemetry_configuration.json"), smallSchema(retitle));
  expect(read(folder)).toMatchObject({
    pin: { tag: "untagged" },
    doubt: "opentelemetry_configuration.json is not as it was committed",
  });
  git("commit", "-qam", "second");
  const commit = git("rev-parse", "HEAD").trim();
  for (const path of [folder, join(folder, "opentelemetry_configuration.json")])
    expect(read(path)).toMatchObject({ pin: { tag: "untagged", commit }, doubt: "it is 1 commit past v1.3.0" });
});

test("without git, the digests of a known pin decide, also the next time", () => {
  const { pin } = read(smallCheckout());
  expect(read(smallCheckout(), [pin]).pin.tag).toBe("v1.0.0");
  const changed = read(smallCheckout(retitle), [pin]);
  expect(changed).toMatchObject({
    pin: { tag: "untagged" },
    doubt: "opentelemetry_configuration.json differs from that of v1.0.0",
  });
  expect(read(smallCheckout(retitle), [changed.pin]).pin.tag).toBe("untagged");
});

test("generate warns about a folder that only has the pinned release's name", async () => {
  const warnings = [];
  // The folder has a pin of its own, since the checkout's may be untagged.
  const out = scratch();
  await generate({ config: smallCheckout(), out });
  const { reports } = await generate({
    config: smallCheckout(retitle),
    out,
    onWarning: (text) => warnings.push(text),
  });
  expect([reports[0].to, warnings]).toEqual(["untagged", [expect.stringContaining("differs from that of v1.0.0")]]);
});

const schema = { openAPIV3Schema: { type: "object" } };
const names = { kind: "Instrumentation", listKind: "L", plural: "p", singular: "s" };
const versions = [{ name: "v1alpha1", schema }];

test.each([
  [
    "semconv",
    {
      "schemas/1.26.0": "file_format: 1.1.0\nschema_url: a/1.26.0\nversions: {1.26.0: }",
      "model/a.yaml": "groups: [{prefix: a}]",
    },
    "",
    "v1.26.0 is older than v1.29.0, the oldest supported",
  ],
  [
    "operator",
    { "v0.99.0/crd.yaml": JSON.stringify({ spec: { group: "g", scope: "s", names, versions } }) },
    "v0.99.0/crd.yaml",
    "v0.99.0 is older than v0.150.0, the oldest supported",
  ],
])("a release of %s that is too old is refused with the oldest that works", async (input, files, path, message) => {
  await expect(generate({ [input]: join(scratch(files), path), out: scratch() })).rejects.toThrow(message);
});
