import { migrations } from "../../generated/migrations.js";
import { FILE_FORMAT } from "../../generated/shapes.js";
import { formatPointer, isRecord, isSameData, valueAt } from "../../helpers/data/data.js";
import { type Move, traceMoves } from "../../helpers/data/moves.js";
import { compareVersions } from "../../helpers/versions/version.js";
import { collect, type Finding, finding, isError, type Report } from "../findings/finding.js";
import { show } from "../schema-errors/scalars.js";
import { checkConfigStructure } from "../schema-errors/schema-errors.js";
import { isChoice, mapLeaves, rootField } from "../sdk-config/fields.js";
import { IS_PIN_AMBIGUOUS, PINNED, statedFormat } from "../sdk-config/formats.js";
import { applyStep, type Run } from "./steps.js";

export interface MigrationResult {
  /** The config in the pinned format. What could not move is still there as it was. */
  config: unknown;
  /** An error for each value that could not move, and warnings, with their paths in the original. */
  findings: Finding[];
  moves: Move[];
}

/** Brings a config with an older `file_format` to the pinned one. The input is not changed. */
export function migrateConfig(original: unknown): MigrationResult {
  const stated = valueAt(original, ["file_format"]);
  const from = statedFormat(stated);
  if (!isRecord(original) || from === undefined || compareVersions(from, FILE_FORMAT) > 0) {
    const message = `expected a version up to "${FILE_FORMAT}", but found ${stated === undefined ? "none" : show(stated)}`;
    return { config: original, findings: [finding("cannot-migrate", ["file_format"], message)], moves: [] };
  }
  if (stated === FILE_FORMAT && !IS_PIN_AMBIGUOUS) return { config: original, findings: [], moves: [] };

  const result = migrate(original, from, false);
  if (!result.findings.some(isError)) return result;
  // People raise file_format without changing the rest.
  const lenient = migrate(original, from, true);
  return lenient.findings.some(isError) ? result : lenient;
}

function migrate(original: Record<string, unknown>, from: string, withEarlierSteps: boolean): MigrationResult {
  const moves: Move[] = [];
  const pathBefore = traceMoves(moves);
  const seen = new Map<string, Finding>();
  const report: Report = (code, path, message) => {
    const found = finding(code, pathBefore(path), message);
    // A value that could not move is reported once, however many later steps and checks trip over it.
    const key = `${isError(found)} ${formatPointer(found.segments)}`;
    if (!seen.has(key)) seen.set(key, found);
  };
  const copy = mapLeaves(rootField({ ...original, file_format: FILE_FORMAT }), ({ value }) => value);
  const run: Run = { config: copy as Run["config"], moves, report };
  for (const { to, steps } of migrations) {
    const isDue = compareVersions(from, to) < 0 || (IS_PIN_AMBIGUOUS && to === FILE_FORMAT);
    for (const step of steps) if (isDue || (withEarlierSteps && step.do !== "addPath")) applyStep(step, run);
  }

  const config = mapLeaves(
    rootField(run.config, "DeclarativeConfig", PINNED),
    ({ value, shape, declared, parent, path }) => {
      const optional = typeof path.at(-1) === "string" && !declared.required && parent && !isChoice(parent.shape);
      return value === null && optional && !shape.nullable && shape.type !== "any" ? undefined : value;
    },
  );
  const invalid = collect((inner) => checkConfigStructure(config, PINNED, inner));
  for (const { segments, message } of invalid)
    report("cannot-migrate", segments, `not valid in "${FILE_FORMAT}": ${message}`);
  return { config: isSameData(config, original) ? original : config, findings: [...seen.values()], moves };
}
