/** The changes between two versions of a telemetry schema, turned to face the direction of travel. */
import type { Rename, SchemaChange, Section, Split, TelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { compareVersions } from "../../helpers/versions/version.js";

/** What is being translated, for the filters of a change. */
export interface Subject {
  section: Exclude<Section, "all">;
  span?: string;
  event?: string;
  metric?: string;
}

export interface RenameStep {
  change: SchemaChange & Rename;
  up: boolean;
  /** The name before this step to the name after it. */
  names: ReadonlyMap<string, string>;
  /** For each new name, every old name that leads to it, in this change or an earlier one. */
  origins: ReadonlyMap<string, readonly { name: string; change: Rename & SchemaChange }[]>;
}

export type Step = RenameStep | { change: SchemaChange & Split; up: boolean; names?: never };

export function versionOfUrl(url: string, { family, versions }: TelemetrySchema): string | undefined {
  const version = url.slice(family.length + 1);
  return url.startsWith(`${family}/`) && versions.includes(version) ? version : undefined;
}

export function appliesTo(
  change: SchemaChange & Rename,
  { section, span = "", event = "", metric = "" }: Subject,
): boolean {
  if (change.section !== "all" && change.section !== section) return false;
  return (
    (change.spans?.includes(span) ?? true) &&
    (change.events?.includes(event) ?? true) &&
    (change.metrics?.includes(metric) ?? true)
  );
}

const cache = new WeakMap<TelemetrySchema, Map<string, Step[]>>();

export function stepsBetween(schema: TelemetrySchema, from: string, to: string): Step[] {
  const known = cache.get(schema) ?? new Map<string, Step[]>();
  const steps = known.get(`${from} ${to}`) ?? buildSteps(schema, from, to);
  cache.set(schema, known.set(`${from} ${to}`, steps));
  return steps;
}

function buildSteps({ changes }: TelemetrySchema, from: string, to: string): Step[] {
  const up = compareVersions(from, to) < 0;
  const [low, high] = up ? [from, to] : [to, from];
  const history = new Map<string, { name: string; change: Rename & SchemaChange }[]>();
  const steps = changes.flatMap((change): Step[] => {
    const inRange = compareVersions(low, change.version) < 0 && compareVersions(change.version, high) <= 0;
    if (change.kind === "split") return inRange ? [{ change, up }] : [];
    const pairs = Object.entries(change.names).filter(([old, now]) => old !== now);
    const key = (name: string): string => `${change.kind} ${name}`;
    // A name that is renamed everywhere is free again, and what once led to it no longer matters.
    const unfiltered = !change.spans && !change.events && !change.metrics;
    for (const [old] of unfiltered ? pairs : []) {
      history.set(
        key(old),
        history
          .get(key(old))
          ?.filter((origin) => change.section !== "all" && origin.change.section !== change.section) ?? [],
      );
    }
    for (const [name, now] of pairs) history.set(key(now), [...(history.get(key(now)) ?? []), { name, change }]);
    const origins = new Map(pairs.map(([, now]) => [now, history.get(key(now)) ?? []]));
    return inRange ? [{ change, up, names: new Map(up ? pairs : pairs.map(([old, now]) => [now, old])), origins }] : [];
  });
  return up ? steps : steps.reverse();
}
