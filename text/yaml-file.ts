/** Replaces some documents of a YAML file. Everything around them stays byte for byte. */
import { isDeepStrictEqual } from "node:util";
import { InputError } from "./errors.js";
import { type MovesBelow, rewriteContent } from "./yaml-edit.js";
import { parseDocuments, type SourceDocument } from "./yaml-read.js";

export interface DocumentChange {
  value: unknown;
  moves: MovesBelow[];
}

/** The new text; `undefined` if, with the old layout, it would not read back as exactly the new data. */
export function replaceDocuments(
  text: string,
  documents: readonly SourceDocument[],
  changes: ReadonlyMap<SourceDocument, DocumentChange>,
): string | undefined {
  if (changes.size === 0) return text;
  let [done, result] = [0, ""];
  for (const [source, { value, moves }] of changes) {
    const [start, , end] = source.document.contents?.range ?? [0, 0, 0];
    result +=
      text.slice(done, start).replace(/(^|\n) +$/, "$1") + rewriteContent(source, text.slice(start, end), value, moves);
    done = end;
  }
  result += text.slice(done);

  const expected = documents.map((source) => changes.get(source)?.value ?? source.value);
  try {
    return isDeepStrictEqual(
      parseDocuments(result, "").map(({ value }) => value),
      expected,
    )
      ? result
      : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
