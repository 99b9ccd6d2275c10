/** Works out from the earlier formats which old names the CRD keeps, and which migration steps need no person. */

import { compact } from "../../helpers/data/data.js";
import type { EarlierFormat, FormerName } from "../model/earlier.js";
import type { Migration } from "../model/migrations.js";
import type { Model } from "../model/model.js";
import { CONFIG_ROOT } from "../model/names.js";
import type { Shape } from "../model/shape.js";
import type { Meeting } from "./meetings.js";
import { meetings, reachedFrom } from "./meetings.js";
import { namesIn, promotionsAt } from "./promotions.js";

type Step = Migration["steps"][number];

export function withSuccession(model: Model): Model {
  const { formats } = model.history;
  const meet = (before: EarlierFormat, after: EarlierFormat): Meeting[] =>
    meetings({ root: CONFIG_ROOT, types: before.types }, { root: CONFIG_ROOT, types: after.types });
  const former = new Map<Shape, FormerName[]>();
  const derived: Migration[] = [];
  for (const [index, format] of formats.entries()) {
    const [withPin, next] = [meet(format, model.config), formats[index + 1]];
    for (const [shape, name] of formerNames(withPin[0] as Meeting, format.fileFormat))
      former.set(shape, [...(former.get(shape) ?? []).filter((other) => other.name !== name.name), name]);
    const steps = stepsBetween((next ? meet(format, next) : withPin)[0] as Meeting);
    if (steps.length > 0) derived.push({ to: (next ?? model.config).fileFormat, steps });
  }
  return { ...model, history: { formats, former, derived } };
}

const goneAt = ({ before, after }: Meeting): string[] =>
  before.type === after.type ? namesIn(before).filter((name) => !namesIn(after).includes(name)) : [];

function formerNames(root: Meeting, until: string): [Shape, FormerName][] {
  // What stands below an old key is kept with that key.
  const underSameKeys = new Set([root]);
  for (const meeting of underSameKeys)
    for (const [key, inner] of meeting.below) if (!goneAt(meeting).includes(String(key))) underSameKeys.add(inner);
  return [...reachedFrom(root)].flatMap((meeting) =>
    goneAt(meeting).flatMap((name): [Shape, FormerName][] => {
      const successor = promotionsAt(meeting).get(name);
      return successor || underSameKeys.has(meeting) ? [[meeting.after, compact({ name, until, successor })]] : [];
    }),
  );
}

const NO_STEP = "this key has left the schema or changed its meaning, and no migration step says what to write instead";

/** The deepest first, so that each step finds the old spelling on its way. */
function stepsBetween(root: Meeting): Step[] {
  const steps = [...reachedFrom(root)].flatMap((meeting) => {
    const [gone, { after }] = [goneAt(meeting), meeting];
    if (gone.length === 0) return [];
    const promotions = promotionsAt(meeting);
    return patternsTo(meeting, root).flatMap((pattern): [number, Step][] => {
      const at = [pattern.join(".")];
      if (after.type !== "object")
        return promotions.size > 0
          ? [[pattern.length, { do: "respell", at, values: Object.fromEntries(promotions) }]]
          : [];
      return gone.flatMap((from): [number, Step][] => {
        const to = promotions.get(from);
        if (to) return [[pattern.length, { do: "move", at, from, to }]];
        // Where the schema takes any key, the old one would pass as a plugin's.
        const report = { do: "report", at: [[...pattern, from].join(".")], reason: NO_STEP };
        return after.additional ? [[pattern.length, report]] : [];
      });
    });
  });
  return steps.sort(([a], [b]) => b - a).map(([, step]) => step);
}

/** Every way to a place, as `at` has it in `schemas/migrations.yaml`. `**` stands for what is below a recursive type. */
function patternsTo(goal: Meeting, from: Meeting): string[][] {
  const reached = reachedFrom(from);
  if (!reached.has(goal)) return [];
  if ([...reached].some(({ below }) => [...below.values()].includes(from))) {
    if (goal.after.type === "object") return [["**"]];
    // A value has no keys to know it by, so the key that holds it stays in the pattern.
    const keysTo = (inner: Meeting): string[][] =>
      [...reached].flatMap((outer) =>
        [...outer.below].flatMap(([key, one]) =>
          one !== inner ? [] : key === 0 ? keysTo(outer).map((keys) => [...keys, "*"]) : [[String(key)]],
        ),
      );
    return keysTo(goal).map((keys) => ["**", ...keys]);
  }
  if (from === goal) return [[]];
  return [...from.below].flatMap(([key, inner]) =>
    patternsTo(goal, inner).map((rest) => [key === 0 ? "*" : String(key), ...rest]),
  );
}
