import { decodeText } from "../text/decode.js";
import { readBytes } from "../text/files.js";
import { parseDocuments, type SourceDocument } from "../text/yaml-read.js";

/** How messages name a file argument. */
export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** The text of a file, or of standard input for `-`. */
export function readText(file: string): string {
  return decodeText(readBytes(file === "-" ? 0 : file, displayName(file)), displayName(file));
}

/** The YAML or JSON documents of a file, or of standard input for `-`. */
export function readDocuments(file: string): SourceDocument[] {
  return parseDocuments(readText(file), displayName(file));
}
