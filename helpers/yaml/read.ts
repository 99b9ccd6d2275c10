/** Reads YAML and JSON: plain text with the fast reader, and anything else with the full one. Both give the same. */
import { InputError } from "../errors/errors.js";
import type { SourceDocument } from "./document.js";
import { parseFully } from "./full.js";
import { plainDocuments } from "./plain-documents.js";

/** The documents of a YAML 1.2 or JSON text, without the empty ones. Throws an `InputError` on bad syntax. */
export function parseDocuments(text: string, file: string): SourceDocument[] {
  let parsed: SourceDocument[] | undefined;
  const full = (): SourceDocument[] => {
    parsed ??= parseFully(text, file);
    return parsed;
  };
  return plainDocuments(text, file, full) ?? full();
}

/** The only document of a text. */
export function parseOneDocument(text: string, file: string): SourceDocument {
  const [first, second] = parseDocuments(text, file);
  if (!first) throw new InputError(file, undefined, "the file is empty");
  if (second) throw new InputError(file, second.locate([]), "expected one document, but a second starts here");
  return first;
}
