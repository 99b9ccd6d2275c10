/** The values that probe one shape. Each verdict follows from the constraint that the value keeps or breaks. */

import type { ArrayShape, Json, NumberShape, ObjectShape, Shape, StringShape, UnionShape } from "../../model/shape.js";
import { alternatives, requiredNames } from "../../model/walk.js";
import { OTHER_KEY, repeat, type Sampler } from "./samples.js";
import { canBeDefault } from "./texts.js";

export interface Variation {
  /** What is probed: a JSON Schema keyword for an invalid value. */
  probe: string;
  valid: boolean;
  value: Json;
  /** The field below the shape that is probed, if it is not the shape itself. */
  field?: string;
}

const keeps = (probe: string, value: Json): Variation => ({ probe, valid: true, value });
const breaks = (probe: string, value: Json): Variation => ({ probe, valid: false, value });
const reference = (value: Json): Variation =>
  keeps("reference", canBeDefault(String(value)) ? `\${GOLDEN:-${value}}` : "${GOLDEN}");

/** A named type is probed once, under its own name, so a `ref` only shows that the field takes it. */
export function variations(shape: Shape, sampler: Sampler): Variation[] {
  const sample = sampler.minimal(shape);
  const valid = [keeps("sample", sample), ...(shape.nullable ? [keeps("null", null)] : [])];
  if ("values" in shape && shape.values) {
    const other = shape.type === "boolean" ? !sample : Math.max(...shape.values.map(Number)) + 1;
    const rest = shape.values.slice(1).map((value) => keeps(`enum ${value}`, value));
    return [...valid, reference(sample), breaks("type", "many"), ...rest, breaks("enum", other)];
  }
  switch (shape.type) {
    case "string":
      return [...valid, reference(sample), breaks("type", 42), ...ofString(shape)];
    case "integer":
      return [
        ...valid,
        reference(sample),
        breaks("type", "many"),
        breaks("type (fraction)", Number(sample) + 0.5),
        ...ofNumber(shape),
      ];
    case "number":
      return [...valid, reference(sample), breaks("type", "many"), breaks("type (boolean)", true), ...ofNumber(shape)];
    case "boolean":
      return [...valid, reference(sample), breaks("type", "many"), breaks("type (number)", 1)];
    case "array":
      return [...valid, breaks("type", "many"), ...ofArray(shape, sampler)];
    case "object":
      return [...valid, breaks("type", "many"), ...ofObject(shape, sampler)];
    case "union":
      return [...valid, ...ofUnion(shape, sampler)];
    default:
      return valid;
  }
}

function ofString({ enum: values, pattern, minLength, maxLength }: StringShape): Variation[] {
  if (values) return [...values.slice(1).map((value) => keeps(`enum ${value}`, value)), breaks("enum", "not_listed")];
  return [
    ...(pattern !== undefined && !new RegExp(pattern, "u").test("no match!") ? [breaks("pattern", "no match!")] : []),
    ...(minLength ? [breaks("minLength", "x".repeat(minLength - 1))] : []),
    ...(maxLength === undefined ? [] : [breaks("maxLength", "x".repeat(maxLength + 1))]),
  ];
}

function ofNumber({ type, minimum, maximum, exclusiveMinimum, exclusiveMaximum }: NumberShape): Variation[] {
  const step = type === "integer" ? 1 : 0.125;
  return [
    ...(minimum === undefined ? [] : [keeps("at minimum", minimum), breaks("minimum", minimum - step)]),
    ...(maximum === undefined ? [] : [keeps("at maximum", maximum), breaks("maximum", maximum + step)]),
    ...(exclusiveMinimum === undefined ? [] : [breaks("exclusiveMinimum", exclusiveMinimum)]),
    ...(exclusiveMaximum === undefined ? [] : [breaks("exclusiveMaximum", exclusiveMaximum)]),
  ];
}

function ofArray(shape: ArrayShape, sampler: Sampler): Variation[] {
  const { items, minItems = 0, maxItems, uniqueItems } = shape;
  const item = sampler.minimal(items);
  const inside = variations(items, sampler).filter(({ probe }) => probe !== "sample");
  return [
    minItems > 0 ? breaks("minItems", repeat(item, minItems - 1)) : keeps("empty", []),
    ...(maxItems === undefined ? [] : [breaks("maxItems", repeat(item, maxItems + 1))]),
    ...(uniqueItems ? [breaks("uniqueItems", repeat(item, Math.max(minItems, 2)))] : []),
    ...inside.map((inner) => ({ ...inner, probe: `items ${inner.probe}`, value: sampler.list(shape, inner.value) })),
  ];
}

function ofUnion(union: UnionShape, sampler: Sampler): Variation[] {
  const options = alternatives(union, sampler.types);
  const others = options.slice(1).map((option, index) => keeps(`option ${index + 2}`, sampler.minimal(option)));
  if (options.some(({ type }) => type === "any")) return others;
  const lists = options.filter((option) => option.type === "array");
  const items = lists.map((list) => sampler.minimal(list.items));
  const canMix = lists.every((list) => /^(?:string|boolean|number|integer)$/.test(list.items.type));
  return [
    ...(options.some(({ type }) => type === "object") ? [] : [breaks("oneOf (map)", { key: "text" })]),
    ...others,
    ...(lists.every((list) => list.minItems) ? [breaks("oneOf (empty list)", [])] : []),
    ...(canMix && new Set(items.map((item) => typeof item)).size > 1 ? [breaks("oneOf (mixed list)", items)] : []),
  ];
}

function ofObject(shape: ObjectShape, sampler: Sampler): Variation[] {
  const { properties, additional, minProperties = 0, maxProperties } = shape;
  const having = (name: string, value: Json): Json => sampler.object(shape, { [name]: value });
  const found: Variation[] = [];
  for (const [name, property] of Object.entries(properties)) {
    found.push(
      ...variations(property, sampler).map((inner) => ({ ...inner, field: name, value: having(name, inner.value) })),
    );
    const { [name]: _left, ...without } = sampler.object(shape, {});
    if (property.required) found.push({ ...breaks("required", without), field: name });
  }

  const other = additional && sampler.minimal(additional);
  if (other === undefined) found.push(breaks("additionalProperties", having(OTHER_KEY, {})));
  else found.push(keeps("other key", having(OTHER_KEY, other)));
  if (additional?.type === "object") found.push(breaks("additionalProperties type", having(OTHER_KEY, "many")));
  if (shape.someOf?.every((names) => names.some((name) => !properties[name]?.required))) {
    const required = requiredNames(shape).map((name) => [name, sampler.minimal(properties[name] as Shape)]);
    found.push(breaks("anyOf", Object.fromEntries(required)));
  }
  if (minProperties > 0) found.push(breaks("minProperties", {}));
  if (maxProperties === undefined) return found;

  const builtIn = Object.entries(properties).map(([name, property]): [string, Json] => [
    name,
    sampler.minimal(property),
  ]);
  if (builtIn.length > maxProperties)
    found.push(breaks("maxProperties", Object.fromEntries(builtIn.slice(0, maxProperties + 1))));
  if (other !== undefined && builtIn.length >= maxProperties) {
    found.push(
      breaks("maxProperties (other key)", {
        ...Object.fromEntries(builtIn.slice(0, maxProperties)),
        [OTHER_KEY]: other,
      }),
    );
  }
  return found;
}
