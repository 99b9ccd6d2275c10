/** Says in words why a value does not fit its shape. */

import type { Shape } from "../../generated/shapes.js";
import { isRecord } from "../../helpers/data/data.js";
import type { FindingCode } from "../findings/finding.js";
import { didYouMean } from "../findings/suggest.js";
import { resolve } from "../sdk-config/fields.js";
import { MILLISECONDS } from "../sdk-config/standard-variables.js";

export interface Misfit {
  code: FindingCode;
  message: string;
}

const NOUNS: Record<Shape["type"], string> = {
  string: "text",
  integer: "an integer",
  number: "a number",
  boolean: "true or false",
  intOrString: "a quantity such as 200Mi",
  array: "a list",
  object: "a map",
  union: "a value",
  ref: "a value",
  any: "a value",
};

/** What a shape takes, in words. */
function nounOf(shape: Shape): string {
  const listed = shape.enum ?? shape.values;
  if (listed) return listed.length === 1 ? show(listed[0]) : `one of ${listed.join(", ")}`;
  if (!shape.options) return NOUNS[shape.type];
  const options = shape.options.map((option) => resolve(option));
  const lists = options.filter(({ type }) => type === "array");
  if (lists.length > 1 && lists.length * 2 === options.length && lists.every(({ minItems }) => minItems)) {
    const scalars = options.filter((option) => !lists.includes(option));
    return `${scalars.map(({ type }) => (type === "boolean" ? "a boolean" : NOUNS[type])).join(", ")}, or a non-empty list of one of these`;
  }
  const nouns = shape.options.map((option) => `${NOUNS[resolve(option).type]}${limitsOf(option)}`);
  return [...new Set(nouns)].join(" or ");
}

/** What sets an option of a union apart from other values of its kind. */
function limitsOf(option: Shape): string {
  const { enum: texts, values = texts, format, pattern, minimum, maximum, properties } = resolve(option);
  const limits = [
    values?.join(", "),
    format ?? pattern,
    minimum !== undefined && `at least ${minimum}`,
    maximum !== undefined && `at most ${maximum}`,
    properties && `with ${Object.keys(properties).join(", ")}`,
  ].filter(Boolean);
  return limits.length > 0 ? ` (${limits.join(", ")})` : "";
}

export function show(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  if (isRecord(value)) return "a map";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** What a duration such as `5s` or `1m30s` is in milliseconds. */
function millisecondsOf(text: string): number | undefined {
  if (!/^(?:\d+(?:\.\d+)? ?(?:ms|s|m|h))+$/.test(text)) return undefined;
  const parts = [...text.matchAll(/([\d.]+) ?(ms|s|m|h)/g)];
  return Math.round(parts.reduce((sum, [, count, unit = ""]) => sum + Number(count) * (MILLISECONDS[unit] ?? 0), 0));
}

export function wrongType(value: unknown, shape: Shape): Misfit {
  const { type, unit } = shape;
  const duration = unit && typeof value === "string" && value.length < 30 ? millisecondsOf(value) : undefined;
  if (duration !== undefined)
    return { code: "wrong-type", message: `${value} is not a number of ${unit}; write ${duration}` };
  const scalar = typeof value === "number" || typeof value === "boolean";
  const quoted =
    typeof value === "string" && /^(?:-?[\d.]+|true|false)$/.test(value) && /integer|number|boolean/.test(type);
  const hint = type === "string" && scalar ? "; put it in quotes" : quoted ? "; remove the quotes" : "";
  return {
    code: "wrong-type",
    message: `expected ${nounOf(shape)}, but found ${show(value)}${hint}${unit ? `. The unit is ${unit}` : ""}`,
  };
}

/** Why a value does not fit a scalar shape, if it does not. References are the caller's concern. */
export function scalarMisfit(value: unknown, shape: Shape): Misfit | undefined {
  if (value === null && shape.nullable) return undefined;
  if (shape.enum && !shape.enum.includes(value as string)) {
    const hint = typeof value === "string" ? didYouMean(value, shape.enum) : "";
    return { code: "invalid-value", message: `${show(value)} is not one of ${shape.enum.join(", ")}${hint}` };
  }
  if (shape.values && typeof value !== "string" && !shape.values.includes(value as number))
    return { code: "invalid-value", message: `${show(value)} is not ${nounOf(shape)}` };
  if (shape.type === "string") return typeof value === "string" ? textMisfit(value, shape) : wrongType(value, shape);
  if (shape.type === "boolean") return typeof value === "boolean" ? undefined : wrongType(value, shape);
  if (shape.type !== "integer" && shape.type !== "number") return undefined;
  const fits = shape.type === "integer" ? Number.isInteger(value) : Number.isFinite(value);
  return fits ? rangeMisfit(value as number, shape) : wrongType(value, shape);
}

function textMisfit(text: string, { pattern, format, minLength = 0, maxLength = Infinity }: Shape): Misfit | undefined {
  const { length } = [...text];
  if (length > maxLength) return { code: "out-of-range", message: `must be at most ${maxLength} characters long` };
  if (length < minLength) return { code: "out-of-range", message: `must be at least ${minLength} characters long` };
  if (pattern === undefined || new RegExp(pattern, "u").test(text)) return undefined;
  return {
    code: "invalid-value",
    message: `${show(text)} ${format ? `is not a valid ${format}` : `does not match ${pattern}`}`,
  };
}

function rangeMisfit(
  value: number,
  { minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Shape,
): Misfit | undefined {
  const broken =
    (minimum !== undefined && value < minimum && `at least ${minimum}`) ||
    (maximum !== undefined && value > maximum && `at most ${maximum}`) ||
    (exclusiveMinimum !== undefined && value <= exclusiveMinimum && `above ${exclusiveMinimum}`) ||
    (exclusiveMaximum !== undefined && value >= exclusiveMaximum && `below ${exclusiveMaximum}`);
  return broken ? { code: "out-of-range", message: `must be ${broken}, but is ${value}` } : undefined;
}
