/** Reads `schemas/migrations.yaml`, which explains each kind of step. */

import type { Cursor } from "../../helpers/data/cursor.js";
import { compareVersions, parseVersion } from "../../helpers/versions/version.js";
import { expandBraces } from "./names.js";

export interface Migration {
  /** The `file_format` that the steps lead to. */
  to: string;
  steps: ({ do: string; at: string[] } & Record<string, unknown>)[];
}

/** The keys that each kind of step needs, then those it may have. The generated table's type checks their values. */
const STEPS = {
  move: [
    ["from", "to"],
    ["invert", "ifPresent", "note"],
  ],
  select: [["from", "by", "cases"], []],
  combine: [["fields", "cases"], []],
  respell: [["values"], ["anyCase"]],
  key: [[], []],
  pairs: [[], ["typed"]],
  wrap: [["under"], []],
  addPath: [["path"], []],
  omitEmpty: [[], []],
  report: [["reason"], []],
} as const;

export function readMigrations(file: Cursor): Migration[] {
  const migrations = file.entries().map(([to, steps]) => {
    if (!parseVersion(to)) steps.fail("expected a file_format such as 1.0");
    return { to, steps: steps.items().map(readStep) };
  });
  return migrations.sort((a, b) => compareVersions(a.to, b.to));
}

function readStep(step: Cursor): Migration["steps"][number] {
  const kind = step.get("do").oneOf(...(Object.keys(STEPS) as (keyof typeof STEPS)[]));
  const [needed, optional] = STEPS[kind];
  step.only("do", "at", ...needed, ...optional);
  for (const key of needed) if (!step.get(key).present) step.get(key).fail("missing");
  return { ...step.map(({ value }) => value), do: kind, at: expandBraces(step.get("at").string()) };
}
