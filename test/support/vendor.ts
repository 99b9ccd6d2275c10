import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { generate } from "../../generator/index.js";
import { root } from "./paths.js";

export const VENDOR = join(root, "test/unit/fixtures/vendor");

/** A folder that, for the tests of one file, holds what is generated with the tests' own vendor. */
export function withVendor(optionsFor) {
  const out = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  beforeAll(async () => {
    cpSync(VENDOR, out, { recursive: true });
    await generate({ out, ...optionsFor(out) });
  });
  afterAll(() => rmSync(out, { recursive: true }));
  const cases = () => JSON.parse(readFileSync(join(out, "test/golden/config.cases.json"), "utf8"));
  return { out, cases, ownCases: () => cases().filter(({ name }) => name.startsWith("Vendor")) };
}
