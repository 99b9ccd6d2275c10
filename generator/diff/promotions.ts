/** Finds the keys and enum values that have only become more stable, such as `x/development` that is now `x`. */

import { baseName } from "../model/names.js";
import type { Resolved } from "../model/walk.js";
import { isExperimentalName } from "../model/walk.js";
import type { Difference } from "./comparisons.js";
import { compareShapes } from "./comparisons.js";
import type { Meeting } from "./meetings.js";
import { reachedFrom } from "./meetings.js";

/** The keys of an object, or the values of an enum. */
export function namesIn(shape: Resolved): string[] {
  return shape.type === "object" ? Object.keys(shape.properties) : shape.type === "string" ? (shape.enum ?? []) : [];
}

/** Each experimental name that is gone, with the new name that differs only in its suffix. */
function respelt({ before, after }: Meeting): Map<string, string> {
  const [old, now] = [namesIn(before), namesIn(after)];
  const pairs = old
    .filter((name) => isExperimentalName(name) && !now.includes(name))
    .map((name) => [name, now.find((other) => baseName(other) === baseName(name))]);
  return new Map(pairs.filter((pair): pair is [string, string] => pair[1] !== undefined));
}

/** The differences that remain once the old shape has the new names. */
export function differencesBeside({ before, after }: Meeting, renames: ReadonlyMap<string, string>): Difference[] {
  const rename = (name: string): string => renames.get(name) ?? name;
  if (before.type === "string") return compareShapes({ ...before, enum: before.enum?.map(rename) }, after);
  if (before.type !== "object") return compareShapes(before, after);
  // A format may have had both names, and it is the old one that is in question.
  const others = Object.entries(before.properties).filter(([key]) => ![...renames.values()].includes(key));
  const properties = Object.fromEntries(others.map(([key, shape]) => [rename(key), shape]));
  return compareShapes({ ...before, properties }, after);
}

/** The new name of each key or value under which all that was valid still is, and means the same. */
export function promotionsAt(meeting: Meeting): Map<string, string> {
  const renames = respelt(meeting);
  const breaksAt = (one: Meeting): Difference[] =>
    differencesBeside(one, respelt(one)).filter(({ breaking }) => breaking);
  const keepsMeaning = ([old, now]: [string, string]): boolean => {
    const inner = meeting.below.get(old);
    // An experimental name further down stands or falls by itself.
    const inside = inner ? [...reachedFrom(inner, (key) => !isExperimentalName(key))].flatMap(breaksAt) : [];
    return (
      inside.every(({ property, value }) => isExperimentalName(property ?? value ?? "")) &&
      !breaksAt(meeting).some(({ property }) => property === now)
    );
  };
  return new Map([...renames].filter(keepsMeaning));
}
