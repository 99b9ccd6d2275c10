import { applyPatch, createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { unifiedDiff } from "../../repository/documents/line-diff.js";
import { cli, scratch } from "../support/cli.js";
import { alpha } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

test("a small diff is the library's", () => {
  const text = fc.array(fc.constantFrom("a\n", "a\n", "a\n", "a\n", "b\n", "c\r\n", "d"), { size: "+1" });
  const property = fc.property(text, text, (one, other) => {
    const [before, after] = [one.join(""), other.join("")];
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    expect(unifiedDiff("f", before, after)).toBe(
      createTwoFilesPatch("a/f", "b/f", before, after, undefined, undefined, options),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("in a file with thousands of changes, each unchanged line keeps its end, and the diff gives the written file", () => {
  const other = "apiVersion: opentelemetry.io/v1alpha1\r\nkind: Other\nspec:\r\n  propagators: []\r\n";
  const documents = Array.from({ length: 1000 }, (_none, index) => [
    stringify(alpha({ propagators: ["b3"] }, { name: `n${index}` })),
    other,
  ]);
  const before = documents.flat().join("---\n");
  const cwd = scratch({ "a.yaml": before });
  const run = (flag) => cli(["convert", "a.yaml", "--to", "v1beta1", flag], { cwd });
  const { stdout } = run("--diff");
  expect(run("--write").status).toBe(0);
  const after = snapshot(cwd)["a.yaml"];
  expect([after.split(other).length - 1, after.split("\r").length - 1]).toEqual([1000, 3000]);
  expect(applyPatch(before, stdout, { autoConvertLineEndings: false })).toBe(after);
  expect(stdout.match(/^-(?!--)/gm)).toHaveLength(3000);
});
