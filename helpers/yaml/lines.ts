/** Where the entries of a document's block maps and lists stand, by line. */

import { isCollection, isMap, isNode, isPair, isScalar, isSeq, type ParsedNode } from "yaml";
import { append } from "../data/data.js";
import type { Syntax } from "./document.js";
import type { TreeNode } from "./tree.js";

/** A key with its value, or an item of a list. Lines count from 0, and `end` is not included. */
export interface Entry {
  key: ParsedNode | undefined;
  value: TreeNode;
  /** Of the key or the dash. */
  column: number;
  /** The first of the blank lines and comments above it. */
  lead: number;
  line: number;
  end: number;
  /** The entries of its value, if that is a block. */
  children: Entry[];
}

export function indentOf(line: string): number {
  let column = 0;
  while (line[column] === " ") column++;
  return column;
}

export const isFiller = (line: string): boolean => /^\s*(?:#|$)/.test(line);

export const leadingBlanks = (lines: readonly Line[]): number =>
  Math.max(
    lines.findIndex(({ text }) => text.trim() !== ""),
    0,
  );

/** A blank line, or a comment that belongs to the next entry at this column. One that is indented further does not. */
export const isLead = (line: string, column: number): boolean =>
  isFiller(line) && (line.trim() === "" || indentOf(line) <= column);

/** A line of an entry that moves from one column to another. A comment to the left of the entry stays where it is. */
export function reindent(line: string, from: number, to: number): string {
  if (from === to || line === "" || (indentOf(line) < from && isFiller(line))) return line;
  return " ".repeat(Math.max(indentOf(line) + to - from, 0)) + line.slice(indentOf(line));
}

/** How many of a piece's lines belong to its content, which starts at a column. */
export function contentLength(lines: readonly string[], column: number): number {
  return lines.findLastIndex((line) => !isLead(line, column)) + 1;
}

export interface Line {
  text: string;
  /** The old line that it stands for, comment included. */
  from?: number;
}

/** The new lines, with the comment of each old line that is gone below the nearest line above it that is still there. */
export function withLostComments(
  printed: readonly Line[],
  old: Pick<SourceLines, "lines" | "first" | "end" | "commentOn">,
): string[] {
  const kept = new Uint8Array(old.end - old.first);
  for (const { from } of printed) if (from !== undefined) kept[from - old.first] = 1;
  const rescued = new Map<number | undefined, string[]>();
  let above = -1;
  let indent: number | undefined;
  for (let line = old.first; line < old.end; line++) {
    const text = old.lines[line] ?? "";
    if (kept[line - old.first]) {
      above = line;
      indent = undefined;
    } else if (text.trim() !== "") {
      indent ??= indentOf(text);
      const comment = old.commentOn(line)?.trimStart();
      if (comment) append(rescued, above, " ".repeat(indent) + comment);
    }
  }
  const result = rescued.get(-1) ?? [];
  for (const { text, from } of printed) {
    result.push(text);
    if (rescued.has(from)) for (const comment of rescued.get(from) ?? []) result.push(comment);
  }
  return result;
}

export class SourceLines {
  readonly lines: string[];
  /** By key, or for an item by its value. */
  readonly entries = new Map<unknown, Entry>();
  readonly first: number;
  readonly end: number;
  readonly #source: Syntax;
  readonly #taken = new Set<number>();
  /** By line, the column before which no comment can start because a scalar is there. */
  readonly #scalarsUntil = new Map<number, number>();

  /** `lines` are those of the text that the syntax was read from. */
  constructor(source: Syntax, lines: string[]) {
    [this.#source, this.lines] = [source, lines];
    const { contents } = source;
    const [start, , end] = contents?.range ?? [0, 0, 0];
    [this.first, this.end] = [this.at(start).line, this.at(end - 1).line + 1];
    this.#markScalars(contents);
    this.#index(contents, this.first, this.end);
  }

  at(offset: number): { line: number; column: number } {
    const { line, column } = this.#source.position(offset);
    return { line: line - 1, column: column - 1 };
  }

  /** Notes that the text between two offsets has been copied, and with it the comments inside. */
  takeComments(start: number, end: number): void {
    for (let line = this.at(start).line; line < this.at(end - 1).line; line++) this.#taken.add(line);
  }

  /** The comment on a line, with the spaces before it, unless it has been taken. */
  commentOn(line: number): string | undefined {
    if (this.#taken.has(line)) return undefined;
    const from = this.#scalarsUntil.get(line) ?? 0;
    return (from > 0 ? /\s+#.*/ : /(?:^\s*|\s+)#.*/).exec(this.lines[line]?.slice(from) ?? "")?.[0];
  }

  #markScalars(node: unknown): void {
    if (isPair(node)) for (const part of [node.key, node.value]) this.#markScalars(part);
    else if (isCollection(node)) for (const item of node.items) this.#markScalars(item);
    else if (isScalar(node) && node.range && node.range[0] < node.range[1]) {
      const [from, to] = [this.at(node.range[0]), this.at(node.range[1] - 1)];
      for (let line = from.line + Number(node.type?.startsWith("BLOCK")); line <= to.line; line++)
        this.#scalarsUntil.set(line, line === to.line ? to.column + 1 : Infinity);
    }
  }

  /** The entries of a block that may use the lines from `top` to `bottom`. */
  #index(node: TreeNode, top: number, bottom: number): Entry[] {
    if (!isCollection(node) || node.flow) return [];
    const { column } = this.at(isMap(node) ? (node.items[0]?.key?.range[0] ?? 0) : node.range[0]);
    const pairs = isMap(node) ? node.items : isSeq(node) ? node.items.map((value) => ({ key: undefined, value })) : [];
    const entries = pairs.map(({ key, value }): Entry => {
      let { line } = this.at((key ?? value)?.range[0] ?? 0);
      while (!key && line > top && this.lines[line]?.[column] !== "-") line--;
      let lead = line;
      while (lead > top && this.#isLead(lead - 1, column)) lead--;
      return { key, value, column, lead, line, end: bottom, children: [] };
    });
    for (const [index, entry] of entries.entries()) {
      if (index === 0) while (entry.lead > top && this.#isLead(entry.lead - 1, Infinity)) entry.lead--;
      entry.end = entries[index + 1]?.lead ?? bottom;
      if (isNode(entry.key ?? entry.value)) this.entries.set(entry.key ?? entry.value, entry);
      entry.children = this.#index(entry.value, entry.line, entry.end);
    }
    return entries;
  }

  #isLead(line: number, column: number): boolean {
    return !this.#scalarsUntil.has(line) && isLead(this.lines[line] ?? "", column);
  }
}
