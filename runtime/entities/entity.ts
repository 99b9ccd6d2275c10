/** An entity: one thing that a resource's attributes identify and describe. */
import { isDeepStrictEqual } from "node:util";

export interface Entity<T = unknown> {
  type: string;
  identifying: Record<string, T>;
  descriptive: Record<string, T>;
  /** The version of the conventions that its attributes follow. */
  schemaUrl?: string;
}

/** An entity has no type or no identity, or cannot be written. */
export class InvalidEntity extends Error {
  override readonly name = "InvalidEntity";
}

export function entityProblem({ type, identifying }: Entity): string | undefined {
  if (!type) return "an entity needs a type";
  return Object.keys(identifying).length === 0
    ? `the ${type} entity needs at least one identifying attribute`
    : undefined;
}

export function attributesOf<T>({ identifying, descriptive }: Entity<T>): Record<string, T> {
  return { ...descriptive, ...identifying };
}

const hasSameIdentity = (a: Entity, b: Entity): boolean =>
  isDeepStrictEqual({ ...a.identifying }, { ...b.identifying });

/** Two entities of one type as one, in which the later description wins. If they cannot be merged, the reason. */
export function mergeEntities<T>(first: Entity<T>, later: Entity<T>): Entity<T> | string {
  const kept = "the first is kept";
  if (!hasSameIdentity(first, later)) return `there are two ${first.type} entities with different identities; ${kept}`;
  if ((first.schemaUrl ?? "") !== (later.schemaUrl ?? ""))
    return `one ${first.type} entity has the schema URLs ${first.schemaUrl || "none"} and ${later.schemaUrl || "none"}; ${kept}`;
  return { ...first, descriptive: { ...first.descriptive, ...later.descriptive } };
}
