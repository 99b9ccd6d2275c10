// The forbidden imports are those of the design's table.
import { expect, test } from "vitest";
import { importProblem } from "../../scripts/layers.js";

test.each([
  ["generator/emit/a.ts", "generator/model/b.js", true],
  ["generator/emit/crd/a.ts", "generator/emit/b.js", true],
  ["generator/emit/a.ts", "generator/import/b.js", false],
  ["generator/model/a.ts", "generator/import/b.js", false],
  ["generator/model/a.ts", "generator/generate.js", false],
  ["generator/generate.ts", "generated/config.js", false],
  ["runtime/container-plan/a.ts", "runtime/validation/b.js", true],
  ["runtime/validation/a.ts", "runtime/container-plan/b.js", false],
  ["runtime/validation/a.ts", "helpers/files/files.js", false],
  ["runtime/validation/a.ts", "node:fs", false],
  ["runtime/novelty/a.ts", "yaml", false],
  ["server/a.ts", "cli/io/b.js", false],
  ["cli/commands/a.ts", "@kubernetes/client-node", false],
])("%s importing %s is allowed: %s", (file, target, isAllowed) => {
  expect(importProblem(file, target, !target.endsWith(".js")) === undefined).toBe(isAllowed);
});
