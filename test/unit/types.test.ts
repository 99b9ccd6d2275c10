// Each line marked @ts-expect-error must fail to compile, and every other line must compile.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";
import { compile } from "../support/compile.js";

test("right configs compile and wrong ones do not", () => {
  expect(compile([join(root, "test/unit/fixtures/types.ts")])).toEqual({ status: 0, stdout: "" });
});

test("no type has a numbered twin, and experimental parts are tagged", () => {
  const source = readFileSync(join(root, "generated/config.ts"), "utf8");
  const names = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  expect(names).toContain("OtlpHttpExporter");
  expect(names.filter((name) => /\d$/.test(name))).toEqual([]);
  expect(
    source.match(
      /(?<!@experimental\s*\*\/\s*)(?:export (?:type|interface) Experimental(?!\w*Components)\w+|"\w+\/development"\??:)/g,
    ),
  ).toBeNull();
});
