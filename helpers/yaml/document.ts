/** What either reader makes of one YAML or JSON document. */

import { isMap, isScalar, isSeq } from "yaml";
import type { Path } from "../data/data.js";
import { countBelow } from "../data/order.js";
import type { Position } from "../errors/errors.js";
import type { Ambiguous, Span } from "./plain.js";
import type { TreeNode, YamlTree } from "./tree.js";

export interface SourceDocument {
  file: string;
  /** Plain data, with aliases and merge keys resolved. An integer that a number would change is a `bigint`. */
  value: unknown;
  /** Where the field at `path` is written, or its nearest ancestor if it is not. */
  locate(path: Path): Position;
  position(offset: number): Position;
  /** The offset of the `|`, if the value at `path` is a literal block. */
  literalAt(path: Path): number | undefined;
  /** The scalars below `path` that kubectl reads as something else. */
  ambiguousIn(path: Path): Ambiguous[];
  /** The part of the text that holds the document and reads by itself. */
  span: Span;
  /** The syntax tree with comments and anchors, whose offsets count from the span. A plain document is parsed again for it. */
  syntax(): Syntax;
  /** For a plain document: the least part of the text that holds `path` and can be read by itself. */
  pieceAt?(path: Path): Piece;
}

export interface Syntax {
  contents: TreeNode;
  tree: YamlTree;
  position(offset: number): Position;
}

export interface Piece {
  text: string;
  offset: number;
  /** The path in the document of what it holds, and the path of the same in the piece. */
  outer: Path;
  inner: Path;
}

/** Follows a path as far as it leads. `offset` is that of the last key or item, and `node` is missing unless it got there. */
export function descend({ contents, tree }: Syntax, path: Path): { node?: TreeNode; offset: number } {
  let [node, offset] = [contents, contents?.range[0] ?? 0];
  for (const step of path) {
    const parent = tree.resolve(node);
    const pair = isMap(parent) ? tree.entries(parent).get(String(step)) : undefined;
    const item = isSeq(parent) ? parent.items[Number(step)] : undefined;
    if (!pair && !item) return { offset };
    node = pair ? pair.value : (item ?? null);
    offset = (pair?.key ?? node)?.range[0] ?? offset;
  }
  return { node, offset };
}

/** A result of `descend` in a tree whose offsets count from `shift`. */
export type Found = ReturnType<typeof descend> & { shift: number };

/** The parts of a `SourceDocument` that look at nodes. */
export function lookUps(
  find: (path: Path) => Found,
  ambiguous: readonly Ambiguous[],
  position: Syntax["position"],
): Pick<SourceDocument, "locate" | "position" | "literalAt" | "ambiguousIn"> {
  return {
    position,
    locate(path) {
      const { offset, shift } = find(path);
      return position(offset + shift);
    },
    literalAt(path) {
      const { node, shift } = find(path);
      return isScalar(node) && node.type === "BLOCK_LITERAL" ? node.range[0] + shift : undefined;
    },
    ambiguousIn(path) {
      if (ambiguous.length === 0 || path.length === 0) return [...ambiguous];
      const { node, shift } = find(path);
      const [start = 0, end = 0] = (node?.range ?? []).map((offset) =>
        countBelow(ambiguous.length, (index) => (ambiguous[index]?.offset ?? 0) < offset + shift),
      );
      return ambiguous.slice(start, end);
    },
  };
}

/** Turns offsets of a text into lines and columns. It looks at the text only once it is asked. */
export function positionsIn(text: string): Syntax["position"] {
  const starts: number[] = [];
  return (offset) => {
    if (starts.length === 0)
      for (let end = -1; starts.length === 0 || end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
    const line = Math.max(
      countBelow(starts.length, (index) => (starts[index] ?? 0) <= offset),
      1,
    );
    return { line, column: offset - (starts[line - 1] ?? 0) + 1 };
  };
}
