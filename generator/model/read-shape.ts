/** Reads one node of a JSON Schema or of a CRD's OpenAPI schema. */

import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, isRecord, own } from "../../helpers/data/data.js";
import { reasonOf } from "../../helpers/errors/errors.js";
import { LIMITS, TOO_DEEP } from "../../helpers/limits/limits.js";
import { FORMATS, INT32 } from "./formats.js";
import { toRe2 } from "./re2.js";
import { isUnion, listedValues, readListed, readUnion } from "./read-alternatives.js";
import { allowOnly, type Dialect, readAnnotations } from "./schema-dialect.js";
import type { ObjectShape, Property, Shape } from "./shape.js";

const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
const KEYWORDS = {
  string: ["pattern", "minLength", "maxLength", "format"],
  integer: [...BOUNDS, "format"],
  number: [...BOUNDS, "format"],
  boolean: [],
  array: ["items", "minItems", "maxItems", "uniqueItems"],
  object: [
    "properties",
    "required",
    "anyOf",
    "additionalProperties",
    "patternProperties",
    "minProperties",
    "maxProperties",
  ],
} as const;
type TypeName = keyof typeof KEYWORDS;

export function readShape(node: Cursor, dialect: Dialect): Shape {
  if (node.value === true) return { type: "any" };
  if (node.path.length > LIMITS.nesting) node.fail(TOO_DEEP);
  if (!isRecord(node.value)) node.fail("expected a schema");
  const shape = isUnion(node) ? readUnion(node, dialect) : readTyped(node, dialect);
  return compact({ ...shape, ...readAnnotations(node, dialect) });
}

function readTyped(node: Cursor, dialect: Dialect): Shape {
  const declared = node.get("type");
  const entries = Array.isArray(declared.value) ? declared.items() : declared.present ? [declared] : [];
  const names = entries.map((entry) => entry.oneOf("null", ...(Object.keys(KEYWORDS) as TypeName[])));
  if (!declared.present && node.get("properties").present) names.push("object");
  const [type, second] = names.filter((name) => name !== "null");
  const listed = listedValues(node);
  allowOnly(node, dialect, ["type", "enum", "const", ...(type && !second ? KEYWORDS[type] : [])]);
  if (listed) return readListed(node, listed, names);
  if (!declared.present && !type) return { type: "any" };
  if (!type || second) return declared.fail('expected one type, alone or with "null"; for several, use anyOf');
  const nullable = names.includes("null") || undefined;
  const limits = (keywords: readonly string[]): object =>
    Object.fromEntries(keywords.map((keyword) => [keyword, node.get(keyword).optional()?.number()]));
  const format = dialect.carried.includes("format") ? undefined : node.get("format").optional()?.string();
  switch (type) {
    case "string": {
      const pattern = readPattern(node.get("pattern"));
      // A shape has one pattern, so the schema's own takes the place of the format's.
      const checks = pattern === undefined ? { format, pattern: own(FORMATS, format ?? "")?.pattern } : { pattern };
      return { type, nullable, ...checks, ...limits(["minLength", "maxLength"]) };
    }
    case "array": {
      const items: Shape = node.get("items").present ? dialect.child(node.get("items")) : { type: "any" };
      const uniqueItems = node.get("uniqueItems").optional()?.boolean() || undefined;
      return { type, nullable, items, ...limits(["minItems", "maxItems"]), uniqueItems };
    }
    case "object":
      return { type, nullable, ...limits(["minProperties", "maxProperties"]), ...readMembers(node, dialect) };
    case "boolean":
      return { type, nullable };
    default:
      return { type, nullable, ...(format === "int32" && INT32), ...compact(limits(BOUNDS)) };
  }
}

export function readPattern(node: Cursor): string | undefined {
  const pattern = node.optional()?.string();
  try {
    if (pattern !== undefined) toRe2(pattern);
  } catch (error) {
    node.fail(reasonOf(error));
  }
  return pattern;
}

function readMembers(node: Cursor, dialect: Dialect): Pick<ObjectShape, "properties" | "additional" | "someOf"> {
  const patterns = node.get("patternProperties");
  // One release lists plain names as patterns. They are read as the properties that the next release made of them.
  const named = patterns.entries().filter(([pattern]) => pattern !== ".*");
  for (const [pattern, schema] of named) {
    if (!/^\w+$/.test(pattern)) schema.fail('the generator understands only the pattern ".*" and plain names');
  }
  const properties: Record<string, Property> = {};
  for (const [key, child] of [...node.get("properties").entries(), ...named]) {
    if (key in Object.prototype || key in properties || key === "")
      child.fail(`"${key}" cannot be the name of a typed property`);
    properties[key] = dialect.child(child, key);
  }
  for (const name of node.get("required").items()) {
    (own(properties, name.string()) ?? name.fail("this required property is not among the properties")).required = true;
  }
  const someOf = node
    .get("anyOf")
    .optional()
    ?.items()
    .map((group) =>
      group
        .get("required")
        .items()
        .map((name) => name.oneOf(...Object.keys(properties))),
    );
  const additional = patterns.get(".*").optional() ?? node.get("additionalProperties");
  if (additional.value === false) return { properties, someOf };
  return { properties, additional: additional.present ? dialect.child(additional) : { type: "any" }, someOf };
}
