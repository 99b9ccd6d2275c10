/** Makes up the smallest valid value of a shape, and puts a value in its place inside a larger one. */
import { own, type Path } from "../../../text/data.js";
import { InputError } from "../../../text/errors.js";
import type { Json, NumberShape, ObjectShape, Shape, StringShape, Types } from "../../model/shape.js";
import { ANY_KEY, resolve } from "../../model/walk.js";

/** The key that stands for any key that the schema does not name. */
export const OTHER_KEY = "example_extension";

export class Sampler {
  readonly #types: Types;
  readonly #known = new Map<Shape, Json | undefined>();
  readonly #byPattern: Readonly<Record<string, string>>;

  constructor(types: Types, byPattern: Readonly<Record<string, string>>) {
    this.#types = types;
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
    return Object.keys(value).length >= (shape.minProperties ?? 0)
      ? value
      : { ...(this.minimal(shape) as object), ...value };
  }

  /** The smallest value of `shape` that has `value` at `path`. */
  embed(shape: Shape, [step, ...rest]: Path, value: Json): Json {
    const parent = resolve(shape, this.#types);
    if (step === undefined) return value;
    if (parent.type === "array") return repeat(this.embed(parent.items, rest, value), parent.minItems || 1);
    const child = parent.type === "object" && (own(parent.properties, String(step)) ?? parent.additional);
    if (!child) throw new Error(`no field ${step}`);
    return this.object(parent, { [step === ANY_KEY ? OTHER_KEY : step]: this.embed(child, rest, value) });
  }

  /** `undefined` if every value would contain one of the `open` types again. */
  #minimal(shape: Shape, open: string[]): Json | undefined {
    switch (shape.type) {
      case "ref":
        return open.includes(shape.name)
          ? undefined
          : this.#minimal(resolve(shape, this.#types), [...open, shape.name]);
      case "string":
        return this.#text(shape);
      case "integer":
      case "number":
        return inRange(shape);
      case "intOrString":
        return 1;
      case "boolean":
        return true;
      case "any":
        return {};
      case "union":
        return shape.options.map((option) => this.#minimal(option, open))[0];
      case "array": {
        const item = this.#minimal(shape.items, open);
        if (item === undefined) return shape.minItems ? undefined : [];
        return repeat(item, Math.min(shape.minItems || 1, shape.maxItems ?? Infinity));
      }
      case "object":
        return this.#minimalObject(shape, open);
    }
  }

  #minimalObject(shape: ObjectShape, open: string[]): Json | undefined {
    const value: Record<string, Json> = {};
    const properties = Object.entries(shape.properties);
    for (const [name, property] of properties.filter(([, { required }]) => required)) {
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

  #text({ enum: values, pattern, minLength = 0, maxLength }: StringShape): string {
    const plain = "text".padEnd(minLength, "x").slice(0, maxLength);
    if (values?.[0] !== undefined || pattern === undefined) return values?.[0] ?? plain;
    const firstAlternatives = pattern.replace(/\(([^|()]*)[^()]*\)/g, "$1").replace(/[\\^$]/g, "");
    const candidates = [own(this.#byPattern, pattern), plain, firstAlternatives, "1"];
    const match = candidates.find((text) => text !== undefined && new RegExp(pattern, "u").test(text));
    if (match !== undefined) return match;
    throw new InputError("schemas/generator.yaml", "samples", `add a value that matches the pattern ${pattern}`);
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
