/** Replaces some documents of a YAML file. Lines that need no change stay byte for byte. */
import { isDeepStrictEqual } from "node:util";
import { Document, isCollection } from "yaml";
import { valueAt, withValuesAt } from "../data/data.js";
import { InputError } from "../errors/errors.js";
import type { Piece, SourceDocument, Syntax } from "./document.js";
import { type MovesBelow, rebuild } from "./edit.js";
import { type Layout, layoutOf, writeNode } from "./fragments.js";
import { SourceLines } from "./lines.js";
import { bareSyntax, plainValues } from "./plain-documents.js";
import { parseDocuments } from "./read.js";
import { Splicer } from "./splice.js";

/** A document's new data, which differs from the old only below the bases of its moves. */
export interface DocumentChange {
  value: unknown;
  moves: MovesBelow[];
}

type Changes = readonly (readonly [SourceDocument, DocumentChange])[];

/** The text for the part of a file from `start` to `end`. */
type Replacement = { start: number; end: number; text: string };

/** The new text; `undefined` if, with the old layout, it would not read back as exactly the new data. */
export function replaceDocuments(
  text: string,
  documents: readonly SourceDocument[],
  changes: ReadonlyMap<SourceDocument, DocumentChange>,
  onProgress?: (done: number) => void,
): string | undefined {
  const ordered = documents.flatMap((source) => {
    const change = changes.get(source);
    return change ? [[source, change] as const] : [];
  });
  return replacePieces(text, ordered, onProgress) ?? replaceWhole(text, documents, ordered);
}

function applyAll(text: string, replacements: readonly Replacement[]): string {
  const parts = replacements.flatMap(({ start, text: part }, index) => [
    text.slice(replacements[index - 1]?.end ?? 0, start),
    part,
  ]);
  return parts.join("") + text.slice(replacements.at(-1)?.end ?? 0);
}

/** `undefined` for what cannot be done line by line, such as a document in flow style. */
function byLine(
  text: string,
  lines: string[],
  syntax: Syntax,
  { root, origins }: ReturnType<typeof rebuild>,
  layout: Layout,
): Replacement | undefined {
  const [start = 0, , end = 0] = syntax.contents?.range ?? [];
  const { column } = syntax.position(start);
  if (!isCollection(root) || root.flow || text.slice(start - column + 1, start).trim() !== "") return undefined;
  const printed = new Splicer(text, new SourceLines(syntax, lines), origins, layout).print(root, column - 1);
  const lineEnd = text.indexOf("\n", end - 1);
  return { start: start - column + 1, end: lineEnd < 0 ? text.length : lineEnd, text: printed.join("\n") };
}

/** A change to a plain document as changes to its pieces, each with its data before and after. */
function* piecesOf(
  source: SourceDocument,
  { value, moves }: DocumentChange,
): Generator<Piece & DocumentChange & { before: unknown }> {
  const parts = moves.flatMap((entry) => (source.pieceAt ? { entry, piece: source.pieceAt(entry.base) } : []));
  const isApart = parts.every(({ entry, piece }) => piece.outer.length > 0 && piece.outer.length === entry.base.length);
  const whole = source.pieceAt?.([]);
  if (whole && !isApart) yield { ...whole, before: source.value, value, moves };
  for (const { entry, piece } of isApart ? parts.sort((a, b) => a.piece.offset - b.piece.offset) : []) {
    const inPiece = (data: unknown): unknown =>
      piece.inner.length > 0 ? [valueAt(data, piece.outer)] : valueAt(data, piece.outer);
    yield { ...piece, before: inPiece(source.value), value: inPiece(value), moves: [{ ...entry, base: piece.inner }] };
  }
}

/** Plain documents, and the items of a List, are done one at a time, so that time and memory stay in proportion. */
function replacePieces(text: string, changes: Changes, onProgress?: (done: number) => void): string | undefined {
  const replacements: Replacement[] = [];
  for (const [source, change] of changes) {
    if (!source.pieceAt) return undefined;
    const layout = layoutOf(source.pieceAt([]).text);
    for (const piece of piecesOf(source, change)) {
      const syntax = bareSyntax(piece.text);
      const tree = rebuild(syntax, piece.value, piece.moves, piece.before);
      const replacement = byLine(piece.text, piece.text.split("\n"), syntax, tree, layout);
      const result = replacement && applyAll(piece.text, [replacement]);
      if (result === undefined || !isDeepStrictEqual(plainValues(result), [piece.value])) return undefined;
      replacements.push({ start: piece.offset, end: piece.offset + piece.text.length, text: result });
      onProgress?.(replacements.length);
    }
  }
  return applyAll(text, replacements);
}

function replaceWhole(text: string, documents: readonly SourceDocument[], changes: Changes): string | undefined {
  const lines = text.split("\n");
  const trees = changes.map(([source, { value, moves }]) => {
    const syntax = source.syntax();
    const [start = 0, , end = 0] = syntax.contents?.range ?? [];
    return { syntax, start, end, layout: layoutOf(text.slice(start, end)), ...rebuild(syntax, value, moves) };
  });
  /** Comments stay, and spacing is made even. */
  const evenly = ({ syntax, start, end, root, layout }: (typeof trees)[number]): Replacement => {
    const margin = / *$/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0].length ?? 0;
    return {
      start: margin === syntax.position(start).column - 1 ? start - margin : start,
      end,
      text: writeNode(root, layout),
    };
  };
  const carefully = (tree: (typeof trees)[number]): Replacement =>
    byLine(text, lines, tree.syntax, tree, tree.layout) ?? evenly(tree);
  const changed = new Map(changes);
  const expected = documents.map((source) => changed.get(source)?.value ?? source.value);
  for (const write of [carefully, evenly]) {
    const result = applyAll(text, trees.map(write));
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
export function inOldOrder(source: SourceDocument, change: DocumentChange): unknown {
  const document = new Document();
  const dataOf = (tree: ReturnType<typeof rebuild>): unknown =>
    Object.assign(document, { contents: tree.root }).toJS({ maxAliasCount: -1 });
  if (!source.pieceAt) return dataOf(rebuild(source.syntax(), change.value, change.moves));
  const pieces = Array.from(piecesOf(source, change), ({ text, outer, inner, value, moves, before }) => {
    return [outer, valueAt(dataOf(rebuild(bareSyntax(text), value, moves, before)), inner)] as const;
  });
  return withValuesAt(change.value, pieces);
}
