// The forbidden imports are those of the design's table.
import { expect, test } from "vitest";
import { importProblem, placeProblem } from "../../scripts/layers.js";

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
  ["server/server.ts", "cli/io/b.js", false],
  ["repository/scan/a.ts", "runtime/validation/b.js", true],
  ["repository/scan/a.ts", "cli/io/b.js", false],
  ["repository/scan/a.ts", "server/cluster/b.js", false],
  ["repository/scan/a.ts", "commander", false],
  ["runtime/validation/a.ts", "repository/files/b.js", false],
  ["cli/commands/a.ts", "repository/validate.js", true],
  ["cli/commands/a.ts", "@kubernetes/client-node", false],
])("%s importing %s is allowed: %s", (file, target, isAllowed) => {
  expect(importProblem(file, target, !target.endsWith(".js")) === undefined).toBe(isAllowed);
});

test.each([
  ["generator/generate.ts", true],
  ["generator/emit/crd/a.ts", true],
  ["generator/loose.ts", false],
  ["runtime/novelty/a.ts", false],
  ["cli/repository/a.ts", false],
])("%s has a place: %s", (file, hasPlace) => {
  expect(placeProblem(file) === undefined).toBe(hasPlace);
});
