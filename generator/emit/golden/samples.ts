/** Makes up the smallest valid value of a shape, and puts a value in its place inside a larger one. */

import { own, type Path } from "../../../helpers/data/data.js";
import { InputError } from "../../../helpers/errors/errors.js";
import type { ArrayShape, Json, NumberShape, ObjectShape, Shape, StringShape, Types } from "../../model/shape.js";
import { ANY_KEY, alternatives, children, listedIn, type Resolved, resolve } from "../../model/walk.js";
import { textsOf } from "./texts.js";

/** The key that stands for any key that the schema does not name. */
export const OTHER_KEY = "example_extension";

export class Sampler {
  readonly types: Types;
  readonly #known = new Map<Shape, Json | undefined>();
  readonly #byPattern: Readonly<Record<string, string>>;

  constructor(types: Types, byPattern: Readonly<Record<string, string>>) {
    this.types = types;
    this.#byPattern = byPattern;
  }

  minimal(shape: Shape): Json {
    const value = this.#known.has(shape) ? this.#known.get(shape) : this.#minimal(shape, []);
    this.#known.set(shape, value);
    if (value !== undefined) return value;
    throw new InputError(
      "configuration schema",
      shape.type === "ref" ? `/$defs/${shape.name}` : undefined,
      "this type requires itself, so no value is valid",
    );
  }

  /** A valid object with these members, and what else it needs. */
  object(shape: ObjectShape, members: Record<string, Json>): Record<string, Json> {
    const value = { ...members };
    for (const [name, property] of Object.entries(shape.properties)) {
      if (property.required && !(name in value)) value[name] = this.minimal(property);
    }
    const isMet = shape.someOf?.some((names) => names.every((name) => name in value));
    for (const name of isMet ? [] : (shape.someOf?.[0] ?? []))
      value[name] ??= this.minimal(shape.properties[name] as Shape);
    return Object.keys(value).length >= (shape.minProperties ?? 0)
      ? value
      : { ...(this.minimal(shape) as object), ...value };
  }

  /** The shortest valid list that starts with `first`. */
  list({ items, minItems, uniqueItems }: ArrayShape, first: Json): Json[] {
    if (!uniqueItems || !minItems || minItems === 1) return repeat(first, minItems || 1);
    const others = this.#several(resolve(items, this.types), minItems).filter((other) => other !== first);
    if (others.length >= minItems - 1) return [first, ...others.slice(0, minItems - 1)];
    throw new InputError(
      "configuration schema",
      undefined,
      `cannot make up ${minItems} distinct items for a golden test`,
    );
  }

  /** Up to `count` different values of a scalar. */
  #several(shape: Resolved, count: number): readonly Json[] {
    const steps = Array.from({ length: count }, (_, index) => index);
    if (listedIn(shape) || shape.type === "boolean") return listedIn(shape) ?? [true, false];
    if (shape.type === "string") return textsOf(shape, this.#byPattern).slice(0, count);
    if (shape.type !== "integer" && shape.type !== "number") return [];
    const top = Math.min(shape.maximum ?? Infinity, (shape.exclusiveMaximum ?? Infinity) - 1);
    return steps.map((step) => inRange(shape) + step).filter((value) => value <= top);
  }

  /** Gives the smallest value of `shape` that has some value at `path`. */
  embedder(shape: Shape, path: Path): (value: Json) => Json {
    const [step, ...rest] = path;
    if (step === undefined) return (value) => value;
    const [parent, child] = this.#stepInto(shape, path);
    const inner = this.embedder(child, rest);
    return (value) =>
      parent.type === "array"
        ? this.list(parent, inner(value))
        : this.object(parent, { [step === ANY_KEY ? OTHER_KEY : step]: inner(value) });
  }

