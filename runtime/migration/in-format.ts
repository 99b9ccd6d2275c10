/** Writes a valid config in another stable format, older or newer, if it means exactly the same there. */

import type { Format } from "../../generated/formats.js";
import { stringifyJson } from "../../generated/json.js";
import { type MigrationStep, migrations } from "../../generated/migrations.js";
import { FILE_FORMAT } from "../../generated/shapes.js";
import { isRecord, isSameData, own, valueAt } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { compareVersions } from "../../helpers/versions/version.js";
import { collect } from "../findings/finding.js";
import { checkConfigStructure } from "../schema-errors/schema-errors.js";
import { mapLeaves, rootField, walkFields } from "../sdk-config/fields.js";
import { formatOf, statedFormat } from "../sdk-config/formats.js";
import type { Run } from "./steps.js";
import { applyStep } from "./steps.js";

export function inFormat(config: unknown, format: Format): { config: unknown; moves: Move[] } | undefined {
  const [stated, to] = [statedFormat(valueAt(config, ["file_format"])), format.fileFormat];
  if (!isRecord(config) || stated === undefined) return undefined;
  // A release after the pin can have changed only what is experimental.
  const isNewer = compareVersions(stated, FILE_FORMAT) > 0;
  if (isNewer && /\/(?:development|alpha|beta)"/.test(stringifyJson(config))) return undefined;
  const from = isNewer ? FILE_FORMAT : stated;

  const there = carry(config, from, to);
  if (!there || collect((report) => checkConfigStructure(there.config, format, report)).length > 0) return undefined;
  const back = carry(there.config, to, from)?.config;
  const isExact = isSameData({ ...back, file_format: to }, { ...copyOf(config), file_format: to });
  // A component that one of the two formats lacks would pass there as a plugin.
  return isExact && pluginsIn(config, formatOf(config)) === pluginsIn(there.config, format) ? there : undefined;
}

const copyOf = (config: unknown): Run["config"] => mapLeaves(rootField(config), ({ value }) => value) as Run["config"];

function carry(config: unknown, from: string, to: string): Pick<Run, "config" | "moves"> | undefined {
  const stepsBetween = (low: string, high: string): MigrationStep[] =>
    migrations.flatMap((one) =>
      compareVersions(low, one.to) < 0 && compareVersions(one.to, high) <= 0 ? one.steps : [],
    );
  const steps = [...stepsBetween(from, to), ...stepsBetween(to, from).flatMap(inverseOf).reverse()];
  const result = { config: { ...copyOf(config), file_format: to }, moves: [] };
  const objections = collect((report) => {
    for (const step of steps) applyStep(step, { ...result, report });
  });
  return objections.length === 0 ? result : undefined;
}

/** Other kinds of step have none. A config that needs one then fails the check of its structure. */
function inverseOf(step: MigrationStep): MigrationStep[] {
  if (step.do === "move" && !step.to.includes(".")) return [{ ...step, from: step.to, to: step.from }];
  if (step.do !== "respell") return [];
  return [{ ...step, values: Object.fromEntries(Object.entries(step.values).map(([old, now]) => [now, old])) }];
}

function pluginsIn(config: unknown, format: Format): number {
  let count = 0;
  walkFields(rootField(config, "DeclarativeConfig", format), ({ parent, path }) => {
    const isPlugin = parent?.shape.additional !== undefined && !own(parent.shape.properties, String(path.at(-1)));
    count += Number(isPlugin);
    return !isPlugin;
  });
  return count;
}
