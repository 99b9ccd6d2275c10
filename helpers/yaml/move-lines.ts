/**
 * The quick way to rewrite a plain piece, for when whole entries of block maps move. It needs no syntax tree, since the
 * indentation shows where entries are. It gives what `Splicer` would, or else nothing.
 */

import { Scalar } from "yaml";
import { isRecord, type Path } from "../data/data.js";
import { dialectsDiffer } from "./dialects.js";
import { type Layout, writeEntry } from "./fragments.js";
import {
  contentLength,
  indentOf,
  isFiller,
  isLead,
  type Line,
  leadingBlanks,
  reindent,
  withLostComments,
} from "./lines.js";
import { coreValue, giveUp, NOT_PLAIN } from "./plain-scalars.js";

/** A key with its value. Lines count from 0, `lead` is the first comment above it, and `end` is not included. */
interface Entry {
  key: string;
  value: unknown;
  column: number;
  lead: number;
  line: number;
  end: number;
  children?: Entry[];
  isUsed?: boolean;
}

export interface LineMove {
  /** The data of the map that the piece holds, and the new data with its keys in order. */
  before: unknown;
  value: unknown;
  pathBefore(path: Path): Path;
  layout: Layout;
}

/** An entry is found by looking at each, which would not do for a larger map. */
const MAX_KEYS = 100;

/** Text that every YAML writer leaves without quotes. */
const isWord = (value: unknown): value is string =>
  typeof value === "string" &&
  /^[a-df-zA-DF-Z][\w./-]*$|^[eE][a-zA-Z][\w./-]*$/.test(value) &&
  coreValue(value) === value &&
  !dialectsDiffer(value, value);

/** `text` is a document that is a block map, or one item of a list that is. */
export function moveLines(text: string, move: LineMove): string | undefined {
  try {
    return new Mover(text, move).print();
  } catch (error) {
    if (error === NOT_PLAIN) return undefined;
    throw error;
  }
}

class Mover {
  readonly #lines: string[];
  readonly #move: LineMove;
  readonly #root: Entry;
  /** The column of an item's dash, or -1. */
  readonly #dash: number;
  readonly #printed: Line[] = [];

