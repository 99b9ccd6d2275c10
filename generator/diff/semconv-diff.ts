import { own } from "../../text/data.js";
import type { AttributeFact, EntityFact, Lifecycle, Registry } from "../model/facts.js";
import { type Change, type ChangeKind, impactOf, NOTHING_STORED } from "./change.js";

type Found = [kind: ChangeKind, detail: string, breaking: boolean];

/** No convention is part of the CRD's schema, so a change here never touches a stored object. */
export function diffRegistries(before: Registry, after: Registry): Change[] {
  return [
    ...diffTable("attribute", before.attributes, after.attributes, compareAttributes),
    ...diffTable("metric", before.metrics, after.metrics, () => []),
    ...diffTable("entity", before.entities, after.entities, compareEntities),
  ];
}

function diffTable<T extends Lifecycle>(
  noun: "attribute" | "metric" | "entity",
  before: Record<string, T>,
  after: Record<string, T>,
  compare: (before: T, after: T) => Found[],
): Change[] {
  return Object.keys({ ...before, ...after })
    .sort()
    .flatMap((subject) => {
      const [old, now] = [own(before, subject), own(after, subject)];
      const presence: Found = now
        ? [`${noun}-added`, `the ${noun} was added`, false]
        : [`${noun}-removed`, `the ${noun} was removed`, true];
      const found = old && now ? [...compareLifecycles(old, now), ...compare(old, now)] : [presence];
      const stable = old?.stability === "stable";
      return found.map(([kind, detail, breaking]) => ({
        kind,
        impact: impactOf(breaking, stable),
        subject,
        detail,
        paths: [],
        stored: NOTHING_STORED,
      }));
    });
}

function compareLifecycles(before: Lifecycle, after: Lifecycle): Found[] {
  const found: Found[] = [];
  if (after.deprecated && (!before.deprecated || before.renamedTo !== after.renamedTo)) {
    found.push([
      "deprecated",
      after.renamedTo ? `is deprecated: renamed to ${after.renamedTo}` : "is deprecated",
      false,
    ]);
  }
  if (before.stability !== after.stability) {
    found.push(["stability-changed", `${before.stability} became ${after.stability}`, before.stability === "stable"]);
  }
  return found;
}

function compareAttributes(before: AttributeFact, after: AttributeFact): Found[] {
  const [old, now] = [before, after].map(({ type, template }) => (template ? `template of ${type}` : type));
  const [oldValues = [], values = []] = [before.values, after.values];
  return [
    ...(old === now ? [] : [["type-changed", `${old} became ${now}`, true] satisfies Found]),
    // These enums are open, so a value that is no longer listed stays valid.
    ...oldValues
      .filter((value) => !values.includes(value))
      .map((value): Found => ["enum-value-removed", `${value} is no longer listed`, false]),
    ...values
      .filter((value) => !oldValues.includes(value))
      .map((value): Found => ["enum-value-added", `${value} was added`, false]),
  ];
}

function compareEntities(before: EntityFact, after: EntityFact): Found[] {
  const [old, now] = [before, after].map(({ identifying }) => identifying.toSorted().join(", ") || "nothing");
  return old === now
    ? []
    : [["identity-changed", `was identified by ${old}, now by ${now}`, before.identifying.length > 0]];
}
