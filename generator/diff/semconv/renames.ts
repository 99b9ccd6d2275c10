/** What the telemetry schema does between two releases. */

import { own } from "../../../helpers/data/data.js";
import type { Rename, Section } from "../../../helpers/telemetry-schema/schema.js";
import { compareVersions } from "../../../helpers/versions/version.js";
import type { SemconvFacts } from "../../model/facts.js";

/** The name that the schema gives something. With `where`, only the changes that reach that place count. */
export type Renamer = (kind: Rename["kind"], name: string, where?: { section: Section; metric?: string }) => string;

export function renamerBetween(before: SemconvFacts, after: SemconvFacts): Renamer {
  const [from = "0.0", to = "0.0"] = [before.versions.at(-1), after.versions.at(-1)];
  const isUp = compareVersions(from, to) <= 0;
  const [low, changes] = isUp ? [from, after.changes] : [to, before.changes.toReversed()];
  const steps = changes.flatMap((change) => {
    if (change.kind === "split" || compareVersions(change.version, low) <= 0) return [];
    return isUp
      ? change
      : { ...change, names: Object.fromEntries(Object.entries(change.names).map(([old, now]) => [now, old])) };
  });
  return (kind, name, where) =>
    steps.reduce((current, step) => {
      const isHere =
        !where ||
        ([where.section, "all"].includes(step.section) && (step.metrics?.includes(where.metric ?? "") ?? true));
      return (step.kind === kind && isHere && own(step.names, current)) || current;
    }, name);
}
