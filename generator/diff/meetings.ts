/** Walks two schemas side by side, along the paths that users write. */

import type { Path } from "../../helpers/data/data.js";
import { own } from "../../helpers/data/data.js";
import { baseName } from "../model/names.js";
import type { Shape, Types } from "../model/shape.js";
import type { Resolved } from "../model/walk.js";
import { ANY_KEY, children, formatFieldPath, isExperimentalName, ref, resolve, shortestPaths } from "../model/walk.js";

export interface Schema {
  root: string;
  types: Types;
}

/** Two shapes that stand in the same place, and the paths to that place in the old schema. */
export interface Meeting {
  subject: string;
  /** The named type that now stands here, if the old schema had another one or none. */
  newName: string | undefined;
  before: Resolved;
  after: Resolved;
  paths: Path[];
  /** By the old schema's key. */
  below: Map<Path[number], Meeting>;
}

/** Enough for every exporter of every signal. It also ends the walk through recursive types. */
const MAX_PATHS = 12;

export const isStable = (path: Path): boolean => !path.some((step) => isExperimentalName(String(step)));

/** The first is that of the two roots. */
export function meetings(before: Schema, after: Schema): Meeting[] {
  const met = new Map<Resolved, Map<Resolved, Meeting>>();
  const walk = (name: string, counterpart: string, start: Path): void => {
    const queue: [Shape, Shape, string, Path, Meeting[]][] = [[ref(name), ref(counterpart), name, start, []]];
    for (const [oldUse, newUse, label, path, above] of queue) {
      const [old, now] = [resolve(oldUse, before.types), resolve(newUse, after.types)];
      const subject = oldUse.type === "ref" ? oldUse.name : label;
      const newName = newUse.type === "ref" && newUse.name !== subject ? newUse.name : undefined;
      const meeting: Meeting = met.get(old)?.get(now) ?? {
        subject,
        newName,
        before: old,
        after: now,
        paths: [],
        below: new Map(),
      };
      met.set(old, (met.get(old) ?? new Map()).set(now, meeting));
      above.at(-1)?.below.set(path.at(-1) ?? "", meeting);
      const firstStable = isStable(path) && !meeting.paths.some(isStable);
      if (above.some((outer) => outer.before === old) || (meeting.paths.length >= MAX_PATHS && !firstStable)) continue;
      meeting.paths.push(path);
      for (const [[step], child] of children(old)) {
        const other = step === undefined ? undefined : counterpartOf(step, now);
        if (step === undefined || !other) continue;
        queue.push([child, other, formatFieldPath([subject, step]), [...path, step], [...above, meeting]]);
      }
    }
  };
  walk(before.root, after.root, []);
  // A type under a renamed property is not met on the way, but its name ties the two sides together.
  for (const [name, path] of shortestPaths(before.root, before.types)) {
    if (own(after.types, name) && !met.has(resolve(ref(name), before.types))) walk(name, name, path);
  }
  return [...met.values()].flatMap((byCounterpart) => [...byCounterpart.values()]);
}

/** A property is followed through a change of its stability suffix. */
function counterpartOf(step: string | number, shape: Resolved): Shape | undefined {
  if (typeof step === "number") return shape.type === "array" ? shape.items : undefined;
  if (shape.type !== "object") return undefined;
  if (step === ANY_KEY) return shape.additional;
  return (
    own(shape.properties, step) ??
    Object.entries(shape.properties).find(([name]) => baseName(name) === baseName(step))?.[1]
  );
}

/** A meeting and all below it, through the keys that `follow` allows. */
export function reachedFrom(start: Meeting, follow = (_key: string): boolean => true): Set<Meeting> {
  const reached = new Set([start]);
  for (const { below } of reached) for (const [key, inner] of below) if (follow(String(key))) reached.add(inner);
  return reached;
}
