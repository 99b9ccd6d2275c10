/** Walks two schemas side by side, along the paths that users write. */

import { own, type Path } from "../../helpers/data/data.js";
import { baseName } from "../model/names.js";
import type { Shape, Types } from "../model/shape.js";
import {
  ANY_KEY,
  children,
  formatFieldPath,
  isExperimentalName,
  type Resolved,
  ref,
  resolve,
  shortestPaths,
  stablePaths,
} from "../model/walk.js";
import { type Change, impactOf, NOTHING_STORED } from "./change.js";
import { compareShapes, type Difference } from "./comparisons.js";

export interface Schema {
  root: string;
  types: Types;
}

/** Two shapes that stand in the same place, and the paths to that place in the old schema. */
interface Meeting {
  subject: string;
  /** The named type that now stands here, if the old schema had another one or none. */
  newName: string | undefined;
  before: Resolved;
  after: Resolved;
  paths: Path[];
}

/** Enough for every exporter of every signal. It also ends the walk through recursive types. */
const MAX_PATHS = 12;

const isStable = (path: Path): boolean => !path.some((step) => isExperimentalName(String(step)));

/** `retained` lists the `Type.property` entries that the CRD keeps although upstream dropped them. */
export function diffSchemas(before: Schema, after: Schema, retained: readonly string[] = []): Change[] {
  const changes = meetings(before, after).flatMap((meeting) =>
    [...renaming(meeting), ...compareShapes(meeting.before, meeting.after)].map((difference) =>
      classify(difference, meeting, retained),
    ),
  );
  return [...changes, ...namedTypeChanges(before, after)];
}

/** No config notices the name of a type, but code that imports it does, and upstream guarantees it. */
function renaming({ newName }: Meeting): Difference[] {
  return newName === undefined
    ? []
    : [{ kind: "type-renamed", detail: `the type here is now ${newName}`, breaking: true, fate: "kept" }];
}

function meetings(before: Schema, after: Schema): Meeting[] {
  const met = new Map<Resolved, Map<Resolved, Meeting>>();
  const walk = (name: string, counterpart: string, start: Path): void => {
    const queue: [Shape, Shape, string, Path, Resolved[]][] = [[ref(name), ref(counterpart), name, start, []]];
    for (const [oldUse, newUse, label, path, above] of queue) {
      const [old, now] = [resolve(oldUse, before.types), resolve(newUse, after.types)];
      const subject = oldUse.type === "ref" ? oldUse.name : label;
      const newName = newUse.type === "ref" && newUse.name !== subject ? newUse.name : undefined;
      const meeting = met.get(old)?.get(now) ?? { subject, newName, before: old, after: now, paths: [] };
      met.set(old, (met.get(old) ?? new Map()).set(now, meeting));
      const firstStable = isStable(path) && !meeting.paths.some(isStable);
      if (above.includes(old) || (meeting.paths.length >= MAX_PATHS && !firstStable)) continue;
      meeting.paths.push(path);
      for (const [[step], child] of children(old)) {
        const other = step === undefined ? undefined : counterpartOf(step, now);
        if (step === undefined || !other) continue;
        queue.push([child, other, formatFieldPath([subject, step]), [...path, step], [...above, old]]);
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

function classify(difference: Difference, meeting: Meeting, retained: readonly string[]): Change {
  const { kind, detail, breaking, property, value } = difference;
  const subject = property === undefined ? meeting.subject : `${meeting.subject}.${property}`;
  const paths = meeting.paths.map((path) => (property === undefined ? path : [...path, property]));
  // A requirement binds whoever writes the parent, even if the required property is experimental.
  const affected = kind === "newly-required" ? meeting.paths : paths;
  const fate = kind === "property-removed" && retained.includes(subject) ? "kept" : difference.fate;
  return {
    kind,
    impact: impactOf(breaking, affected.some(isStable) && !isExperimentalName(value ?? "")),
    subject,
    detail,
    paths: paths.map((path) => formatFieldPath(path) || "(top level)"),
    // The standard channel does not look below an experimental property.
    stored: { standard: meeting.paths.some(isStable) ? fate : "kept", experimental: fate },
  };
}

function namedTypeChanges(before: Schema, after: Schema): Change[] {
  const stable = stablePaths(before.root, before.types);
  const places = new Map([...shortestPaths(after.root, after.types), ...shortestPaths(before.root, before.types)]);
  return Object.keys({ ...before.types, ...after.types }).flatMap((subject): Change[] => {
    const [old, now] = [own(before.types, subject), own(after.types, subject)];
    const place = places.get(subject);
    const common = { subject, paths: place ? [formatFieldPath(place) || "(top level)"] : [], stored: NOTHING_STORED };
    if (!now)
      return [
        {
          kind: "type-removed",
          impact: impactOf(true, stable.has(subject)),
          detail: "the type was removed",
          ...common,
        },
      ];
    if (!old) return [{ kind: "type-added", impact: "compatible", detail: "the type was added", ...common }];
    return now.deprecated && !old.deprecated
      ? [{ kind: "deprecated", impact: "compatible", detail: "the type is deprecated", ...common }]
      : [];
  });
}