  constructor(text: string, move: LineMove) {
    [this.#lines, this.#move] = [text.split("\n"), move];
    const [first = ""] = this.#lines;
    const column = indentOf(first);
    this.#dash = first[column] === "-" ? column : -1;
    this.#root = { key: "", value: move.before, column, lead: 0, line: -1, end: contentLength(this.#lines, column) };
    if (this.#dash >= 0) this.#lines[0] = first.replace("-", " ");
  }

  print(): string {
    const first = this.#childrenOf(this.#root)[0];
    const { value } = this.#move;
    // The dash goes back where it was, so the first key must stay the first.
    if (!first || !isRecord(value) || this.#entryFor(Object.keys(value).slice(0, 1)) !== first) giveUp();
    this.#block(value, [], first.column);
    const old = {
      lines: this.#lines,
      first: 0,
      end: this.#root.end,
      commentOn: (line: number) => this.#commentOn(line),
    };
    const text = withLostComments(this.#printed, old).concat(this.#lines.slice(old.end)).join("\n");
    return this.#dash < 0 ? text : `${text.slice(0, this.#dash)}-${text.slice(this.#dash + 1)}`;
  }

  /** For a line that is gone. Without a tree, a `#` can be told from text only outside quotes and block scalars. */
  #commentOn(line: number): string | undefined {
    const text = this.#lines[line] ?? "";
    const start = text.search(/(?:^| )#/);
    return /["'|>]/.test(start < 0 ? text : text.slice(0, start))
      ? giveUp()
      : start < 0
        ? undefined
        : text.slice(start);
  }

  /** The entries of a value that is a map in block style. */
  #childrenOf(parent: Entry): Entry[] {
    if (parent.children) return parent.children;
    const { value, end } = parent;
    if (!isRecord(value) || (parent.line >= 0 && !/^[^#{]*: *(?:#|$)/.test(this.#lines[parent.line] ?? ""))) giveUp();
    const keys = Object.keys(value);
    const entries: Entry[] = keys.length > MAX_KEYS ? giveUp() : [];
    for (let line = parent.line + 1; line < end; line++) {
      const text = this.#lines[line] ?? "";
      const previous = entries[entries.length - 1];
      const column = indentOf(text);
      if (previous ? column !== previous.column || /^ *(?:#|$|-(?: |$))/.test(text) : isFiller(text)) continue;
      const key = keys[entries.length] ?? giveUp();
      if (!text.startsWith(key, column) || text[column + key.length] !== ":") giveUp();
      let lead = previous ? line : parent.line + 1;
      while (previous && isLead(this.#lines[lead - 1] ?? "", column)) lead--;
      if (previous) previous.end = lead;
      entries.push({ key, value: value[key], column, lead, line, end });
    }
    parent.children = entries.length === keys.length ? entries : giveUp();
    return parent.children;
  }

  #entryFor(path: Path): Entry | undefined {
    let entry: Entry | undefined = this.#root;
    for (const step of this.#move.pathBefore(path))
      entry = entry && this.#childrenOf(entry).find(({ key }) => key === step);
    return entry;
  }

  #block(map: Record<string, unknown>, path: Path, column: number): void {
    const keys = Object.keys(map);
    if (keys.length === 0) giveUp();
    for (const key of keys) {
      const inner = [...path, key];
      const entry = this.#entryFor(inner);
      if (entry) this.#reuse(entry, key, map[key], inner, column);
      else this.#create(key, map[key], inner, column);
    }
  }

  #reuse(entry: Entry, key: string, value: unknown, path: Path, column: number): void {
    if (entry === this.#root || entry.isUsed || (key !== entry.key && !isWord(key))) giveUp();
    entry.isUsed = true;
    const isNested = value !== entry.value && isRecord(value);
    const child = isNested ? (this.#childrenOf(entry)[0] ?? giveUp()) : undefined;
    for (let from = entry.lead; from < (child?.lead ?? entry.end); from++) {
      let text = reindent(this.#lines[from] ?? "", entry.column, column);
      if (from === entry.line && key !== entry.key)
        text = text.slice(0, column) + key + text.slice(column + entry.key.length);
      if (from === entry.line && value !== entry.value && !isNested) {
        const parts = /^([^:]*: +)(\S+)( +#.*|)$/.exec(text);
        text = parts && parts[2] === entry.value && isWord(value) ? parts[1] + value + parts[3] : giveUp();
      }
      this.#printed.push({ text, from });
    }
    if (isNested && child) this.#block(value, path, child.column + column - entry.column);
  }

  #create(key: string, value: unknown, path: Path, column: number): void {
    const { layout } = this.#move;
    if (typeof value !== "object") {
      for (const text of scalarEntry(key, value, column, layout)) this.#printed.push({ text });
      return;
    }
    const start = this.#printed.length;
    if (isRecord(value) && isWord(key)) this.#block(value, path, column + layout.indent);
    else giveUp();
    // A blank line that set the first entry apart now sets the block apart.
    this.#printed.splice(start + leadingBlanks(this.#printed.slice(start)), 0, {
      text: `${" ".repeat(column)}${key}:`,
    });
  }
}

/** Writing one takes as long as moving a whole object, and the objects of a List mostly get the same few. */
const written = new Map<string, string[]>();

function scalarEntry(key: string, value: unknown, column: number, layout: Layout): string[] {
  const id = `${column} ${layout.indent} ${key.length} ${key} ${typeof value} ${value}`;
  const lines = written.get(id) ?? writeEntry(new Scalar(key), new Scalar(value), column, layout);
  if (written.size >= 100) written.clear();
  written.set(id, lines);
  return lines;
}
