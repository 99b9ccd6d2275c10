/** The formats before the pin, and what the CRD and `migrate` owe to the configs that state one of them. */

import { compact, isSameData, mapValues, own } from "../../helpers/data/data.js";
import type { Migration } from "./migrations.js";
import { baseName } from "./names.js";
import type { Shape, Types } from "./shape.js";
import { mapChildren } from "./walk.js";

export interface EarlierFormat {
  fileFormat: string;
  /** Every type that such a config can use. */
  types: Types;
}

/** A key or an enum value that an earlier format has, and the pin does not. */
export interface FormerName {
  name: string;
  /** The last format that has it. */
  until: string;
  /** Its name now, if it has only become more stable. */
  successor?: string;
}

export interface History {
  /** Oldest first. */
  formats: EarlierFormat[];
  /** By the pinned object or enum that had them. */
  former: Map<Shape, FormerName[]>;
  /** The steps that follow from the formats themselves. They run after those of `schemas/migrations.yaml`. */
  derived: Migration[];
}

/**
 * An earlier format's types, with the keys and enum values that `later` adds. SDKs take those whatever format a file
 * states, so they are admitted too. A new spelling of an old name is not added, nor a key that used to be a plugin's,
 * unless both go by the same number.
 */
export function withLaterNames(earlier: Types, later: Types, isSameNumber: boolean): Types {
  const isNew = (name: string, names: string[]): boolean =>
    isSameNumber ? !names.includes(name) : !names.some((one) => baseName(one) === baseName(name));
  const widen = (old: Shape, now: Shape | undefined): Shape => {
    if (old.type === "string" && old.enum && now?.type === "string" && now.enum)
      return { ...old, enum: [...old.enum, ...now.enum.filter((value) => isNew(value, old.enum ?? []))] };
    if (old.type !== "object" || now?.type !== "object") return old;
    const kept = mapChildren(old, (child, key) => widen(child, key === undefined ? key : own(now.properties, key)));
    const added = Object.entries(old.additional && !isSameNumber ? {} : now.properties)
      .filter(([key]) => isNew(key, Object.keys(old.properties)))
      .map(([key, property]) => [key, compact({ ...property, required: undefined })]);
    return { ...kept, properties: { ...kept.properties, ...Object.fromEntries(added) } };
  };
  return { ...later, ...mapValues(earlier, (shape, name) => widen(shape, own(later, name))) };
}

/** The types of an earlier format that take other values than the pinned type of their name, or that have none. */
export function changedTypes({ types }: EarlierFormat, pinned: Types): Types {
  const values = (shape: Shape): Shape => compact({ ...mapChildren(shape, values), ...PROSE, default: undefined });
  const isSame = ([name, shape]: [string, Shape]): boolean =>
    Object.hasOwn(pinned, name) && isSameData(values(shape), values(pinned[name] as Shape));
  return Object.fromEntries(Object.entries(types).filter((entry) => !isSame(entry)));
}

const PROSE = { description: undefined, meaning: undefined, valueMeanings: undefined };
