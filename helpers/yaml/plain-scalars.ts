/** The scalars that the plain reader takes. Each function gives up on anything that it is not sure about. */
import { CST, type Scalar } from "yaml";

/** The text is not plain YAML. It may well be valid, which the full reader decides. */
export const NOT_PLAIN = Symbol("not plain");

export function giveUp(): never {
  throw NOT_PLAIN;
}

const NUMBER = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
export const INTEGER = /^(?:0o[0-7]+|0x[\da-fA-F]+|[-+]?\d+)$/;

/** An integer that a number would change stays a `bigint`. */
export function exactly(value: bigint): number | bigint {
  return String(Number(value)) === String(value) ? Number(value) : value;
}

/** The value of an unquoted scalar in the YAML 1.2 core schema, with every digit of an integer. */
export function coreValue(text: string): string | number | bigint | boolean | null {
  const first = text.charCodeAt(0);
  // Digits, signs and the dot all come before the letters.
  if (first > 57) {
    if (text.length > 5) return text;
    if (/^(?:~|null|Null|NULL)$/.test(text)) return null;
    return /^(?:true|True|TRUE|false|False|FALSE)$/.test(text) ? text.length === 4 : text;
  }
  if (INTEGER.test(text)) return exactly(BigInt(text));
  if (NUMBER.test(text)) return Number(text);
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return text === "" ? null : /^\.(?:nan|NaN|NAN)$/.test(text) ? Number.NaN : text;
}

/** A scalar whose escapes or line breaks the library resolves. */
export interface Resolved {
  value: string;
  end: number;
  type: Scalar.Type;
}

function resolve(token: CST.FlowScalar | CST.BlockScalar, end: number): Resolved {
  const { value, type } = CST.resolveAsScalar(token, true, giveUp);
  return { value, end, type: type ?? giveUp() };
}

const QUOTED = { '"': /"[^"\\]*(?:\\[\s\S][^"\\]*)*"/y, "'": /'[^']*(?:''[^']*)*'/y };

/** `indent` is the column of the block that holds it, or -1. */
export function readQuoted(text: string, start: number, indent: number): Resolved {
  const mark = text[start] === '"' ? '"' : "'";
  QUOTED[mark].lastIndex = start;
  const source = QUOTED[mark].exec(text)?.[0] ?? giveUp();
  const [end, inside] = [start + source.length, source.slice(1, -1)];
  if (!/[\n\\']/.test(inside)) return { value: inside, end, type: mark === '"' ? "QUOTE_DOUBLE" : "QUOTE_SINGLE" };
  for (const [, margin = ""] of source.matchAll(/\n(?!\n)( *)/g)) if (margin.length <= Math.max(indent, 0)) giveUp();
  return resolve(
    { type: mark === '"' ? "double-quoted-scalar" : "single-quoted-scalar", source, offset: start, indent },
    end,
  );
}

const NEXT_LINE = / *\n+( *)(?=[^\s#])/y;

/** An unquoted scalar whose first line ends at `lineEnd`, if further lines belong to it. */
export function readFolded(text: string, start: number, lineEnd: number, indent: number): Resolved | undefined {
  let end = lineEnd;
  for (;;) {
    NEXT_LINE.lastIndex = end;
    if ((NEXT_LINE.exec(text)?.[1]?.length ?? -1) <= indent) break;
    const from = NEXT_LINE.lastIndex;
    const stop = text.indexOf("\n", from);
    const line = text.slice(from, stop < 0 ? undefined : stop).replace(/(?<! ) +$/, "");
    if (/:(?: |$)| #|[^\S ]/.test(line)) giveUp();
    end = from + line.length;
  }
  return end === lineEnd
    ? undefined
    : resolve({ type: "scalar", source: text.slice(start, end), offset: start, indent }, end);
}

const HEADER = /([|>]-?)(?: +#[^\n]*| *)\n(?=( +)\S)/y;
const LINE = /\n*( *)([^\n]*)(?:\n|$)/y;

/** A `|` or `>` scalar. Its end is the start of the line after it. */
export function readBlock(text: string, start: number, indent: number): Resolved {
  HEADER.lastIndex = start;
  const [, header = "", { length: margin } = ""] = HEADER.exec(text) ?? giveUp();
  const first = HEADER.lastIndex;
  let end = first;
  while (margin > indent) {
    LINE.lastIndex = end;
    const [, spaces = "", rest = ""] = LINE.exec(text) ?? [];
    if (rest === "" ? spaces !== "" : spaces.length < margin && rest.startsWith("\t")) giveUp();
    if (spaces.length < margin) break;
    end = LINE.lastIndex;
  }
  if (end === first) giveUp();
  const props = [{ type: "block-scalar-header", source: header, offset: start, indent } as const];
  return resolve({ type: "block-scalar", props, source: text.slice(first, end), offset: start, indent }, end);
}
