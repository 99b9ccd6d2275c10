// What `generate --package` and `--go` do to a folder. test/package installs the result, and test/cluster compiles the Go.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { cli, scratch } from "../support/cli.js";
import { smallCheckout, snapshot } from "../support/schemas.js";

test("a package stays one on the next bump, with its name and what the user has added", async () => {
  const out = scratch();
  const manifest = () => JSON.parse(readFileSync(join(out, "package.json"), "utf8"));
  await generate({ out, config: smallCheckout(), packageName: "@ours/schema" });
  writeFileSync(
    join(out, "package.json"),
    JSON.stringify({ ...manifest(), version: "7.0.0", license: "MIT" }, null, 2),
  );
  writeFileSync(join(out, "dist/chunks/old.js"), "");
  const config = smallCheckout(
    (schema) => Object.assign(schema.$defs.File.properties, { novelty: { type: "string" } }),
    "v1.2.0",
  );
  expect((await generate({ out, config })).stale).toEqual(["dist/chunks/old.js"]);
  expect(manifest()).toMatchObject({
    name: "@ours/schema",
    version: "7.0.0",
    license: "MIT",
    bin: { schema: expect.any(String) },
  });
  const run = (...args) =>
    cli(args, { program: join(out, manifest().bin.schema), input: 'file_format: "1.2"\nsink: {file: {novelty: a}}' });
  expect(run("validate", "-", "--strict").status).toBe(0);
  expect(run("--help").stdout).toMatch(/^Usage: schema (?![\s\S]*^ {2}(generate|diff))/m);
});

test.each([
  [{ "package.json": "{}" }, { package: true }, "package.json: otel-crdgen did not write this file"],
  [{ "api/config.go": "package v1beta1" }, { go: "api" }, "config.go: otel-crdgen did not write this file"],
  [{}, { packageName: "Two Words" }, "cannot be the name of an npm package"],
])("with %j, %j is refused and nothing is written", async (files, { go, ...options }, message) => {
  const out = scratch(files);
  await expect(generate({ out, config: smallCheckout(), go: go && join(out, go), ...options })).rejects.toThrow(
    message,
  );
  expect(snapshot(out)).toEqual(files);
});

test("--package needs --out", async () => {
  await expect(generate({ package: true })).rejects.toThrow("add --out DIR");
});

test("an output folder remembers its Go package, also after a move, until it is told to forget", async () => {
  const base = scratch();
  const [first, moved] = [join(base, "first"), join(base, "moved")];
  await generate({ out: join(first, "otel"), go: join(first, "api"), config: smallCheckout() });
  renameSync(first, moved);
  const [out, types] = [join(moved, "otel"), join(moved, "api/config.go")];
  const config = smallCheckout((schema) =>
    Object.assign(schema.$defs.File.properties, { novelty: { type: "string" } }),
  );
  await generate({ out, config });
  expect(readFileSync(types, "utf8")).toContain('json:"novelty');

  writeFileSync(types, readFileSync(types, "utf8").replace("novelty", "behind"));
  expect(await generate({ out, check: true })).toMatchObject({ outdated: [types] });
  expect(cli(["generate", "--out", out, "--no-go"]).stdout).toBe("wrote: schemas/sources.json\n");
  expect(await generate({ out, check: true })).toMatchObject({ outdated: [] });
});

test("the config alone replaces the whole Go package, under the name that the folder remembers", async () => {
  const out = scratch({ "api/mine.go": "package mine\n" });
  const go = join(out, "api");
  const files = () => Object.entries(snapshot(go)).map(([name, text]) => `${name} ${/^package (\w+)/m.exec(text)[1]}`);
  await generate({ out, go, config: smallCheckout() });
  expect(files()).toContain("register.go v1beta1");
  expect((await generate({ out, goPackage: "sdk", goConfigOnly: true })).stale).toContain(join(go, "register.go"));
  expect(await generate({ out, check: true })).toMatchObject({ outdated: [], stale: [] });
  expect(files().filter((file) => !file.endsWith(" sdk") || /^(?:spec|register|conversion)/.test(file))).toEqual([
    "mine.go mine",
  ]);
  await expect(generate({ out, goPackage: "my-config" })).rejects.toThrow(
    '"my-config" cannot be the name of a Go package',
  );
});
