/** Lowers the model to JSON Schema (draft 7), for the validators and for editors. */
import { compact, mapValues } from "../../helpers/data/data.js";
import type { Model } from "../model/model.js";
import type { Property, Shape } from "../model/shape.js";
import { requiredGroups, requiredNames } from "../model/walk.js";
import { describeFully } from "./describe.js";

export type JsonSchema = Record<string, unknown>;

/** Text whose first `$` opens a reference. Only such text can become a number, a boolean or an enum value. */
export const REFERENCE_PATTERN = "^[^$]*\\$\\{[^}]+\\}";

export interface Lowering {
  /** A scalar may be written as a `${…}` reference. */
  references?: boolean;
  /** An optional property may be null, as in a manifest, where the API server drops it. */
  nullMeansAbsent?: boolean;
  describe?(name: string, property: Property): string | undefined;
}

export function pointTo(name: string): JsonSchema {
  return { $ref: `#/definitions/${name}` };
}

/** The definitions of the configuration and of both Instrumentation versions. */
export function lowerModel({ config, api }: Model, withDescriptions: boolean): Record<string, JsonSchema> {
  const inConfig: Lowering = { references: true };
  const inApi: Lowering = { nullMeansAbsent: true };
  if (withDescriptions) {
    inConfig.describe = (name, property) => describeFully(name, property, config.types);
    inApi.describe = (_name, property) => property.description ?? property.meaning;
  }
  return {
    ...mapValues(config.types, (shape) => lowerShape(shape, inConfig)),
    ...mapValues(api, (shape) => lowerShape(shape, inApi)),
  };
}

export function lowerShape(shape: Shape, how: Lowering): JsonSchema {
  const typed = (...names: string[]): JsonSchema => ({ type: shape.nullable ? [...names, "null"] : names });
  switch (shape.type) {
    case "any":
      return {};
    case "ref":
      return shape.nullable ? { if: { type: "null" }, else: pointTo(shape.name) } : pointTo(shape.name);
    case "union":
      return {
        anyOf: [
          ...shape.options.map((option) => lowerShape(option, how)),
          ...(shape.nullable ? [{ type: "null" }] : []),
        ],
      };
    case "intOrString":
      return compact({ ...typed("integer", "string"), pattern: shape.pattern });
    case "string": {
      const { pattern, minLength, maxLength } = shape;
      const values = shape.enum && (shape.nullable ? [...shape.enum, null] : shape.enum);
      const limits = compact({ enum: values, pattern, minLength, maxLength });
      if (!how.references || Object.keys(limits).length === 0) return { ...typed("string"), ...limits };
      return { ...typed("string"), anyOf: [limits, { type: "string", pattern: REFERENCE_PATTERN }] };
    }
    case "array":
      return compact({
        ...typed("array"),
        items: lowerShape(shape.items, how),
        minItems: shape.minItems,
        maxItems: shape.maxItems,
        uniqueItems: shape.uniqueItems,
      });
    case "object": {
      const required = requiredNames(shape);
      const isSet = (name: string): [string, JsonSchema] => [name, { not: { type: "null" } }];
      return compact({
        ...typed("object"),
        properties: mapValues(shape.properties, (property, name) => lowerProperty(name, property, how)),
        required: required.length > 0 ? required : undefined,
        additionalProperties: shape.additional
          ? shape.additional.type === "any" || lowerShape(shape.additional, how)
          : false,
        minProperties: shape.minProperties,
        maxProperties: shape.maxProperties,
        anyOf: requiredGroups(shape),
        not: shape.exclusive && {
          type: "object",
          required: shape.exclusive,
          properties: Object.fromEntries(shape.exclusive.map(isSet)),
        },
      });
    }
    default: {
      const base = how.references ? { ...typed(shape.type, "string"), pattern: REFERENCE_PATTERN } : typed(shape.type);
      if (shape.values) {
        const listed = { enum: shape.nullable ? [...shape.values, null] : shape.values };
        return { ...base, ...(how.references ? { anyOf: [listed, { type: "string" }] } : listed) };
      }
      if (shape.type !== "integer" && shape.type !== "number") return base;
      const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = shape;
      return compact({ ...base, minimum, maximum, exclusiveMinimum, exclusiveMaximum });
    }
  }
}

function lowerProperty(name: string, property: Property, how: Lowering): JsonSchema {
  const schema = lowerShape(
    how.nullMeansAbsent && !property.required ? { ...property, nullable: true } : property,
    how,
  );
  const description = how.describe?.(name, property);
  if (description === undefined) return schema;
  // Editors complete keys through `anyOf`, but not through `else`. Draft 7 ignores the siblings of `$ref`.
  if (property.type !== "ref") return { description, ...schema };
  return { description, ...(schema.else ? { anyOf: [schema.else, schema.if] } : { allOf: [schema] }) };
}
