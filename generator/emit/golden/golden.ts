import { inlineJson } from "../../../helpers/data/json-line.js";
import type { Model } from "../../model/model.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import { configCases } from "./config-cases.js";
import { conversionPairs } from "./conversion-pairs.js";

/** The golden cases, one on each line, and the tests that run them. */
export function emitGolden(model: Model): OutputFile[] {
  const note = banner(model.origins.config, model.origins.operator);
  const suites = { config: configCases(model), conversion: conversionPairs(model) };
  return Object.entries(suites).flatMap(([name, cases]) => [
    { path: `test/golden/${name}.cases.json`, text: `[\n  ${cases.map(inlineJson).join(",\n  ")}\n]\n` },
    { path: `test/golden/${name}.test.ts`, text: renderTemplate(`golden/${name}.test.ts`, { banner: note }) },
  ]);
}
