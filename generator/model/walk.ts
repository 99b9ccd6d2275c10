import { mapValues, own, type Path } from "../../helpers/data/data.js";
import { baseName } from "./names.js";
import type { ObjectShape, RefShape, Shape, Types } from "./shape.js";

export type Resolved = Exclude<Shape, RefShape>;

/** The shape behind any references. */
export function resolve(shape: Shape, types: Types): Resolved {
  if (shape.type !== "ref") return shape;
  const target = own(types, shape.name);
  if (!target) throw new Error(`unknown type ${shape.name}`);
  return resolve(target, types);
}

export function ref(name: string): RefShape {
  return { type: "ref", name };
}

export function requiredNames({ properties }: ObjectShape): string[] {
  return Object.keys(properties).filter((name) => properties[name]?.required);
}

/** An object's `someOf`, as the `anyOf` that both JSON Schema and a CRD take. */
export function requiredGroups({ someOf }: ObjectShape): { required: string[] }[] | undefined {
  return someOf?.map((required) => ({ required }));
}

/** An object that holds exactly one property. */
export function isChoice(shape: Shape): boolean {
  return shape.type === "object" && shape.minProperties === 1 && shape.maxProperties === 1;
}

/** Upstream marks a property or enum value that may still change with one of these suffixes. */
export function isExperimentalName(name: string): boolean {
  return baseName(name) !== name;
}

/** The step into the value of a key that the schema does not name. */
export const ANY_KEY = "*";

/** The shapes directly inside a shape, each with the steps that lead to it. List items are at index 0. */
export function children(shape: Shape): [Path, Shape][] {
  if (shape.type === "array") return [[[0], shape.items]];
  if (shape.type === "union") return shape.options.map((option) => [[], option]);
  if (shape.type !== "object") return [];
  const named = Object.entries(shape.properties).map(([name, property]): [Path, Shape] => [[name], property]);
  return shape.additional ? [...named, [[ANY_KEY], shape.additional]] : named;
}

/** A copy of a shape with each shape directly inside it replaced. `key` is the property's name, if it has one. */
export function mapChildren<T extends Shape>(shape: T, map: (child: Shape, key?: string) => Shape): T {
  if (shape.type === "array") return { ...shape, items: map(shape.items) };
  if (shape.type === "union") return { ...shape, options: shape.options.map((option) => map(option)) };
  if (shape.type !== "object") return shape;
  const properties: ObjectShape["properties"] = mapValues(shape.properties, (property, key) => ({
    ...map(property, key),
    ...(property.required && { required: true }),
  }));
  return { ...shape, properties, ...(shape.additional && { additional: map(shape.additional) }) };
}

/** The shortest path from the root to each type that it reaches, through keys that `follow` allows. */
export function shortestPaths(root: string, types: Types, follow = (_key: string): boolean => true): Map<string, Path> {
  const paths = new Map<string, Path>();
  const queue: [Path, Shape][] = [[[], ref(root)]];
  for (const [path, shape] of queue) {
    if (shape.type === "ref") {
      if (!paths.has(shape.name)) queue.push([path, resolve(shape, types)]);
      paths.set(shape.name, paths.get(shape.name) ?? path);
    }
    for (const [steps, child] of children(shape)) {
      if (steps.every((step) => follow(String(step)))) queue.push([[...path, ...steps], child]);
    }
  }
  return paths;
}

/** The shortest path to each type that can be reached without an experimental property. */
export function stablePaths(root: string, types: Types): Map<string, Path> {
  return shortestPaths(root, types, (key) => !isExperimentalName(key));
}

/** The shape at a path of property names and list indexes. */
export function shapeAt(root: Shape, path: Path, types: Types): Shape | undefined {
  let shape: Shape | undefined = root;
  for (const key of path) {
    const parent: Resolved | undefined = shape && resolve(shape, types);
    if (parent?.type === "array" && typeof key === "number") shape = parent.items;
    else shape = parent?.type === "object" ? own(parent.properties, String(key)) : undefined;
  }
  return shape;
}

/** Reads `spec.env[].name`. */
export function parseFieldPath(text: string): Path {
  return text
    .replaceAll("[]", ".[]")
    .split(".")
    .map((key) => (key === "[]" ? 0 : key));
}

/** Writes `spec.env[].name`. */
export function formatFieldPath(path: Path): string {
  return path
    .map((key) => (typeof key === "number" ? "[]" : key))
    .join(".")
    .replaceAll(".[]", "[]");
}

/** A key that is equal for shapes that take the same values. */
export function fingerprint(shape: Shape): string {
  const bare = (node: Shape): Shape => ({ ...mapChildren(node, bare), description: undefined, meaning: undefined });
  return JSON.stringify({ ...bare(shape), required: undefined });
}

/** The shapes that a value may have, with references followed and unions taken apart. */
export function alternatives(shape: Shape, types: Types): Exclude<Resolved, { type: "union" }>[] {
  const found = new Set([resolve(shape, types)]);
  for (const each of found)
    if (each.type === "union") for (const option of each.options) found.add(resolve(option, types));
  return [...found].filter((each) => each.type !== "union");
}

export function takesNull(shape: Shape, types: Types): boolean {
  const all = [shape, resolve(shape, types), ...alternatives(shape, types)];
  return all.some(({ nullable, type }) => nullable || type === "any");
}

/** The only values that a scalar takes, if it has such a list. */
export function listedIn(shape: Shape): readonly (string | number | boolean)[] | undefined {
  return shape.type === "string" ? shape.enum : "values" in shape ? shape.values : undefined;
}
