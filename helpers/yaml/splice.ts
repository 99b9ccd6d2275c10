/** Prints a new tree with the lines of the old one: what is unchanged stays byte for byte, and what moved is re-indented. */

import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { flowWriter, isSame, type Layout, writeBare, writeEntry } from "./fragments.js";
import {
  type Entry,
  indentOf,
  isFiller,
  type Line,
  leadingBlanks,
  reindent,
  type SourceLines,
  withLostComments,
} from "./lines.js";

const isBlock = (node: unknown): node is YAMLMap | YAMLSeq => isCollection(node) && !node.flow && node.items.length > 0;
const anchorOf = (node: unknown): string | undefined => (isNode(node) && !isAlias(node) ? node.anchor : undefined);

export class Splicer {
  readonly #old: SourceLines;
  /** For each node of the new tree, the old one that it is made from. */
  readonly #origins: ReadonlyMap<unknown, Node>;
  readonly #layout: Layout;
  readonly #writeFlow: (node: unknown) => string;

  constructor(text: string, old: SourceLines, origins: ReadonlyMap<unknown, Node>, layout: Layout) {
    [this.#old, this.#origins, this.#layout] = [old, origins, layout];
    this.#writeFlow = flowWriter(text, (start, end) => old.takeComments(start, end), origins, layout);
  }

  /** The lines that replace the old ones from `first` to `end`. */
  print(root: YAMLMap | YAMLSeq, column: number): string[] {
    return withLostComments(this.#block(root, column), this.#old);
  }

  #block(node: YAMLMap | YAMLSeq, column: number): Line[] {
    return node.items.flatMap((item) => {
      const [key, value] = isPair(item) ? [item.key as Node, item.value] : [undefined, item];
      const entry = this.#old.entries.get(this.#origins.get(key ?? value));
      return (entry && this.#reuse(entry, key, value, column)) ?? this.#create(key, value, column);
    });
  }

  /** Old lines of an entry, moved to a column. The dashes of the lists around it are left to those. */
  #take(entry: Entry, from: number, to: number, column: number): Line[] {
    return this.#old.lines.slice(from, to).map((original, index) => {
      const text = from + index === entry.line ? " ".repeat(entry.column) + original.slice(entry.column) : original;
      return { from: from + index, text: reindent(text, entry.column, column) };
    });
  }

  #reuse(entry: Entry, key: Node | undefined, value: unknown, column: number): Line[] | undefined {
    const [child] = entry.children;
    const isUnchanged = isSame(value, entry.value);
    const isNested =
      child && isBlock(value) && isMap(value) === isMap(entry.value) && anchorOf(value) === anchorOf(entry.value);
    const lines = this.#take(entry, entry.lead, isUnchanged || !isNested ? entry.end : child.lead, column);
    const inner = !isUnchanged && isNested ? this.#block(value, child.column + column - entry.column) : [];
    const head = lines[entry.line - entry.lead];
    if (!head) return [...lines, ...withDash(inner, column)];

    const result = isUnchanged || isNested ? [...lines, ...inner] : this.#replaceValue(entry, lines, value, column);
    if (!result || !key || !entry.key || isSame(key, entry.key)) return result;
    const length = entry.key.range[1] - entry.key.range[0];
    head.text = head.text.slice(0, column) + writeBare(key, this.#layout) + head.text.slice(column + length);
    return result;
  }

  /** Changes `lines`, which are those of the whole entry, to hold another value. */
  #replaceValue(entry: Entry, lines: Line[], value: unknown, column: number): Line[] | undefined {
    const [old, index] = [entry.value, entry.line - entry.lead];
    const head = lines[index];
    if (!head || !isNode(value) || !old) return undefined;
    const [start, end] = [this.#old.at(old.range[0]), this.#old.at(Math.max(old.range[1] - 1, old.range[0]))];
    const below = lines.slice(end.line + 1 - entry.lead);
    if (isScalar(old) && old.type === "BLOCK_LITERAL" && isScalar(value) && typeof value.value === "string") {
      const margin = " ".repeat(indentOf(lines.slice(index + 1).find(({ text }) => text.trim() !== "")?.text ?? ""));
      const content = value.value
        .replace(/\n$/, "")
        .split("\n")
        .map((text): Line => ({ text: text && margin + text }));
      const blank = lines.slice(index + 1, end.line + 1 - entry.lead);
      return [
        ...lines.slice(0, index + 1),
        ...content,
        ...blank.slice(blank.findLastIndex(({ text }) => text.trim() !== "") + 1),
        ...below,
      ];
    }

    const lead = lines.slice(0, index);
    const label = head.text.slice(0, column + (entry.key ? entry.key.range[1] - entry.key.range[0] : 0));
    const written = isCollection(value) && value.flow ? this.#writeFlow(value) : writeBare(value, this.#layout);
    const comment = this.#old.commentOn(entry.line) ?? "";
    if (isBlock(value) && entry.key) {
      head.text = `${label}:${value.anchor ? ` &${value.anchor}` : ""}${comment}`;
      return [...lead, head, ...this.#block(value, column + this.#step(value)), ...below];
    }
    if (written.includes("\n") && !(isCollection(value) && value.flow)) return undefined;
    const gap =
      start.line === entry.line && !anchorOf(old) && !old.tag
        ? / *$/.exec(this.#old.lines[entry.line]?.slice(0, start.column) ?? "")?.[0]
        : "";
    const [first = "", ...more] = written.split("\n");
    head.text = `${label}${entry.key ? ":" : "-"}${gap || " "}${first}${comment}`;
    const shift = " ".repeat(Math.max(column - entry.column, 0));
    return [...lead, head, ...more.map((text) => ({ text: shift + text })), ...below];
  }

  #step(block: unknown): number {
    return isSeq(block) && !this.#layout.indentSeq ? 0 : this.#layout.indent;
  }

  #create(key: Node | undefined, value: unknown, column: number): Line[] {
    const margin = " ".repeat(column);
    if (isBlock(value) && !key && !value.anchor) return withDash(this.#block(value, column + 2), column);
    if (isBlock(value) && key) {
      const inner = this.#block(value, column + this.#step(value));
      // A blank line that set the first entry apart now sets the block apart.
      const blank = inner.splice(0, leadingBlanks(inner));
      return [
        ...blank,
        { text: `${margin}${writeBare(key, this.#layout)}:${value.anchor ? ` &${value.anchor}` : ""}` },
        ...inner,
      ];
    }
    return writeEntry(key, value, column, this.#layout).map((text) => ({ text }));
  }
}

/** The lines of a block as an item of a list. */
function withDash(lines: Line[], column: number): Line[] {
  const first = lines.find(({ text }) => !isFiller(text));
  if (first) first.text = `${" ".repeat(column)}-${first.text.slice(column + 1)}`;
  return lines;
}
