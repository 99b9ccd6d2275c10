/** Makes vendors' components a part of the configuration's types, so that every emitter treats them as built in. */
import { isDeepStrictEqual } from "node:util";
import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, mapValues, own, sortKeys } from "../../helpers/data/data.js";
import { type Descriptions, withMeanings } from "./descriptions.js";
import { pascalCase } from "./names.js";
import type { ObjectShape, Property, Shape, Types } from "./shape.js";
import { alternatives, children, mapChildren, ref, resolve } from "./walk.js";

export interface Extension {
  /** Its entry in `schemas/extensions.yaml`, which explains the keys. */
  entry: Cursor;
  root: string;
  types: Types;
}

/** `isReserved` tells the names that generated code uses for something else. */
export function withExtensions(
  builtIn: Types,
  extensions: readonly Extension[],
  descriptions: Descriptions,
  isReserved: (name: string) => boolean,
): Types {
  if (extensions.length === 0) return builtIn;
  const types = { ...builtIn };
  for (const { entry, types: added } of extensions) {
    for (const [name, shape] of Object.entries(withMeanings(mapValues(added, ownWords), descriptions))) {
      if (isReserved(name) || !isDeepStrictEqual(own(types, name) ?? shape, shape))
        entry.get("type").fail(`there is already a type ${name}; choose another name here`);
      types[name] = shape;
    }
  }
  const places = extensions.flatMap((extension) => {
    const at = extension.entry.get("at");
    return (Array.isArray(at.value) ? at.items() : [at]).map((place) => ({ place, extension }));
  });
  // Whole types first, so that the copy which one field gets has their additions too.
  places.sort((a, b) => a.place.string().split(".").length - b.place.string().split(".").length);
  for (const { place, extension } of places) {
    const name = openTypeAt(place, types);
    const holder = types[name] as ObjectShape;
    const isMap = holder.isMap || Object.keys(holder.properties).length === 0 || undefined;
    const properties = { ...holder.properties, ...additions(extension, holder, name, types) };
    types[name] = compact({ ...holder, properties, isMap });
  }
  return sortKeys(types);
}

/** A vendor's prose is its user's to publish, so it takes the place that our descriptions have for upstream's types. */
function ownWords(shape: Shape): Shape {
  return compact({ ...mapChildren(shape, ownWords), description: undefined, meaning: shape.description });
}

const isOpen = (shape: Shape | undefined): boolean => shape?.type === "object" && shape.additional !== undefined;

/** The type that `Type` or `Type.field` stands for. A field that shares its type with others first gets a copy. */
function openTypeAt(place: Cursor, types: Types): string {
  const [owner = "", field, more] = place.string().split(".");
  const holder = own(types, owner);
  const property = holder?.type === "object" && field !== undefined ? own(holder.properties, field) : undefined;
  const used = property?.type === "array" ? property.items : property;
  if (more !== undefined || !isOpen(field === undefined ? holder : used && resolve(used, types))) {
    const open = Object.keys(types).filter((name) => isOpen(types[name]));
    place.fail(`expected a type that takes other keys, or Type.field for one use of it. These do: ${open.join(", ")}`);
  }
  if (field === undefined || !used || holder?.type !== "object") return owner;
  const usesOf = (shape: Shape): number =>
    shape.type === "ref" && used.type === "ref"
      ? Number(shape.name === used.name)
      : children(shape).reduce((sum, [, child]) => sum + usesOf(child), 0);
  if (used.type === "ref" && Object.values(types).reduce((sum, type) => sum + usesOf(type), 0) === 1) return used.name;
  const name = owner + pascalCase(field);
  if (own(types, name)) place.fail(`this needs a type of its own, but there is already one named ${name}`);
  types[name] = compact({ ...resolve(used, types), required: undefined });
  const copy =
    used.type === "ref"
      ? { ...used, name }
      : compact({ ...ref(name), meaning: used.meaning, required: property?.required });
  types[owner] = {
    ...holder,
    properties: { ...holder.properties, [field]: property?.type === "array" ? { ...property, items: copy } : copy },
  };
  return name;
}

/** The schema under its key; or with no key, each of its properties. */
function additions(
  { entry, root }: Extension,
  holder: ObjectShape,
  name: string,
  types: Types,
): Record<string, Property> {
  const [key, schema] = [entry.get("key"), resolve(ref(root), types)];
  const added: Record<string, Property> = key.present
    ? { [key.string()]: compact({ ...ref(root), meaning: schema.meaning }) }
    : schema.type === "object" && !schema.someOf && !Object.values(schema.properties).some(({ required }) => required)
      ? schema.properties
      : key.fail("missing; without a key, the schema must be an object that requires nothing");
  for (const [field, shape] of Object.entries(added)) {
    if (field === "" || field in Object.prototype) key.fail(`"${field}" cannot be the name of a typed property`);
    if (own(holder.properties, field)) key.fail(`${name} already has ${field}`);
    const wanted = holder.additional && resolve(holder.additional, types).type;
    if (wanted !== "any" && alternatives(shape, types).some(({ type }) => type !== wanted))
      entry.get("schema").fail(`an SDK takes only the type ${wanted} under a key of ${name}, but ${field} has another`);
  }
  return added;
}
