/** Reads the files that a command is given. */

import { decodeText } from "../../helpers/files/decode.js";
import { readBytes } from "../../helpers/files/files.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import type { Host } from "./host.js";

export interface InputFile {
  /** How messages name it. */
  name: string;
  bytes: Uint8Array;
  text: string;
  documents: SourceDocument[];
}

export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** A YAML or JSON file, or standard input for `-`. */
export function readInput(io: Host, file: string, isWanted: (text: string) => boolean = () => true): InputFile {
  const name = displayName(file);
  const bytes = readBytes(file === "-" ? (io.stdin ?? 0) : io.path(file), name);
  const text = decodeText(bytes, name);
  return { name, bytes, text, documents: isWanted(text) ? parseDocuments(text, name) : [] };
}

export function isJson({ text, documents }: Pick<InputFile, "text" | "documents">): boolean {
  return documents.length === 1 && /^\s*(?:\[\s*)?\{\s*"/.test(text);
}
