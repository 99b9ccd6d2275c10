/** What became of an attribute or metric name. */
import { type AttributeDefinition, attributes, type Lifecycle, metrics } from "../../generated/semconv/registry.js";
import { telemetrySchema } from "../../generated/semconv/schema.js";
import { append, own } from "../../helpers/data/data.js";
import type { Rename, TelemetrySchema } from "../../helpers/telemetry-schema/schema.js";

export const pinnedSchema: TelemetrySchema = telemetrySchema;

export interface Obsolete {
  /** The name to use today, if there is one. */
  replacement: string | undefined;
  /** The version that renamed it, if the telemetry schema records that. */
  since: string | undefined;
}

const TEMPLATES = Object.keys(attributes).filter((name) => attributes[name]?.template);

/** The name under which the registry has a key: the key itself, or the template that it extends, such as `k8s.pod.label`. */
function registryName(key: string): string {
  return own(attributes, key) ? key : (TEMPLATES.find((template) => key.startsWith(`${template}.`)) ?? key);
}

export function attributeDefinition(key: string): AttributeDefinition | undefined {
  return own(attributes, registryName(key));
}

/** Each old name's renames, oldest first. One that holds only for certain metrics or spans says nothing about a name. */
function renamesOf(kind: Rename["kind"]): Map<string, { to: string; version: string }[]> {
  const renames = new Map<string, { to: string; version: string }[]>();
  for (const change of pinnedSchema.changes) {
    if (change.kind !== kind || change.metrics || change.spans || change.events) continue;
    for (const [from, to] of Object.entries(change.names)) {
      if (from !== to) append(renames, from, { to, version: change.version });
    }
  }
  return renames;
}

function lookUp(
  table: Readonly<Record<string, Lifecycle>>,
  kind: Rename["kind"],
): (name: string) => Obsolete | undefined {
  const renames = renamesOf(kind);
  const isCurrent = (name: string): boolean => own(table, name) !== undefined && !table[name]?.deprecated;
  return (name) => {
    const first = renames.get(name)?.[0];
    if (isCurrent(name) || (!first && !own(table, name))) return undefined;
    const seen = new Set([name]);
    let next = own(table, name)?.renamedTo ?? first?.to;
    let replacement: string | undefined;
    while (next !== undefined && !seen.has(next)) {
      replacement = next;
      seen.add(next);
      next = isCurrent(next) ? undefined : (own(table, next)?.renamedTo ?? renames.get(next)?.at(-1)?.to);
    }
    return { replacement, since: first?.version };
  };
}

const obsoleteExact = lookUp(attributes, "rename_attributes");

/** How an attribute name is out of date; `undefined` for a current one and for one that is not well known. */
export function obsoleteAttribute(name: string): Obsolete | undefined {
  const known = registryName(name);
  const found = obsoleteExact(known);
  return found?.replacement ? { ...found, replacement: found.replacement + name.slice(known.length) } : found;
}

export const obsoleteMetric: (name: string) => Obsolete | undefined = lookUp(metrics, "rename_metrics");
