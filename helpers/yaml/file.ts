import { isCollection } from "yaml";
import { isSameData, valueAt } from "../data/data.js";
import { type MovesBelow, traceAll } from "../data/moves.js";
import { inOldOrder } from "../data/order.js";
import { InputError } from "../errors/errors.js";
import { LIMITS } from "../limits/limits.js";
import type { Piece, SourceDocument, Syntax } from "./document.js";
import { rebuild } from "./edit.js";
import { type Layout, layoutOf, writeNode } from "./fragments.js";
import { SourceLines } from "./lines.js";
import { moveLines } from "./move-lines.js";
import { bareSyntax, plainValues } from "./plain-documents.js";
import { parseDocuments } from "./read.js";
import { Splicer } from "./splice.js";

/** A document's new data, which differs from the old only below the bases of its moves. */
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
  onProgress?: () => void,
): string | undefined {
  const replacements: Replacement[][] = [];
  for (const source of documents) {
    const change = changes.get(source);
    const own = change ? (replacePieces(source, change, onProgress) ?? replaceWhole(text, source, change)) : [];
    if (!own) return undefined;
    replacements.push(own);
  }
  return applyAll(text, replacements.flat());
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
  syntax: Syntax,
  { root, origins }: ReturnType<typeof rebuild>,
  layout: Layout,
): Replacement | undefined {
  const [start = 0, , end = 0] = syntax.contents?.range ?? [];
  const { column } = syntax.position(start);
  if (!isCollection(root) || root.flow || text.slice(start - column + 1, start).trim() !== "") return undefined;
  const printed = new Splicer(text, new SourceLines(syntax, text.split("\n")), origins, layout).print(root, column - 1);
  const lineEnd = text.indexOf("\n", end - 1);
  return { start: start - column + 1, end: lineEnd < 0 ? text.length : lineEnd, text: printed.join("\n") };
}

export type PieceChange = Piece & DocumentChange & { before: unknown };

/** A change to a plain document as changes to its pieces. The data and the moves are those of what each piece holds. */
export function piecesOf(
  { pieceAt, value: before }: SourceDocument,
  { value, moves }: DocumentChange,
): PieceChange[] | undefined {
  if (!pieceAt) return undefined;
  const parts = moves.map((entry): PieceChange => {
    const { text, offset, outer, inner } = pieceAt(entry.base);
    const own = [{ base: entry.base.slice(outer.length), moves: entry.moves }];
    return { text, offset, outer, inner, before: valueAt(before, outer), value: valueAt(value, outer), moves: own };
  });
  const isApart = parts.every(({ outer, moves: [own] }) => outer.length > 0 && own?.base.length === 0);
  return isApart ? parts.sort((a, b) => a.offset - b.offset) : [{ ...pieceAt([]), before, value, moves }];
}

export function rewriteByLines({ text, before, value, moves }: PieceChange, layout: Layout): string | undefined {
  const pathBefore = traceAll(moves);
  return moveLines(text, { before, value: inOldOrder(before, value, pathBefore), pathBefore, layout });
}

export function rewriteByTree({ text, inner, value, moves }: PieceChange, layout: Layout): string | undefined {
  const syntax = bareSyntax(text);
  const tree = rebuild(
    syntax,
    inner.length > 0 ? [value] : value,
    moves.map((entry) => ({ ...entry, base: [...inner, ...entry.base] })),
  );
  const replacement = byLine(text, syntax, tree, layout);
  return replacement && applyAll(text, [replacement]);
}

/** The items of a plain List are done one at a time, so that time and memory stay in proportion. */
function replacePieces(
  source: SourceDocument,
  change: DocumentChange,
  onProgress?: () => void,
): Replacement[] | undefined {
  const pieces = piecesOf(source, change);
  if (!pieces) return undefined;
  const replacements: Replacement[] = [];
  const layout = layoutOf(source.pieceAt?.([]).text ?? "");
  for (const piece of pieces) {
    const checked = (result: string | undefined): string | undefined =>
      result !== undefined && isSameData(plainValues(result), piece.inner.length > 0 ? [[piece.value]] : [piece.value])
        ? result
        : undefined;
    // Only the tree puts quotes around what kubectl would misread.
    const quick = source.ambiguousIn(piece.outer).length === 0 ? checked(rewriteByLines(piece, layout)) : undefined;
    const result = quick ?? checked(rewriteByTree(piece, layout));
    if (result === undefined) return undefined;
    replacements.push({ start: piece.offset, end: piece.offset + piece.text.length, text: result });
    onProgress?.();
  }
  return replacements;
}

function replaceWhole(
  whole: string,
  source: SourceDocument,
  { value, moves }: DocumentChange,
): Replacement[] | undefined {
  const [text, [offset]] = [whole.slice(...source.span), source.span];
  if (text.length > LIMITS.fullyRead) return undefined;
  const syntax = source.syntax();
  const [start = 0, , end = 0] = syntax.contents?.range ?? [];
  const [layout, tree] = [layoutOf(text.slice(start, end)), rebuild(syntax, value, moves)];
  /** Comments stay, and spacing is made even. */
  const evenly = (): Replacement => {
    const margin = / *$/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0].length ?? 0;
    const from = margin === syntax.position(start).column - 1 ? start - margin : start;
    return { start: from, end, text: writeNode(tree.root, layout) };
  };
  for (const write of [() => byLine(text, syntax, tree, layout), evenly]) {
    const result = write();
    if (result && readsAs(applyAll(text, [result]), [value]))
      return [{ start: offset, end: offset + text.length, text: applyAll(text, [result]) }];
  }
  return undefined;
}

function readsAs(text: string, expected: readonly unknown[]): boolean {
  try {
    return isSameData(
      parseDocuments(text, "").map(({ value }) => value),
      expected,
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
