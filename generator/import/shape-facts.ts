/** Shapes as facts: one entry for each type and one for each property, keyed `Type.property.property`. */
import type { Cursor } from "../../helpers/data/cursor.js";
import { own } from "../../helpers/data/data.js";
import type { ObjectShape, Shape, Types } from "../model/shape.js";
import { children, mapChildren } from "../model/walk.js";

const FIELDS: Readonly<Record<Shape["type"], string[]>> = {
  ref: ["name"],
  any: [],
  boolean: ["values"],
  string: ["enum", "pattern", "format", "minLength", "maxLength"],
  intOrString: ["pattern"],
  integer: ["values", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"],
  number: ["values", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"],
  array: ["items", "minItems", "maxItems", "uniqueItems"],
  object: ["additional", "minProperties", "maxProperties", "someOf"],
  union: ["options"],
};

/** The last step of the key under which a map's values are listed, if they have properties of their own. */
const VALUES = "%*";

/** The object whose properties are listed under a shape's key: the shape itself or its items. */
function holder(shape: Shape | undefined): ObjectShape | undefined {
  if (shape?.type === "array") return holder(shape.items);
  return shape?.type === "object" ? shape : undefined;
}

export function flattenTypes(types: Types): Record<string, object> {
  const facts: Record<string, object> = {};
  const bare = (shape: Shape): Shape =>
    Object.assign({}, mapChildren(shape, bare), {
      properties: undefined,
      description: undefined,
      valueMeanings: undefined,
    });
  const add = (key: string, shape: Shape): void => {
    facts[key] = bare(shape);
    const object = holder(shape);
    if (Object.keys(holder(object?.additional)?.properties ?? {}).length > 0 && object?.additional) {
      add(`${key}.${VALUES}`, object.additional);
    }
    for (const [name, property] of Object.entries(object?.properties ?? {})) {
      add(`${key}.${name.replace(/[.%]/g, (mark) => (mark === "." ? "%2E" : "%25"))}`, property);
    }
  };
  for (const [name, shape] of Object.entries(types)) add(name, shape);
  return facts;
}

export function unflattenTypes(facts: Cursor): Types {
  const shapes = facts.map(readFact);
  const types: Types = {};
  for (const [key, shape] of Object.entries(shapes)) {
    const dot = key.lastIndexOf(".");
    const name = key.slice(dot + 1);
    const parent = holder(own(shapes, key.slice(0, dot)));
    if (dot < 0) types[name] = shape;
    else if (!parent) facts.get(key).fail("no object holds this property");
    else if (name === VALUES) parent.additional = shape;
    else parent.properties[name.replaceAll("%2E", ".").replaceAll("%25", "%")] = shape;
  }
  const checkReferences = (shape: Shape, key: string): void => {
    if (shape.type === "ref" && !own(types, shape.name)) facts.get(key).fail(`there is no type ${shape.name}`);
    for (const [, child] of children(shape)) checkReferences(child, key);
  };
  for (const [name, shape] of Object.entries(types)) checkReferences(shape, name);
  return types;
}

function readFact(fact: Cursor): Shape {
  const type = fact.get("type").oneOf(...(Object.keys(FIELDS) as Shape["type"][]));
  fact.only("type", "nullable", "required", "default", "deprecated", "kubernetes", ...FIELDS[type]);
  const fields = fact.map((field, key) => {
    if (key === "items" || key === "additional") return readFact(field);
    if (key === "options") return field.items().map(readFact);
    if (key === "enum") return field.strings();
    return /^(min|max|exclusiveM)/.test(key) ? field.number() : field.value;
  });
  if (type === "array") fields.items ??= readFact(fact.get("items"));
  return (type === "object" ? { ...fields, properties: {} } : fields) as unknown as Shape;
}
