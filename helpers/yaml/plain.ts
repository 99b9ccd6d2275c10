/**
 * A fast reader for plain YAML and JSON, which is what people and kubectl write: no anchors, tags or directives. It
 * reports no errors. At anything else it gives up, and the full reader takes that document.
 */
import type { Scalar } from "yaml";
import { dialectsDiffer } from "./dialects.js";
import { coreValue, giveUp, NOT_PLAIN, type Resolved, readBlock, readFolded, readQuoted } from "./plain-scalars.js";

/** Makes the result, which is either data or a syntax tree. */
export interface Maker<T> {
  scalar(value: unknown, start: number, end: number, type: Scalar.Type): T;
  list(items: T[], start: number, end: number, flow: boolean): T;
  /** `members` has each key and then its value. */
  map(names: string[], members: T[], start: number, end: number, flow: boolean): T;
}

/** An unquoted scalar, or a merge key, that kubectl reads as something else. */
export interface Ambiguous {
  source: string;
  value: unknown;
  offset: number;
  /** For a merge key: the keys above it that kubectl lets it override. */
  overrides?: string[];
}

/** From an offset up to another. */
export type Span = [start: number, end: number];

export interface PlainDocument<T> {
  root: T;
  /** Where the content starts. `span` is whole lines, up to the next document. */
  start: number;
  span: Span;
  ambiguous: Ambiguous[];
  /** The entries of a top-level `items`. Each reads by itself: in block style as a list of one, in flow style as it is. */
  items: Span[];
}

