import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { blocks, brokenLinks, checkConsoleBlocks, markedBlocks } from "../support/docs.js";

const pages = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
const read = (path) => readFileSync(join(root, path), "utf8");

// These download releases and need OpenSSL, so the upstream and cluster suites run them.
const elsewhere = ["docs/bumps.md", "docs/serve.md"];
test.each(pages.filter((page) => !elsewhere.includes(page) && blocks(page, "console").length > 0))(
  "the commands of %s print what it shows",
  (page) => checkConsoleBlocks(page),
);

test("the TypeScript examples compile under strict and their assertions hold", () => {
  const files = Object.fromEntries(
    pages.flatMap((page) => blocks(page, "ts")).map((code, index) => [`example-${index}.mts`, code]),
  );
  const folder = scratch(files);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/otel-crdgen"), "junction");
  expect(Object.keys(files).length).toBeGreaterThan(3);
  expect(
    compile(Object.keys(files), ["--types", "node", "--typeRoots", join(root, "node_modules/@types")], folder),
  ).toEqual({ status: 0, stdout: "" });
  for (const name of Object.keys(files)) {
    expect(
      spawnSync(process.execPath, [name.replace(".mts", ".mjs")], { cwd: folder, encoding: "utf8" }),
    ).toMatchObject({ status: 0, stderr: "" });
  }
});

test("an excerpt is in the file that it names", () => {
  const unindented = (text) => text.replace(/^ +/gm, "");
  const excerpts = pages.flatMap((page) => markedBlocks(page, "from")).filter(({ value }) => value !== "upstream");
  expect(excerpts.length).toBeGreaterThan(2);
  expect(excerpts.filter(({ value, code }) => !unindented(read(value)).includes(unindented(code)))).toEqual([]);
});

test("every link leads somewhere", () => {
  expect(brokenLinks(root)).toEqual([]);
});

test("every finding's code is explained", () => {
  const codes = [...read("runtime/findings/finding.ts").matchAll(/^ {2}"?([a-z-]+)"?: "(?:error|warning)",/gm)].map(
    ([, code]) => code,
  );
  expect(codes.length).toBeGreaterThan(30);
  expect(codes.filter((code) => !read("docs/validation.md").includes(`\`${code}\``))).toEqual([]);
});
