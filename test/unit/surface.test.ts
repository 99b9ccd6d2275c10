import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, root } from "../support/cli.js";
import { surfaceOf } from "../support/surface.js";

test("no export, flag or finding code of the committed list is gone, and none is missing from it", () => {
  const listed = readFileSync(join(root, "test/unit/fixtures/surface.txt"), "utf8").trim().split("\n");
  const present = surfaceOf(root, (args) => cli([...args, "--help"]).stdout);
  expect(
    listed.filter((line) => !present.includes(line)),
    "Released programs rely on these",
  ).toEqual([]);
  // A bump adds types, and must need no edits by hand.
  const generated =
    readFileSync(join(root, "generated/config.ts"), "utf8") +
    readFileSync(join(root, "generated/instrumentation.ts"), "utf8");
  const isGenerated = (line) =>
    line.startsWith("export . ") && new RegExp(`^export \\w+ ${line.slice(9)}\\b`, "m").test(generated);
  expect(
    present.filter((line) => !listed.includes(line) && !isGenerated(line)),
    "See test/support/surface.js",
  ).toEqual([]);
});

test.each(["runtime", "runtime/semconv", "runtime/webhook", "generator"])(
  "the built %s exports every value that its source does",
  async (folder) => {
    const [source, built] = await Promise.all(
      [`${folder}/index.ts`, `dist/${folder}/index.js`].map((path) => import(join(root, path))),
    );
    expect(Object.keys(built).sort()).toEqual(Object.keys(source).sort());
  },
);