const UNUSUAL = /[^\t\n -~\xa0-\u2027\u202a-\ufefe\uff00-\uffff]/;
const MAX_DEPTH = 64;
const UNQUOTED = /(?:[^\s\-?:,[\]{}#&*!|>'"%@`]|-(?=\S))(?:[^\s:]+|:(?=\S)| +(?=[^\s#:]))*/y;
const UNQUOTED_IN_FLOW =
  /(?:[^\s\-?:,[\]{}#&*!|>'"%@`]|-(?=[^\s,[\]{}]))(?:[^\s:,[\]{}]+|:(?=[^\s,[\]{}])| +(?=[^\s#:,[\]{}]))*/y;
const [TAB, NEWLINE, SPACE, HASH, COMMA, DASH, COLON] = [9, 10, 32, 35, 44, 45, 58];

export function readPlain<T>(
  text: string,
  maker: Maker<T>,
  onGiveUp?: (offset: number) => void,
): PlainDocument<T>[] | undefined {
  const [scanner, unusual] = [new Scanner(text, maker), text.search(UNUSUAL)];
  try {
    return unusual < 0 ? scanner.documents() : giveUp();
  } catch (error) {
    onGiveUp?.(unusual < 0 ? scanner.offset : unusual);
    // A regular expression runs out of stack on a scalar of many megabytes.
    if (error === NOT_PLAIN || error instanceof RangeError) return undefined;
    throw error;
  }
}

class Scanner<T> {
  readonly #text: string;
  readonly #make: Maker<T>;
  #at = 0;
  /** Between the entries of a block: the column of the next one, or -1 at the end of the document. */
  #column = -1;
  /** The end of the last value. */
  #end = 0;
  /** The text of the last scalar, which is its name if it is a key. */
  #name = "";
  /** The start of the last scalar that was a block's value. */
  #valueStart = -1;
  #depth = 0;
  #ambiguous: Ambiguous[] = [];
  #items: Span[] = [];

  constructor(text: string, maker: Maker<T>) {
    [this.#text, this.#make] = [text, maker];
  }

  get offset(): number {
    return this.#at;
  }

  documents(): PlainDocument<T>[] {
    const found: PlainDocument<T>[] = [];
    for (this.#toContent(); this.#at < this.#text.length; ) {
      if (this.#column < 0) {
        this.#at += 3;
        this.#toNextLine();
        continue;
      }
      const [start, from] = [this.#at, this.#at - this.#column];
      [this.#ambiguous, this.#items] = [[], []];
      const root = this.#node(-1, true);
      if (this.#column >= 0) giveUp();
      found.push({ root, start, span: [from, this.#at], ambiguous: this.#ambiguous, items: this.#items });
    }
    return found;
  }

  #code(ahead = 0): number {
    const index = this.#at + ahead;
    return index < this.#text.length ? this.#text.charCodeAt(index) : NEWLINE;
  }

  #isMark(code: number): boolean {
    return this.#code() === code && (this.#code(1) === SPACE || this.#code(1) === NEWLINE);
  }

  /** Passes over spaces, and over a comment behind them. Returns whether the line ends there. */
  #skipSpaces(): boolean {
    while (this.#code() === SPACE) this.#at++;
    if (this.#code() === HASH && (this.#at === 0 || this.#code(-1) <= SPACE)) {
      const end = this.#text.indexOf("\n", this.#at);
      this.#at = end < 0 ? this.#text.length : end;
    }
    return this.#code() === NEWLINE;
  }

  /** From the start of a line to the next thing that is neither blank nor a comment. */
  #toContent(): void {
    for (let line = this.#at; line < this.#text.length; line = ++this.#at) {
      if (this.#skipSpaces()) continue;
      this.#column = this.#at - line;
      if (this.#column > 0 || this.#code() > DASH + 1) return;
      if (this.#text.startsWith("...", line)) giveUp();
      if (this.#text.startsWith("---", line)) this.#column = -1;
      return;
    }
    [this.#at, this.#column] = [this.#text.length, -1];
  }

  #toNextLine(): void {
    if (!this.#skipSpaces()) giveUp();
    this.#at++;
    this.#toContent();
  }

  /** A value in a block whose column is `indent`. It ends at the next entry. */
  #node(indent: number, canBeBlock: boolean, spans?: Span[]): T {
    const start = this.#at;
    const first = this.#text[start];
    if (this.#isMark(DASH)) return canBeBlock ? this.#list(spans) : giveUp();
    let node: T;
    if (first === "[" || first === "{") node = this.#flow(indent, spans);
    else if (first === "|" || first === ">") {
      node = canBeBlock ? giveUp() : this.#resolved(start, readBlock(this.#text, start, indent));
      this.#toContent();
      return node;
    } else {
      node = this.#scalar(UNQUOTED, indent);
      if (this.#isMark(COLON)) return canBeBlock ? this.#map(start, node) : giveUp();
      if (indent < 0) giveUp();
      this.#valueStart = start;
      this.#toNextLine();
      if (this.#column <= indent) return node;
      const folded = first === '"' || first === "'" ? undefined : readFolded(this.#text, start, this.#end, indent);
      if (this.#ambiguous.at(-1)?.offset === start) this.#ambiguous.pop();
      node = this.#resolved(start, folded ?? giveUp());
    }
    this.#toNextLine();
    return node;
  }

  #resolved(start: number, { value, end, type }: Resolved): T {
    this.#at = this.#end = end;
    this.#name = value;
    return this.#make.scalar(value, start, end, type);
  }

  #scalar(unquoted: RegExp, indent: number): T {
    const start = this.#at;
    if (this.#text[start] === '"' || this.#text[start] === "'")
      return this.#resolved(start, readQuoted(this.#text, start, indent));
    unquoted.lastIndex = start;
    if (!unquoted.test(this.#text)) giveUp();
    this.#at = this.#end = unquoted.lastIndex;
    const source = this.#text.slice(start, this.#at);
    const value = coreValue(source);
    if (dialectsDiffer(source, value)) this.#ambiguous.push({ source, value, offset: start });
    this.#name = source;
    return this.#make.scalar(value, start, this.#at, "PLAIN");
  }

  /** The name of the key that was read from `start`, which must be an ordinary one. */
  #key(start: number): string {
    const name = this.#name;
    const isSpecial = name === "<<" || name === "__proto__" || this.#at - start > 1000;
    return isSpecial || (this.#at - start !== name.length && this.#text.slice(start, this.#at).includes("\n"))
      ? giveUp()
      : name;
  }

  /** What follows a colon or a dash, in a block whose column is `column`. */
  #value(column: number, isItem: boolean, spans?: Span[]): T {
    const mark = this.#at++;
    while (this.#code() === SPACE) this.#at++;
    const start = this.#at;
    if (!this.#skipSpaces()) {
      if (isItem) this.#column = column + start - mark;
      return this.#node(column, isItem && !"|>".includes(this.#text.charAt(start)), spans);
    }
    this.#toNextLine();
    if (this.#column > column || (!isItem && this.#column === column && this.#isMark(DASH))) {
      const first = this.#at;
      const node = this.#node(column, true, spans);
      // The library has rules of its own for a comment between a key and its scalar.
      return this.#valueStart === first && this.#text.slice(start, first).includes("#") ? giveUp() : node;
    }
    this.#end = start;
    return this.#make.scalar(null, start, start, "PLAIN");
  }

  #map(start: number, firstKey: T): T {
    const column = this.#column;
    const names: string[] = [];
    const members: T[] = [firstKey];
    if (++this.#depth > MAX_DEPTH) giveUp();
    for (let keyStart = start; ; ) {
      const name = this.#key(keyStart);
      names.push(name);
      members.push(this.#value(column, false, this.#depth === 1 && name === "items" ? this.#items : undefined));
      if (this.#column < column) break;
      keyStart = this.#at;
      members.push(this.#column === column ? this.#scalar(UNQUOTED, column) : giveUp());
      if (!this.#isMark(COLON)) giveUp();
    }
    this.#depth--;
    return this.#make.map(names, members, start, this.#end, false);
  }

  #list(spans: Span[] | undefined): T {
    const [start, column, items] = [this.#at, this.#column, [] as T[]];
    if (++this.#depth > MAX_DEPTH) giveUp();
    while (this.#column === column && this.#isMark(DASH)) {
      const from = this.#at - column;
      items.push(this.#value(column, true));
      spans?.push([from, this.#at - Math.max(this.#column, 0)]);
    }
    if (this.#column > column) giveUp();
    this.#depth--;
    return this.#make.list(items, start, this.#end, false);
  }

  /** Passes over white space and comments between brackets. Tabs are taken only in a document that is all in brackets. */
  #skipInFlow(indent: number): void {
    for (let line = -1; ; this.#at++) {
      if (this.#at === line && this.#code() === HASH) giveUp();
      if (this.#skipSpaces()) line = this.#at < this.#text.length ? this.#at + 1 : giveUp();
      else if (this.#code() !== TAB || indent >= 0) {
        const isMarker = this.#at === line && (this.#code() === DASH || this.#code() === DASH + 1);
        if (isMarker || (line >= 0 && this.#at - line <= indent)) giveUp();
        return;
      }
    }
  }

  #flow(indent: number, spans?: Span[]): T {
    const start = this.#at++;
    const isMap = this.#text[start] === "{";
    const names: string[] = [];
    const members: T[] = [];
    if (++this.#depth > MAX_DEPTH) giveUp();
    for (this.#skipInFlow(indent); this.#text[this.#at] !== (isMap ? "}" : "]"); ) {
      if (isMap) {
        const keyStart = this.#at;
        members.push(this.#scalar(UNQUOTED_IN_FLOW, indent));
        names.push(this.#key(keyStart));
        // Only after quotes may the value follow the colon at once.
        if (this.#code() !== COLON || (this.#code(1) !== SPACE && !`"'`.includes(this.#text.charAt(keyStart))))
          giveUp();
        this.#at++;
        this.#skipInFlow(indent);
      }
      const from = this.#at;
      const inner = this.#depth === 1 && names.at(-1) === "items" ? this.#items : undefined;
      members.push(
        "[{".includes(this.#text.charAt(from)) ? this.#flow(indent, inner) : this.#scalar(UNQUOTED_IN_FLOW, indent),
      );
      if (!isMap) spans?.push([from, this.#at]);
      this.#skipInFlow(indent);
      if (this.#code() === COMMA) {
        this.#at++;
        this.#skipInFlow(indent);
      } else if (this.#text[this.#at] !== (isMap ? "}" : "]")) giveUp();
    }
    this.#depth--;
    this.#end = ++this.#at;
    return isMap
      ? this.#make.map(names, members, start, this.#end, true)
      : this.#make.list(members, start, this.#end, true);
  }
}
