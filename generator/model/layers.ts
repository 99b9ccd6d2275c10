/** How the files in a user's own `schemas/` folder override the ones that ship with the generator. */
import type { Cursor } from "../../helpers/data/cursor.js";
import { isRecord, own } from "../../helpers/data/data.js";

export interface SchemaFiles {
  /** The shipped file of this name, and then the user's if there is one. */
  layers(name: string): [Cursor, ...Cursor[]];
}

/** For a file that is one definition, from which a user must be able to take something away. */
export function replaced(files: SchemaFiles, name: string): Cursor {
  const layers = files.layers(name);
  return layers.at(-1) ?? layers[0];
}

/** Maps merge key by key, a null removes its key, and anything else replaces. Errors name the user's file. */
export function merged(files: SchemaFiles, name: string): Cursor {
  return files.layers(name).reduce((base, layer) => layer.withValue(merge(base.value, layer.value)));
}

function merge(base: unknown, patch: unknown): unknown {
  if (!isRecord(base) || !isRecord(patch)) return patch;
  const keys = Object.keys({ ...base, ...patch }).filter((key) => own(patch, key) !== null);
  return Object.fromEntries(
    keys.map((key) => [key, Object.hasOwn(patch, key) ? merge(own(base, key), patch[key]) : base[key]]),
  );
}
