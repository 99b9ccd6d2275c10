/** Reads `schemas/descriptions.yaml`, and gives the types what it says of them. */

import { createHash } from "node:crypto";
import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, mapValues, own } from "../../helpers/data/data.js";
import type { SchemaFiles } from "./layers.js";
import { expandBraces, stableName } from "./names.js";
import type { Shape, Types } from "./shape.js";
import { mapChildren } from "./walk.js";

/** By `Type`, `Type.field` or `Type=value`. */
export type Texts = ReadonlyMap<string, string>;

export interface Descriptions {
  config: Texts;
  kubernetes: Texts;
  milliseconds: ReadonlySet<string>;
}

export function readDescriptions(files: SchemaFiles): Descriptions {
  const layers = files.layers("descriptions.yaml").map((file) => file.only("milliseconds", "config", "kubernetes"));
  const texts = (section: string): Texts => new Map(layers.flatMap((file) => [...readTexts(file.get(section))]));
  const milliseconds = new Set(layers.flatMap((file) => file.get("milliseconds").strings().flatMap(expandBraces)));
  return { config: texts("config"), kubernetes: texts("kubernetes"), milliseconds };
}

function readTexts(section: Cursor): Texts {
  const found = new Map<string, string>();
  for (const [pattern, text] of section.entries())
    for (const key of expandBraces(pattern))
      found.set(key, found.has(key) ? text.fail(`${key} is described twice`) : text.string());
  return found;
}

/** A name that has become stable keeps the description that it had. */
export function withMeanings(types: Types, { config: texts, milliseconds: units }: Descriptions): Types {
  const stable = new Map([...texts].map(([key, text]) => [stableName(key), text]));
  const textOf = (key: string): string | undefined => texts.get(key) ?? stable.get(stableName(key));
  const milliseconds = new Set([...units].map(stableName));
  const described = (shape: Shape, key: string): Shape => {
    const values = (shape.type === "string" ? (shape.enum ?? []) : []).flatMap((value): [string, string][] => {
      const text = textOf(`${key}=${value}`);
      return text === undefined ? [] : [[value, text]];
    });
    return compact({
      ...shape,
      meaning:
        textOf(key) ??
        shape.meaning ??
        (shape.type === "ref" ? (textOf(shape.name) ?? own(types, shape.name)?.meaning) : undefined),
      valueMeanings:
        values.length > 0 ? { ...shape.valueMeanings, ...Object.fromEntries(values) } : shape.valueMeanings,
      unit: milliseconds.has(stableName(key)) && shape.type === "integer" ? "milliseconds" : undefined,
    });
  };
  return mapValues(types, (type, name) =>
    described(
      mapChildren(type, (child, field) => (field === undefined ? child : described(child, `${name}.${field}`))),
      name,
    ),
  );
}

/** For the envelope's types, whose own `description` is shown as it is. */
export function withKubernetesMeanings(types: Types, { kubernetes }: Descriptions): Types {
  return mapValues(types, (type, name) =>
    mapChildren(type, (child, field) => compact({ ...child, meaning: kubernetes.get(`${name}.${field}`) })),
  );
}

/** Each type and field by its key. */
export function keyedShapes(types: Types): [string, Shape][] {
  return Object.entries(types).flatMap(([name, type]): [string, Shape][] => [
    [name, type],
    ...Object.entries(type.type === "object" ? type.properties : {}).map(([field, property]): [string, Shape] => [
      `${name}.${field}`,
      property,
    ]),
  ]);
}

/** The keys that a result of `withMeanings` says nothing about. */
export function undescribed(types: Types): string[] {
  return keyedShapes(types).flatMap(([key, shape]) => [
    ...(shape.meaning === undefined ? [key] : []),
    ...(shape.type === "string" ? (shape.enum ?? []) : [])
      .filter((value) => !Object.hasOwn(shape.valueMeanings ?? {}, value))
      .map((value) => `${key}=${value}`),
  ]);
}

/** Stands for upstream's prose, which is never stored. How it is wrapped does not count. */
export function digestOf(prose: string): string {
  return createHash("sha256").update(prose.replace(/\s+/g, " ").trim()).digest("hex").slice(0, 8);
}
