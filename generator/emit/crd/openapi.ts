/** The structural OpenAPI schemas that a CRD is made of. */

import { compact, mapValues } from "../../../helpers/data/data.js";
import { toRe2 } from "../../model/re2.js";
import type { ObjectShape, Property, Shape } from "../../model/shape.js";
import { requiredGroups, requiredNames } from "../../model/walk.js";
import type { Rule } from "./rules.js";

export interface OpenApi {
  [keyword: string]: unknown;
  description?: string;
  properties?: Record<string, OpenApi>;
  items?: OpenApi;
  additionalProperties?: OpenApi;
  "x-kubernetes-validations"?: Rule[];
}

/** Keeps whatever is below a node, unchecked. */
export const PRESERVE = { "x-kubernetes-preserve-unknown-fields": true } as const;

/** A shape's type and bounds in OpenAPI 3.0, where an exclusive bound is a flag on the inclusive one. */
export function typeAndBounds(shape: Shape): OpenApi {
  switch (shape.type) {
    case "string":
      return compact({
        type: "string",
        enum: shape.enum,
        pattern: shape.pattern && toRe2(shape.pattern),
        minLength: shape.minLength,
        maxLength: shape.maxLength,
      });
    case "intOrString":
      return compact({
        anyOf: [{ type: "integer" }, { type: "string" }],
        pattern: shape.pattern && toRe2(shape.pattern),
        "x-kubernetes-int-or-string": true,
      });
    case "integer":
    case "number": {
      const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum: above, exclusiveMaximum: below } = shape;
      return compact({
        type: shape.type,
        ...(above !== undefined && above >= minimum
          ? { minimum: above, exclusiveMinimum: true }
          : { minimum: shape.minimum }),
        ...(below !== undefined && below <= maximum
          ? { maximum: below, exclusiveMaximum: true }
          : { maximum: shape.maximum }),
      });
    }
    case "array":
      return compact({ type: "array", minItems: shape.minItems, maxItems: shape.maxItems });
    case "object":
      return compact({ type: "object", minProperties: shape.minProperties, maxProperties: shape.maxProperties });
    case "boolean":
      return { type: "boolean" };
    default:
      return { ...PRESERVE };
  }
}

/** An object's members. Kubernetes forbids a schema for other keys beside `properties`, so those are only kept. */
export function members(shape: ObjectShape, lower: (child: Property, name?: string) => OpenApi): OpenApi {
  const names = Object.keys(shape.properties);
  const required = requiredNames(shape);
  const isMap = names.length === 0 && shape.additional?.type !== "any";
  return compact({
    ...(shape.additional && (isMap ? { additionalProperties: lower(shape.additional) } : PRESERVE)),
    required: required.length > 0 ? required : undefined,
    anyOf: requiredGroups(shape),
    properties: names.length > 0 ? mapValues(shape.properties, lower) : undefined,
  });
}