  isInUnion(shape: Shape, path: Path): boolean {
    if (resolve(shape, this.types).type === "union" && (path.length > 0 || this.#isShared(shape))) return true;
    return path.length > 0 && this.isInUnion(this.#stepInto(shape, path)[1], path.slice(1));
  }

  /** Whether a union has a named type among its options, which is then probed at the union's own place. */
  #isShared(shape: Shape): boolean {
    return children(resolve(shape, this.types)).some(([, option]) => option.type === "ref");
  }

  /** The list or object in which a path can be followed to its end, and what its first step leads to. */
  #stepInto(shape: Shape, path: Path): [ArrayShape | ObjectShape, Shape] {
    const leadsOn = (from: Shape, [step, ...rest]: Path): [ArrayShape | ObjectShape, Shape] | undefined => {
      for (const parent of alternatives(from, this.types)) {
        const child = children(parent).find(([[key]]) => key === step)?.[1];
        if (child && (rest.length === 0 || leadsOn(child, rest))) return [parent as ArrayShape | ObjectShape, child];
      }
      return undefined;
    };
    const found = leadsOn(shape, path);
    if (!found) throw new Error(`no field ${path.join(".")}`);
    return found;
  }

  /** `undefined` if every value would contain one of the `open` types again. */
  #minimal(shape: Shape, open: string[]): Json | undefined {
    switch (shape.type) {
      case "ref":
        return open.includes(shape.name) ? undefined : this.#minimal(resolve(shape, this.types), [...open, shape.name]);
      case "string":
        return this.#text(shape);
      case "integer":
      case "number":
        return shape.values?.[0] ?? inRange(shape);
      case "intOrString":
        return 1;
      case "boolean":
        return shape.values?.[0] ?? true;
      case "any":
        return {};
      case "union":
        return shape.options.map((option) => this.#minimal(option, open)).find((value) => value !== undefined);
      case "array": {
        const item = this.#minimal(shape.items, open);
        if (item === undefined) return shape.minItems ? undefined : [];
        return shape.maxItems === 0 ? [] : this.list(shape, item);
      }
      case "object":
        return this.#minimalObject(shape, open);
    }
  }

  #minimalObject(shape: ObjectShape, open: string[]): Json | undefined {
    const value: Record<string, Json> = {};
    const properties = Object.entries(shape.properties);
    for (const [name, property] of properties.filter(
      ([key, { required }]) => required || shape.someOf?.[0]?.includes(key),
    )) {
      const member = this.#minimal(property, open);
      if (member === undefined) return shape.nullable ? null : undefined;
      value[name] = member;
    }
    const others = Array.from(
      { length: shape.additional ? (shape.minProperties ?? 0) : 0 },
      (_, index) => OTHER_KEY + (index || ""),
    );
    for (const name of [...Object.keys(shape.properties), ...others]) {
      if (Object.keys(value).length >= (shape.minProperties ?? 0)) return value;
      const member = this.#minimal(own(shape.properties, name) ?? (shape.additional as Shape), open);
      if (member !== undefined) value[name] = member;
    }
    return Object.keys(value).length >= (shape.minProperties ?? 0) ? value : undefined;
  }

  #text(shape: StringShape): string {
    const [match] = shape.enum ?? textsOf(shape, this.#byPattern);
    if (match !== undefined) return match;
    throw new InputError("schemas/generator.yaml", "samples", `add a value that matches the pattern ${shape.pattern}`);
  }
}

export function repeat(item: Json, count: number): Json[] {
  return Array.from({ length: count }, () => item);
}

function inRange({ type, minimum, maximum, exclusiveMinimum, exclusiveMaximum }: NumberShape): number {
  const low = Math.max(minimum ?? -Infinity, exclusiveMinimum ?? -Infinity);
  const high = Math.min(maximum ?? Infinity, exclusiveMaximum ?? Infinity);
  const wanted = type === "integer" ? 5 : 0.5;
  if (low < wanted && wanted < high) return wanted;
  const middle = Number.isFinite(low + high) ? (low + high) / 2 : Number.isFinite(low) ? low + 1 : high - 1;
  if (type === "number") return middle;
  return Math.floor(middle) === exclusiveMinimum ? Math.ceil(middle) : Math.floor(middle);
}
