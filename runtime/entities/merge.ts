/** The specification's algorithm for merging resources of which at least one has entities. */
import { isDeepStrictEqual } from "node:util";
import type { Report } from "../findings/finding.js";
import { attributesOf, type Entity, entityProblem, InvalidEntity, mergeEntities } from "./entity.js";

export interface EntityResource<T> {
  entities: readonly Entity<T>[];
  /** The attributes that belong to no entity. */
  unassociated: Readonly<Record<string, T>>;
  schemaUrl?: string;
}

const keysOf = (entity: Entity): string[] => Object.keys(attributesOf(entity));

/** `added` has the highest priority first, and all of it ranks below the entities that the resource has. */
export function addEntities<T>(
  resource: EntityResource<T>,
  added: readonly Entity<T>[],
  report: Report,
): EntityResource<T> {
  const byType = new Map(resource.entities.map((entity) => [entity.type, entity]));
  for (const entity of added) {
    const problem = entityProblem(entity);
    if (problem) throw new InvalidEntity(problem);
    const merged = mergeEntities(byType.get(entity.type) ?? entity, entity);
    if (typeof merged === "string") report("entity-conflict", [entity.type], merged);
    else byType.set(entity.type, merged);
  }
  const all = [...byType.values()];
  const [url = resource.schemaUrl, otherUrl] = new Set(all.map(({ schemaUrl }) => schemaUrl ?? ""));
  const claimed = new Set(all.flatMap(keysOf));
  const owners = new Map<string, string>();
  const entities = all.filter((entity) => {
    const shared = keysOf(entity).find((key) => owners.has(key));
    if (shared === undefined) for (const key of keysOf(entity)) owners.set(key, entity.type);
    else
      report(
        "entity-conflict",
        [entity.type, shared],
        `${shared} belongs to ${owners.get(shared)}; ${entity.type} is dropped`,
      );
    return shared === undefined;
  });
  const unassociated = Object.fromEntries(Object.entries(resource.unassociated).filter(([key]) => !claimed.has(key)));
  return { entities, unassociated, schemaUrl: otherUrl === undefined ? url : undefined };
}

/** An attribute that contradicts an entity takes the place of all of that entity. */
export function addAttributes<T>(
  resource: EntityResource<T>,
  added: Readonly<Record<string, T>>,
  report: Report,
): EntityResource<T> {
  const entities = resource.entities.filter((entity) => {
    const [key] =
      Object.entries(attributesOf(entity)).find(
        ([name, value]) => Object.hasOwn(added, name) && !isDeepStrictEqual(added[name], value),
      ) ?? [];
    if (key !== undefined)
      report("entity-conflict", [entity.type, key], `${key} gets another value; ${entity.type} is dropped`);
    return key === undefined;
  });
  return { ...resource, entities, unassociated: { ...resource.unassociated, ...added } };
}
