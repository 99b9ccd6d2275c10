/** Plain text as documents. Their data comes at once, and nodes only for the part that someone asks about. */

import { Pair, type ParsedNode, Scalar, YAMLMap, YAMLSeq } from "yaml";
import type { Path } from "../data/data.js";
import { descend, type Found, lookUps, type Piece, positionsIn, type SourceDocument, type Syntax } from "./document.js";
import { parseFully } from "./full.js";
import { contentLength } from "./lines.js";
import { type Maker, type PlainDocument, readPlain } from "./plain.js";
import { giveUp } from "./plain-scalars.js";
import { YamlTree } from "./tree.js";

const DATA: Maker<unknown> = {
  scalar: (value) => value,
  // A copy has no spare room, which in a large file is a third of the memory.
  list: (items) => items.slice(),
  map(names, members) {
    const record: Record<string, unknown> = {};
    for (let index = 0; index < names.length; index++) {
      const name = names[index] as string;
      if (Object.hasOwn(record, name)) giveUp();
      record[name] = members[2 * index + 1];
    }
    return record;
  },
};

/** The data of each document. `undefined` if the text is not plain. */
export function plainValues(text: string): unknown[] | undefined {
  return readPlain(text, DATA)?.map(({ root }) => root);
}

/** The library's own nodes, but without comments. */
function nodesOf(text: string): Maker<ParsedNode> {
  const collection = (
    node: YAMLMap | YAMLSeq,
    items: unknown[],
    start: number,
    end: number,
    flow: boolean,
  ): ParsedNode => {
    node.items = items as Pair[];
    node.range = [start, end, end];
    if (flow) node.flow = true;
    return node as ParsedNode;
  };
  return {
    scalar(value, start, end, type) {
      const node = new Scalar(value);
      node.range = [start, end, end];
      node.type = type;
      node.source = typeof value === "string" ? value : text.slice(start, end);
      return node as ParsedNode;
    },
    list: (items, start, end, flow) => collection(new YAMLSeq(), items, start, end, flow),
    map(names, members, start, end, flow) {
      const pairs = names.map((_name, index) => new Pair(members[2 * index], members[2 * index + 1]));
      return collection(new YAMLMap(), pairs, start, end, flow);
    },
  };
}

/** The syntax of a `Piece`. Its root ends with its last line, or with the last comment that is indented below it. */
export function bareSyntax(text: string): Syntax {
  const { root, start, ambiguous = [] } = readPlain(text, nodesOf(text))?.[0] ?? {};
  if (!root) throw new Error("a piece of a plain document does not read by itself");
  const position = positionsIn(text);
  const lines = text.split("\n");
  root.range[2] = lines.slice(0, contentLength(lines, position(start ?? 0).column - 1)).join("\n").length;
  const tree = new YamlTree(root, giveUp, true);
  for (const scalar of ambiguous) tree.ambiguous.push(scalar);
  return { contents: root, tree, position };
}

/** The offset at which the fast reader gives up. */
export function endOfPlain(text: string): number {
  let end = text.length;
  readPlain(text, DATA, (offset) => {
    end = offset;
  });
  return end;
}

export function plainDocuments(text: string, file: string): SourceDocument[] | undefined {
  const position = positionsIn(text);
  let latest: { offset: number; length: number; syntax: Syntax } | undefined;
  return readPlain(text, DATA)?.map((document) => {
    const find = (path: Path): Found => {
      if (path.length === 0) return { offset: document.start, shift: 0 };
      const { text: part, offset, outer, inner } = pieceOf(text, document, path);
      if (latest?.offset !== offset || latest.length !== part.length)
        latest = { offset, length: part.length, syntax: bareSyntax(part) };
      return { ...descend(latest.syntax, [...inner, ...path.slice(outer.length)]), shift: offset };
    };
    return {
      file,
      value: document.root,
      ...lookUps(find, document.ambiguous, position),
      span: document.span,
      syntax: () => (parseFully(text.slice(...document.span), file)[0] as SourceDocument).syntax(),
      pieceAt: (path) => pieceOf(text, document, path),
    };
  });
}

function pieceOf(text: string, { span, items }: PlainDocument<unknown>, [key, index]: Path): Piece {
  const item = key === "items" ? items[Number(index)] : undefined;
  const part = item && text.slice(...item);
  // A scalar in brackets does not read by itself.
  if (!item || !part || !/^(?:[[{]| *-\s)/.test(part))
    return { text: text.slice(...span), offset: span[0], outer: [], inner: [] };
  return { text: part, offset: item[0], outer: ["items", Number(index)], inner: /^[[{]/.test(part) ? [] : [0] };
}
