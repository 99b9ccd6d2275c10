/** Walks a value together with the generated shapes. The value need not be valid. */

import type { Format } from "../../generated/formats.js";
import { type Shape, shapes } from "../../generated/shapes.js";
import { isRecord, mapValues, own, type Path } from "../../helpers/data/data.js";
import { formatOf, PINNED } from "./formats.js";

export interface Field {
  value: unknown;
  path: Path;
  /** What the field takes, never a `ref`. `any` where the schema says nothing. */
  shape: Shape;
  /** The shape as its parent declares it, which has `required` and the type's `name`. */
  declared: Shape;
  parent: Field | undefined;
  /** The format that the config is read by. */
  format: Format;
}

const ANY: Shape = { type: "any" };

export function resolve(shape: Shape, format = PINNED): Shape {
  const { type, name = "" } = shape;
  return type === "ref" ? (format.shapes[name] ?? shapes[name] ?? ANY) : shape;
}

export function rootField(value: unknown, typeName = "DeclarativeConfig", format = formatOf(value)): Field {
  const declared: Shape = { type: "ref", name: typeName };
  return { value, path: [], shape: resolve(declared, format), declared, parent: undefined, format };
}

export function childField(parent: Field, key: string | number): Field {
  const { items, properties, additional } = parent.shape;
  const declared = (typeof key === "number" ? items : (own(properties, key) ?? additional)) ?? ANY;
  const value = (parent.value as Record<string | number, unknown>)[key];
  const { format } = parent;
  const shape = narrow(resolve(declared, format), value, format);
  return { value, path: [...parent.path, key], shape, declared, parent, format };
}

/** A map or a list in a union has the shape of its option, if only one option is of that kind. */
function narrow(shape: Shape, value: unknown, format: Format): Shape {
  if (!shape.options || typeof value !== "object" || value === null) return shape;
  const kind = Array.isArray(value) ? "array" : "object";
  const [only, other] = shape.options
    .map((option) => resolve(option, format))
    .filter(({ type }) => type === kind || type === "any" || type === "union");
  return only?.type === kind && !other ? only : shape;
}

/** Calls `visit` for a field and all below it, parents first. Returning `false` skips what is below. */
export function walkFields(field: Field, visit: (field: Field) => unknown): void {
  if (visit(field) === false) return;
  const { value } = field;
  if (Array.isArray(value))
    for (let index = 0; index < value.length; index++) walkFields(childField(field, index), visit);
  else if (isRecord(value)) for (const key of Object.keys(value)) walkFields(childField(field, key), visit);
}

/** A copy in which `map` has replaced every value that is neither a map nor a list. `undefined` drops a key. */
export function mapLeaves(field: Field, map: (leaf: Field) => unknown): unknown {
  const { value } = field;
  if (Array.isArray(value)) return value.map((_item, index) => mapLeaves(childField(field, index), map));
  if (!isRecord(value)) return map(field);
  const entries = Object.entries(mapValues(value, (_member, key) => mapLeaves(childField(field, key), map)));
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}

/** An object that holds exactly one property. */
export function isChoice({ minProperties, maxProperties }: Shape): boolean {
  return minProperties === 1 && maxProperties === 1;
}
