/** Runs every check on one config, with regard to its `file_format`. */

import type { Path } from "../../helpers/data/data.js";
import { isRecord, valueAt, withValueAt } from "../../helpers/data/data.js";
import { traceMoves } from "../../helpers/data/moves.js";
import type { FindingCode } from "../findings/finding.js";
import { collect, type Finding, finding, isError, type Report, relocate } from "../findings/finding.js";
import { type MigrationResult, migrateConfig } from "../migration/migrate.js";
import { bumpHint, checkFileFormat, isOlderFormat, migrateHint } from "../schema-errors/file-format.js";
import { checkConfigStructure } from "../schema-errors/schema-errors.js";
import { rootField } from "../sdk-config/fields.js";
import { formatOf, PINNED } from "../sdk-config/formats.js";
import { checkAgents } from "./agent-checks.js";
import { type ConfigContext, checkConfigContent } from "./config-content.js";
import { checkLanguageSupport } from "./language-support.js";
import { checkProviders } from "./mistakes.js";

export function checkConfig(config: unknown, context: ConfigContext, report: Report): void {
  const stated = valueAt(config, ["file_format"]);
  const isEarlier = formatOf(config) !== PINNED;
  const migration = isEarlier || isOlderFormat(stated) ? migrateConfig(config) : undefined;
  const migrates = !migration?.findings.some(isError);
  const hint = migrateHint(migrates);
  const ofFormat = isRecord(config) ? collect((inner) => checkFileFormat(stated, hint, inner)) : [];
  const judge = (): Finding[] => {
    const found = findings(config, context);
    if (!migration) return context.isStored ? found.map(excusedBy(stated)) : withHint(found, bumpHint(stated));
    if (isEarlier && !found.some(isError)) return [...outdated(config, migration, hint), ...found];
    if (isEarlier && !migrates) return found;
    return olderFindings(found, migration, context, ofFormat.some(isError) ? undefined : hint);
  };
  const found = [...ofFormat, ...judge()];
  const ofAgents = collect((add) => {
    // What an agent does with a config that it will never get, or that turns it off, is of no interest.
    if (found.some(isError) || valueAt(config, ["disabled"]) === true) return;
    if (context.isInObject && isRecord(config)) checkProviders(config, add);
    const isSettled = checkAgents(config, context, found, add);
    if (context.language !== undefined) checkLanguageSupport(rootField(config), context.language, isSettled, add);
  });
  for (const { code, segments, message } of [...found, ...ofAgents]) report(code, segments, message);
}

/** For a config that is valid in its earlier format: a warning at the first thing that the pinned one has changed. */
function outdated(config: unknown, migration: MigrationResult, hint: string): Finding[] {
  const stated = valueAt(config, ["file_format"]);
  const path =
    firstDifference(config, withValueAt(migration.config, ["file_format"], stated)) ??
    migration.findings.find(isError)?.segments;
  const message = `"${stated}" has this, so it stays valid, but the pinned schema has changed it; ${hint}`;
  return path ? [finding("file-format-older", path, message)] : [];
}

/** The first place at which `other` lacks what `value` has. */
function firstDifference(value: unknown, other: unknown): Path | undefined {
  if (typeof value !== "object" || value === null || other === undefined) return value === other ? undefined : [];
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const rest = firstDifference(valueAt(value, [key]), valueAt(other, [key]));
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** What a later minor release may allow. It may retype only what is experimental. */
const LOOSENED: readonly FindingCode[] = ["unknown-field", "invalid-value", "out-of-range", "missing-field"];

/** A newer admission webhook may have let the config in. Its pods must not lose their agent while we are behind. */
function excusedBy(stated: unknown): (found: Finding) => Finding {
  const isNewer = bumpHint(stated) !== undefined;
  return (found) => {
    const { code, segments, message } = found;
    const isRetyped = code === "wrong-type" && segments.some((key) => String(key).includes("/"));
    return isNewer && (isRetyped || LOOSENED.includes(code))
      ? finding(
          "file-format-newer",
          segments,
          `this is passed on unchecked, since "${stated}" may allow it: ${message}`,
        )
      : found;
  };
}

/** A refusal lists only errors, so the first that a newer format can explain carries the hint. */
function withHint(found: Finding[], hint: string | undefined): Finding[] {
  const first = hint && found.find(({ code }) => code === "wrong-type" || LOOSENED.includes(code));
  return first ? found.with(found.indexOf(first), { ...first, message: `${first.message} (${hint})` }) : found;
}

function findings(config: unknown, context: ConfigContext, format = formatOf(config)): Finding[] {
  const found = collect((report) => {
    checkConfigStructure(config, format, report);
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
  asWritten: readonly Finding[],
  { config: migrated, moves }: MigrationResult,
  context: ConfigContext,
  hint: string | undefined,
): Finding[] {
  const remaining = relocate(findings(migrated, context, PINNED), traceMoves(moves));
  if (hint === undefined) return remaining;
  const stillWrong = new Set(remaining.filter(isError).map(({ path }) => path));
  const repaired = asWritten.find((found) => isError(found) && !stillWrong.has(found.path));
  if (!repaired) return remaining;
  return [{ ...repaired, message: `${repaired.message} (the file_format is older; ${hint})` }, ...remaining];
}
