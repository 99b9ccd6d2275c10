/**
 * One small comparison for each kind of change to a convention. What breaks follows the specification's
 * versioning-and-stability.md. A rename breaks too: telemetry-stability.md suspends relying on the schema for that.
 */
import { own } from "../../../helpers/data/data.js";
import {
  type AttributeFact,
  type EntityFact,
  LEVELS,
  type Level,
  type Lifecycle,
  type SignalFact,
} from "../../model/facts.js";
import type { ChangeKind } from "../change.js";

export interface Found {
  kind: ChangeKind;
  detail: string;
  breaking: boolean;
  /** The part that changed was not stable itself, although its owner may be. */
  unstable?: boolean;
  translatable?: boolean;
}

const found = (kind: ChangeKind, detail: string, breaking: boolean, more?: Partial<Found>): Found => ({
  kind,
  detail,
  breaking,
  ...more,
});

/** `translates` says whether the schema turns this into the thing with another name. */
export function compareLifecycles(before: Lifecycle, after: Lifecycle, translates: (name: string) => boolean): Found[] {
  const all: Found[] = [];
  const { renamedTo } = after;
  if (after.deprecated && (!before.deprecated || before.renamedTo !== renamedTo)) {
    const detail = renamedTo ? `is deprecated: renamed to ${renamedTo}` : "is deprecated";
    const isRename = renamedTo !== undefined && !before.deprecated;
    all.push(found("deprecated", detail, isRename, { translatable: isRename && translates(renamedTo) }));
  }
  if (before.stability !== after.stability)
    all.push(
      found("stability-changed", `${before.stability} became ${after.stability}`, before.stability === "stable"),
    );
  return all;
}

export const typeOf = ({ type, template }: AttributeFact): string => (template ? `template of ${type}` : type);

export function compareTypes(before: AttributeFact, after: AttributeFact): Found[] {
  return typeOf(before) === typeOf(after)
    ? []
    : [found("type-changed", `${typeOf(before)} became ${typeOf(after)}`, true)];
}

/** Each side has its values with their stability. New values are always allowed. */
export function compareMembers(before: Record<string, string>, after: Record<string, string>): Found[] {
  return Object.keys({ ...before, ...after }).flatMap((value) => {
    const [old, now] = [own(before, value), own(after, value)];
    if (old === undefined) return found("enum-value-added", `${value} was added`, false);
    if (now === undefined)
      return found("enum-value-removed", `${value} is no longer listed`, true, { unstable: !old.endsWith("stable") });
    if (old.endsWith("stable") && !now.endsWith("stable"))
      return found("stability-changed", `the value ${value} is no longer stable`, true);
    return now.startsWith("deprecated") && !old.startsWith("deprecated")
      ? found("deprecated", `the value ${value} is deprecated`, false)
      : [];
  });
}

export function compareEntities(
  before: EntityFact,
  after: EntityFact,
  rename: (name: string) => string,
  isStable: (name: string) => boolean,
): Found[] {
  const list = (names: string[]): string => names.toSorted().join(", ") || "nothing";
  const [old, now] = [before.identifying, after.identifying];
  const moved = [...old, ...now].filter((name) => old.includes(name) !== now.includes(name));
  // Any attribute that joins an identity changes it, but one that leaves may never have been promised.
  const more = {
    translatable: list(old.map(rename)) === list(now),
    unstable: moved.every((name) => old.includes(name) && !isStable(name)),
  };
  return moved.length === 0
    ? []
    : [found("identity-changed", `was identified by ${list(old)}, now by ${list(now)}`, old.length > 0, more)];
}

const FIELDS = [
  ["instrument", "instrument-changed"],
  ["unit", "unit-changed"],
  ["kind", "span-kind-changed"],
] as const;

export function compareSignalFields(before: SignalFact, after: SignalFact): Found[] {
  return FIELDS.flatMap(([field, kind]) =>
    before[field] === after[field]
      ? []
      : found(kind, `the ${field} ${before[field] ?? "none"} became ${after[field] ?? "none"}`, true),
  );
}

export interface AttributeContext {
  isMetric: boolean;
  isStable(name: string): boolean;
  /** The name that the registry or the schema gives an attribute now, and whether the schema does it. */
  successor(name: string): { name: string; translatable: boolean };
}

/** The promise covers the default configuration, so an opt-in attribute may come and go. */
export function compareSignalAttributes(before: SignalFact, after: SignalFact, context: AttributeContext): Found[] {
  const levels = (signal: SignalFact): Map<string, Level> =>
    new Map(LEVELS.flatMap((level) => (signal[level] ?? []).map((name) => [name, level] as const)));
  const [old, now] = [levels(before), levels(after)];
  const heirs = new Set<string>();
  const changed = [...old].flatMap(([name, was]): Found[] => {
    const [level, unstable, successor] = [now.get(name), !context.isStable(name), context.successor(name)];
    if (level === undefined && now.has(successor.name)) {
      heirs.add(successor.name);
      const detail = `its attribute ${name} became ${successor.name}`;
      return [found("renamed", detail, was !== "opt_in", { unstable, translatable: successor.translatable })];
    }
    if (level === undefined)
      return [found("attribute-removed", `no longer has ${name}, which was ${was}`, was !== "opt_in", { unstable })];
    const breaks = was === "required" || level === "opt_in" || (was === "opt_in" && context.isMetric);
    const isLate = before.sampling?.includes(name) && !after.sampling?.includes(name);
    return [
      ...(level === was
        ? []
        : [found("requirement-changed", `${name} was ${was}, and is ${level}`, breaks, { unstable })]),
      ...(isLate ? [found("requirement-changed", `${name} is no longer there for sampling`, true, { unstable })] : []),
    ];
  });
  const added = [...now]
    .filter(([name]) => !old.has(name) && !heirs.has(name))
    .map(([name, level]) => {
      const splits = context.isMetric && level !== "opt_in";
      const detail = `now has ${name}, which is ${level}${splits ? " and can split its series" : ""}`;
      return found("attribute-added", detail, splits, { unstable: !context.isStable(name) });
    });
  return [...changed, ...added];
}
