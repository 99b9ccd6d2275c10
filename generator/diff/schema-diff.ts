/** The changes between two schemas, each with its impact and with what it does to stored objects. */

import { own } from "../../helpers/data/data.js";
import { formatFieldPath, isExperimentalName, shortestPaths, stablePaths } from "../model/walk.js";
import { type Change, impactOf, NOTHING_STORED } from "./change.js";
import type { Difference } from "./comparisons.js";
import type { Meeting, Schema } from "./meetings.js";
import { isStable, meetings } from "./meetings.js";
import { differencesBeside, promotionsAt } from "./promotions.js";

/** What the CRD keeps although upstream has dropped it. */
export interface Keeping {
  /** `Type.property` entries, in both channels. */
  retained?: readonly string[];
  /** Every key and enum value of the old schema, in the standard channel. */
  keepsEarlier?: boolean;
}

export function diffSchemas(before: Schema, after: Schema, keeping: Keeping = {}): Change[] {
  const changes = meetings(before, after).flatMap((meeting) => {
    const promotions = promotionsAt(meeting);
    const promoted = [...promotions].map(([old, now]) => promotion(meeting, old, now));
    return [...renaming(meeting), ...promoted, ...differencesBeside(meeting, promotions)].map((difference) =>
      classify(difference, meeting, keeping),
    );
  });
  return [...changes, ...namedTypeChanges(before, after)];
}

function promotion({ before }: Meeting, old: string, now: string): Difference {
  const isKey = before.type === "object";
  const detail = `${isKey ? "" : `${old} `}became ${now}; migrate renames it, and the CRD keeps the old name`;
  return { kind: "stability-changed", detail, breaking: false, fate: "kept", [isKey ? "property" : "value"]: old };
}

/** No config notices the name of a type, but code that imports it does, and upstream guarantees it. */
function renaming({ newName }: Meeting): Difference[] {
  return newName === undefined
    ? []
    : [{ kind: "type-renamed", detail: `the type here is now ${newName}`, breaking: true, fate: "kept" }];
}

function classify(difference: Difference, meeting: Meeting, { retained = [], keepsEarlier }: Keeping): Change {
  const { kind, detail, breaking, property, value } = difference;
  const subject = property === undefined ? meeting.subject : `${meeting.subject}.${property}`;
  const paths = meeting.paths.map((path) => (property === undefined ? path : [...path, property]));
  // A requirement binds whoever writes the parent, even if the required property is experimental.
  const affected = kind === "newly-required" ? meeting.paths : paths;
  const fate = kind === "property-removed" && retained.includes(subject) ? "kept" : difference.fate;
  const isKept = keepsEarlier && (kind === "property-removed" || kind === "enum-value-removed");
  return {
    kind,
    impact: impactOf(breaking, affected.some(isStable) && !isExperimentalName(value ?? "")),
    subject,
    detail,
    paths: paths.map((path) => formatFieldPath(path) || "(top level)"),
    // The standard channel does not look below an experimental property.
    stored: { standard: meeting.paths.some(isStable) && !isKept ? fate : "kept", experimental: fate },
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
