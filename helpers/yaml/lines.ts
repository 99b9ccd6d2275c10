/** Where the entries of a document's block maps and lists stand, by line. */
import { isCollection, isMap, isNode, isPair, isScalar, isSeq, type ParsedNode } from "yaml";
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

export const indentOf = (line: string): number => line.search(/[^ ]|$/);
export const isFiller = (line: string): boolean => /^\s*(?:#|$)/.test(line);

export class SourceLines {
  readonly lines: string[];
  /** By key, or for an item by its value. */
  readonly entries = new Map<unknown, Entry>();
  readonly first: number;
  readonly end: number;
  readonly #source: Syntax;
  /** By line, the column before which no comment can start because a scalar is there. */
  readonly #scalarsUntil = new Map<number, number>();

  /** `lines` are those of the whole file. */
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

  /** The comment on a line, with the spaces before it. */
  commentOn(line: number): string | undefined {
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
      // A comment that is indented further belongs to the entry before.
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
    const text = this.lines[line] ?? "";
    return !this.#scalarsUntil.has(line) && isFiller(text) && (text.trim() === "" || indentOf(text) <= column);
  }
}
