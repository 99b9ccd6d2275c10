import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FINDING_CODES } from "../../runtime/findings/finding.js";
import { lookupPages } from "../../scripts/manual/pages.js";
import { root, scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { blocks, brokenLinks, checkConsoleBlocks, markedBlocks, pagesIn } from "../support/docs.js";

const pages = pagesIn(root);
const read = (path) => readFileSync(join(root, path), "utf8");

// These download releases and need OpenSSL, so the upstream and cluster suites run them.
const elsewhere = ["docs/guides/bumps.md", "docs/reference/server.md"];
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

test("the tables of flags, findings and metrics are what npm run docs writes", async () => {
  for (const { path, text } of await lookupPages()) expect(read(path), path).toBe(text);
  const listed = read("docs/reference/findings.md").match(/(?<=^\| `)[a-z-]+/gm);
  expect(listed.sort()).toEqual(FINDING_CODES.toSorted());
});

test("a guide names only codes that exist", () => {
  const tables = ["troubleshooting", "upgrading"].map((name) => read(`docs/guides/${name}.md`).match(/^\|.*/gm));
  const named = tables.join().match(/(?<=`)(?!otel-)[a-z]+(?:-[a-z]+)+(?=`)/g);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((code) => !FINDING_CODES.includes(code))).toEqual([]);
});

test("the index leads to every page of the manual", () => {
  const index = read("docs/README.md");
  const others = pages.filter((page) => /^docs\/.*\//.test(page));
  expect(others.length).toBeGreaterThan(20);
  expect(others.filter((page) => !index.includes(`](${page.slice("docs/".length)})`))).toEqual([]);
});

test("the README and each guide have fewer than 1,000 words", () => {
  const short = pages.filter((page) => page === "README.md" || page.startsWith("docs/guides/"));
  expect(short.filter((page) => read(page).split(/\s+/).length >= 1000)).toEqual([]);
});
