/** Replaces some documents of a YAML file. Lines that need no change stay byte for byte. */
import { isDeepStrictEqual } from "node:util";
import { Document, isCollection } from "yaml";
import { InputError } from "../errors/errors.js";
import { type MovesBelow, rebuild } from "./edit.js";
import { layoutOf, writeNode } from "./fragments.js";
import { SourceLines } from "./lines.js";
import { parseDocuments, type SourceDocument } from "./read.js";
import { Splicer } from "./splice.js";

export interface DocumentChange {
  value: unknown;
  moves: MovesBelow[];
}

/** The text for the part of a file from `start` to `end`. */
type Replacement = { start: number; end: number; text: string };

/** The new text; `undefined` if, with the old layout, it would not read back as exactly the new data. */
export function replaceDocuments(
  text: string,
  documents: readonly SourceDocument[],
  changes: ReadonlyMap<SourceDocument, DocumentChange>,
): string | undefined {
  if (changes.size === 0) return text;
  const lines = text.split("\n");
  const trees = [...changes].map(([source, { value, moves }]) => ({ source, ...rebuild(source, value, moves) }));
  trees.sort((a, b) => documents.indexOf(a.source) - documents.indexOf(b.source));
  const rangeOf = ({ document }: SourceDocument): readonly [number, number, number] =>
    document.contents?.range ?? [0, 0, 0];

  /** For what cannot be done line by line, such as a document in flow style: comments stay, and spacing is made even. */
  const evenly = ({ source, root }: (typeof trees)[number]): Replacement => {
    const [start, , end] = rangeOf(source);
    const margin = / *$/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0].length ?? 0;
    return {
      start: margin === source.position(start).column - 1 ? start - margin : start,
      end,
      text: writeNode(root, layoutOf(text.slice(start, end))),
    };
  };
  const byLine = (tree: (typeof trees)[number]): Replacement => {
    const { source, root, origins } = tree;
    const [start, , end] = rangeOf(source);
    const { column } = source.position(start);
    if (!isCollection(root) || root.flow || text.slice(start - column + 1, start).trim() !== "") return evenly(tree);
    const printed = new Splicer(text, new SourceLines(source, lines), origins, layoutOf(text.slice(start, end))).print(
      root,
      column - 1,
    );
    const lineEnd = text.indexOf("\n", end - 1);
    return { start: start - column + 1, end: lineEnd < 0 ? text.length : lineEnd, text: printed.join("\n") };
  };

  const expected = documents.map((source) => changes.get(source)?.value ?? source.value);
  for (const write of [byLine, evenly]) {
    let [done, result] = [0, ""];
    for (const replacement of trees.map(write)) {
      result += text.slice(done, replacement.start) + replacement.text;
      done = replacement.end;
    }
    result += text.slice(done);
    if (readsAs(result, expected)) return result;
  }
  return undefined;
}

function readsAs(text: string, expected: readonly unknown[]): boolean {
  try {
    return isDeepStrictEqual(
      parseDocuments(text, "").map(({ value }) => value),
      expected,
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A document's new data, with its keys in the order that the old document has them in. */
export function inOldOrder(source: SourceDocument, { value, moves }: DocumentChange): unknown {
  return Object.assign(new Document(), { contents: rebuild(source, value, moves).root }).toJS({ maxAliasCount: -1 });
}
