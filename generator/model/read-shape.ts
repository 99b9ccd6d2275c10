/** Reads one node of a JSON Schema or of a CRD's OpenAPI schema. A keyword that it does not know is an error. */
import type { Cursor } from "../../text/cursor.js";
import { compact, isRecord, own } from "../../text/data.js";
import { reasonOf } from "../../text/errors.js";
import { LIMITS, TOO_DEEP } from "../../text/limits.js";
import type { Json, ObjectShape, Property, Shape, StringShape } from "./shape.js";

export interface Dialect {
  /** Keywords that the caller has read itself or that say nothing about values. */
  ignored: readonly string[];
  /** Keywords that are carried over to the CRD as they are. */
  carried: readonly string[];
  /** Reads a nested node. The caller follows references and names types, then calls `readShape`. */
  child(node: Cursor, key?: string): Shape;
}

const ANNOTATIONS = ["title", "description", "default", "deprecated", "examples", "$comment"];
const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
const KEYWORDS = {
  string: ["enum", "pattern", "minLength", "maxLength"],
  integer: BOUNDS,
  number: BOUNDS,
  boolean: [],
  array: ["items", "minItems", "maxItems"],
  object: ["properties", "required", "additionalProperties", "patternProperties", "minProperties", "maxProperties"],
} as const;
type TypeName = keyof typeof KEYWORDS;

/** Refuses every keyword of a node but the given ones, the annotations and the dialect's own. */
export function allowOnly(node: Cursor, dialect: Dialect, keywords: readonly string[]): void {
  const known = [...keywords, ...ANNOTATIONS, ...dialect.ignored, ...dialect.carried];
  for (const [keyword, value] of node.entries()) {
    if (!known.includes(keyword)) value.fail(`the generator does not understand the keyword "${keyword}" here`);
    if (!value.present && keyword !== "default") value.fail("expected a value, not null");
  }
}

/** What a node says about itself, whatever its type. */
export function readAnnotations(node: Cursor, dialect: Dialect): Omit<Shape, "type"> {
  const carried = node.entries().filter(([keyword]) => dialect.carried.includes(keyword));
  return compact({
    default: node.get("default").value as Json | undefined,
    deprecated: node.get("deprecated").optional()?.boolean() || undefined,
    description: node.get("description").optional()?.string().trim(),
    kubernetes:
      carried.length > 0
        ? Object.fromEntries(carried.map(([keyword, { value }]) => [keyword, value as Json]))
        : undefined,
  });
}

export function readShape(node: Cursor, dialect: Dialect): Shape {
  if (node.value === true) return { type: "any" };
  if (node.path.length > LIMITS.nesting) node.fail(TOO_DEEP);
  if (!isRecord(node.value)) node.fail("expected a schema");
  const shape = node.get("oneOf").present ? readUnion(node, dialect) : readTyped(node, dialect);
  return compact({ ...shape, ...readAnnotations(node, dialect) });
}

function readTyped(node: Cursor, dialect: Dialect): Shape {
  const declared = node.get("type");
  const entries = Array.isArray(declared.value) ? declared.items() : declared.present ? [declared] : [];
  const names = entries.map((entry) => entry.oneOf("null", ...(Object.keys(KEYWORDS) as TypeName[])));
  if (!declared.present && node.get("enum").present) names.push("string", "null");
  const [type, second] = names.filter((name) => name !== "null");
  allowOnly(node, dialect, ["type", ...(type && !second ? KEYWORDS[type] : [])]);
  if (!declared.present && !type) return { type: "any" };
  if (!type || second) return declared.fail('expected one type, alone or with "null"');

  const nullable = names.includes("null") || undefined;
  const limits = (keywords: readonly string[]): object =>
    Object.fromEntries(keywords.map((keyword) => [keyword, node.get(keyword).optional()?.number()]));
  switch (type) {
    case "string":
      return { ...readString(node, nullable), ...limits(["minLength", "maxLength"]) };
    case "array": {
      const items: Shape = node.get("items").present ? dialect.child(node.get("items")) : { type: "any" };
      return { type, nullable, items, ...limits(["minItems", "maxItems"]) };
    }
    case "object":
      return { type, nullable, ...limits(["minProperties", "maxProperties"]), ...readMembers(node, dialect) };
    default:
      return { type, nullable, ...limits(KEYWORDS[type]) };
  }
}

function readString(node: Cursor, nullable: true | undefined): StringShape {
  const pattern = node.get("pattern").optional()?.string();
  try {
    if (pattern !== undefined) new RegExp(pattern, "u");
  } catch (error) {
    node.get("pattern").fail(reasonOf(error));
  }
  // Go's regular expressions, which the API server uses, have no look-around and no back-references.
  if (/\(\?<?[=!]|\\[1-9]/.test(pattern ?? "")) node.get("pattern").fail("Kubernetes cannot evaluate this pattern");
  const listed = node.get("enum").optional()?.items();
  if (!listed) return { type: "string", nullable, pattern };
  const values = listed.filter((value) => value.present).map((value) => value.string());
  if (values.length === 0) node.get("enum").fail("expected at least one string");
  if (pattern !== undefined) node.get("pattern").fail("the generator does not understand a pattern beside an enum");
  // Both keywords must hold: a type that allows null does not help if the enum leaves it out.
  return { type: "string", nullable: (values.length < listed.length && nullable) || undefined, enum: values };
}

function readMembers(node: Cursor, dialect: Dialect): Pick<ObjectShape, "properties" | "additional"> {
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
  const additional = patterns.get(".*").optional() ?? node.get("additionalProperties");
  if (additional.value === false) return { properties };
  return { properties, additional: additional.present ? dialect.child(additional) : { type: "any" } };
}

function readUnion(node: Cursor, dialect: Dialect): Shape {
  allowOnly(node, dialect, ["oneOf"]);
  const all = node.get("oneOf").items();
  const seen = new Set<string>();
  const options = all
    .filter((option) => option.get("type").value !== "null" || option.entries().length > 1)
    .map((option) => {
      const shape = dialect.child(option);
      const element = shape.type === "array" ? shape.items : shape;
      const kind = `${shape.type === "array"} ${element.type.replace("integer", "number")}`;
      if (!/ (string|number|boolean)$/.test(kind) || seen.has(kind) || shape.nullable) {
        option.fail("the generator understands oneOf only over distinct scalar types and lists of them");
      }
      seen.add(kind);
      return shape;
    });
  if (options.length === 0) node.get("oneOf").fail("expected at least one type other than null");
  return { type: "union", nullable: options.length < all.length || undefined, options };
}
