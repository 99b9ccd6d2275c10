import { readFileSync } from "node:fs";
import { decodeText } from "../text/decode.js";
import { reasonOf, UsageError } from "../text/errors.js";
import { parseDocuments, type SourceDocument } from "../text/yaml-read.js";

/** How messages name a file argument. */
export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** The text of a file, or of standard input for `-`. */
export function readText(file: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file === "-" ? 0 : file);
  } catch (error) {
    throw new UsageError(`${displayName(file)}: cannot read: ${reasonOf(error)}`);
  }
  return decodeText(bytes, displayName(file));
}

/** The YAML or JSON documents of a file, or of standard input for `-`. */
export function readDocuments(file: string): SourceDocument[] {
  return parseDocuments(readText(file), displayName(file));
}
