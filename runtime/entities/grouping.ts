/** Finds the entities in a resource's attributes, and makes entities fit one resource. */

import { entities as registry, templates } from "../../generated/semconv/entities.js";
import { append } from "../../helpers/data/data.js";
import { collect, type Finding } from "../findings/finding.js";
import { type Entity, entityProblem, mergeEntities } from "./entity.js";

export interface EntityGrouping<T> {
  entities: Entity<T>[];
  /** The types that have attributes here but no identity, with the keys that they lack. The registry gives some none. */
  unidentified: { type: string; missing: string[] }[];
  /** The attributes that belong to no entity. */
  unassigned: Record<string, T>;
  findings: Finding[];
}

/** The registry has no topology, so this is the project's own: from the telemetry's source outwards. */
const INNERMOST_FIRST = [
  "service.instance",
  "process",
  "faas",
  "container",
  "k8s.container",
  "k8s.pod",
  "k8s.persistentvolumeclaim",
  "k8s.persistentvolume",
  "k8s.replicaset",
  "k8s.job",
  "k8s.deployment",
  "k8s.statefulset",
  "k8s.daemonset",
  "k8s.cronjob",
  "service",
  "service.namespace",
  "k8s.namespace",
  "k8s.node",
  "host",
  "k8s.cluster",
  "cloud",
];

/** Types that are not listed come last, in the order in which they were given. */
function rank({ type }: Entity<unknown>): number {
  return INNERMOST_FIRST.includes(type) ? INNERMOST_FIRST.indexOf(type) : INNERMOST_FIRST.length;
}

/** Groups a resource's attributes into the registry's entities. One exists if all of its identifying keys are there. */
export function groupEntities<T>(attributes: Readonly<Record<string, T>>, schemaUrl?: string): EntityGrouping<T> {
  const keysByName = new Map<string, string[]>();
  for (const key of Object.keys(attributes))
    append(keysByName, templates.find((name) => key.startsWith(`${name}.`)) ?? key, key);
  const pick = (names: readonly string[]): Record<string, T> =>
    Object.fromEntries(names.flatMap((name) => keysByName.get(name) ?? []).map((key) => [key, attributes[key] as T]));

  const found: Entity<T>[] = [];
  const unidentified: EntityGrouping<T>["unidentified"] = [];
  for (const [type, { identifying, descriptive, deprecated }] of Object.entries(registry)) {
    if (deprecated || ![...identifying, ...descriptive].some((name) => keysByName.has(name))) continue;
    const missing = identifying.filter((name) => !keysByName.has(name));
    if (missing.length > 0 || identifying.length === 0) unidentified.push({ type, missing });
    else
      found.push({
        type,
        identifying: pick(identifying),
        descriptive: pick(descriptive),
        ...(schemaUrl && { schemaUrl }),
      });
  }
  const { entities, findings } = checkEntities(found);
  const owned = new Set(entities.flatMap((entity) => Object.keys({ ...entity.identifying, ...entity.descriptive })));
  const unassigned = Object.fromEntries(Object.entries(attributes).filter(([key]) => !owned.has(key)));
  return { entities, unidentified, unassigned, findings };
}

/** Makes entities fit one resource: one of each type, and each key with one owner. Every repair is a finding. */
export function checkEntities<T>(given: readonly Entity<T>[]): { entities: Entity<T>[]; findings: Finding[] } {
  const entities: Entity<T>[] = [];
  const findings = collect((report) => {
    const byType = new Map<string, Entity<T>>();
    for (const entity of given) {
      const problem = entityProblem(entity);
      const merged = problem ?? mergeEntities(byType.get(entity.type) ?? entity, entity);
      if (typeof merged !== "string") byType.set(entity.type, merged);
      else
        report(
          problem ? "invalid-entity" : "entity-conflict",
          [entity.type],
          problem ? `${problem}; it is dropped` : merged,
        );
    }
    const owners = new Map<string, string>();
    for (const entity of [...byType.values()].sort((a, b) => rank(a) - rank(b))) {
      const shared = Object.keys(entity.identifying).find((key) => owners.has(key));
      if (shared !== undefined) {
        report(
          "entity-conflict",
          [entity.type, shared],
          `${shared} already identifies the more specific ${owners.get(shared)}; ${entity.type} is dropped`,
        );
        continue;
      }
      for (const key of Object.keys(entity.identifying)) owners.set(key, entity.type);
      entities.push(entity);
    }
    for (const { type, descriptive } of entities) {
      for (const key of Object.keys(descriptive)) {
        if (!owners.has(key)) owners.set(key, type);
        else {
          report(
            "entity-conflict",
            [type, key],
            `${key} can have one owner; it goes to ${owners.get(key)}, not to ${type}'s description`,
          );
          delete descriptive[key];
        }
      }
    }
  });
  return { entities, findings };
}
