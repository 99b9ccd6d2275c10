/** Runs every check on one config, with regard to its `file_format`. */

import { isDeclarativeConfig } from "../../generated/validators.js";
import { isRecord, valueAt } from "../../helpers/data/data.js";
import { traceMoves } from "../../helpers/data/moves.js";
import { collect, type Finding, isError, type Report, relocate } from "../findings/finding.js";
import { type MigrationResult, migrateConfig } from "../migration/migrate.js";
import { bumpHint, checkFileFormat, isOlderFormat, migrateHint } from "../structure/file-format.js";
import { checkStructure } from "../structure/structure.js";
import { type ConfigContext, checkConfigContent } from "./config-content.js";

export function checkConfig(config: unknown, context: ConfigContext, report: Report): void {
  const format = valueAt(config, ["file_format"]);
  const migration = isOlderFormat(format) ? migrateConfig(config) : undefined;
  const hint = migrateHint(!migration?.findings.some(isError));
  const ofFormat = isRecord(config) ? collect((inner) => checkFileFormat(format, hint, inner)) : [];
  const others = migration
    ? olderFindings(config, migration, context, ofFormat.some(isError) ? undefined : hint)
    : withHint(findings(config, context), bumpHint(format));
  for (const { code, segments, message } of [...ofFormat, ...others]) report(code, segments, message);
}

/** A refusal lists only errors, so the first that a newer format can explain carries the hint. */
function withHint(found: Finding[], hint: string | undefined): Finding[] {
  const first =
    hint &&
    found.find(({ code }) => /^(?:unknown-field|invalid-value|wrong-type|out-of-range|missing-field)$/.test(code));
  return first ? found.with(found.indexOf(first), { ...first, message: `${first.message} (${hint})` }) : found;
}

function findings(config: unknown, context: ConfigContext): Finding[] {
  const found = collect((report) => {
    checkStructure(config, isDeclarativeConfig, "DeclarativeConfig", report);
    checkConfigContent(config, context, report);
    for (const checks of context.checks ?? []) checks.config?.(config, report);
  });
  return found.filter(({ segments }) => segments[0] !== "file_format");
}

/**
 * All that a migration repairs is one mistake, the old format. The rest is reported where it stands. `hint` is missing
 * if the format has an error of its own.
 */
function olderFindings(
  config: unknown,
  { config: migrated, moves }: MigrationResult,
  context: ConfigContext,
  hint: string | undefined,
): Finding[] {
  const remaining = relocate(findings(migrated, context), traceMoves(moves));
  if (hint === undefined) return remaining;
  const stillWrong = new Set(remaining.filter(isError).map(({ path }) => path));
  const repaired = findings(config, context).find((found) => isError(found) && !stillWrong.has(found.path));
  if (!repaired) return remaining;
  return [{ ...repaired, message: `${repaired.message} (the file_format is older; ${hint})` }, ...remaining];
}
