/** Scalars of the configuration, each of which may also be written as a `${…}` reference. */

import { compact } from "../../../helpers/data/data.js";
import type { Types } from "../../model/shape.js";
import { alternatives, type Resolved } from "../../model/walk.js";
import { REFERENCE_PATTERN } from "../json-schema.js";
import { type OpenApi, PRESERVE, typeAndBounds } from "./openapi.js";

/** A node has one type or none. Without one, a bound binds only its own kind, and an impossible one excludes it. */
const NO_NUMBERS = { minimum: 1, maximum: 0 };
const NO_LISTS = { minItems: 1, maxItems: 0 };
const NO_MAPS = { minProperties: 1, maxProperties: 0 };
const NO_BOOLEANS = { not: { enum: [true, false] } };

const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The API server's error for text quotes only the pattern, so a group that is repeated no times says what is wanted. */
const orReference = (wanted: string): string => `(${wanted}, or a reference){0}${REFERENCE_PATTERN}`;

export function lowerScalar(shape: Resolved, types: Types): OpenApi {
  const { type: _type, pattern: translated, ...range } = typeAndBounds(shape);
  // The second branch takes only text, which the pattern beside it holds to a reference.
  const listed = "values" in shape &&
    shape.values && [
      { enum: shape.nullable ? [...shape.values, null] : shape.values },
      { ...NO_NUMBERS, ...NO_BOOLEANS },
    ];
  const bounds = listed ? { anyOf: listed } : range;
  switch (shape.type) {
    case "string": {
      const pattern = shape.enum ? `^(${shape.enum.map(escapePattern).join("|")})$` : translated;
      // Length limits are left to the runtime: they apply to the text after substitution.
      return compact({ type: "string", pattern: pattern && `${pattern}|${REFERENCE_PATTERN}` });
    }
    case "integer":
      return { "x-kubernetes-int-or-string": true, pattern: orReference("an unquoted integer"), ...bounds };
    case "number":
      return {
        ...PRESERVE,
        pattern: orReference("an unquoted number"),
        ...bounds,
        ...NO_BOOLEANS,
        ...NO_LISTS,
        ...NO_MAPS,
      };
    case "boolean":
      return {
        ...PRESERVE,
        pattern: orReference("unquoted true or false"),
        ...bounds,
        ...NO_NUMBERS,
        ...NO_LISTS,
        ...NO_MAPS,
      };
    case "union": {
      const options = alternatives(shape, types);
      if (options.some(({ type }) => type === "any")) return { ...PRESERVE };
      const lengths = options.flatMap((option) => (option.type === "array" ? [option.minItems ?? 0] : []));
      return {
        ...PRESERVE,
        ...(lengths.length > 0 ? { minItems: Math.min(...lengths) } : NO_LISTS),
        ...(!options.some(({ type }) => type === "object") && NO_MAPS),
      };
    }
    default:
      return { ...PRESERVE };
  }
}
