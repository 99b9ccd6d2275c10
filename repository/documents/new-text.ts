/** The text of a file after some of its values have changed. */

import { stringifyJson } from "../../generated/json.js";
import { append, type Path, withValuesAt } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { traceAll } from "../../helpers/data/moves.js";
import { inOldOrder } from "../../helpers/data/order.js";
import { InputError } from "../../helpers/errors/errors.js";
import { rawText } from "../../helpers/files/decode.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import { type DocumentChange, replaceDocuments } from "../../helpers/yaml/file.js";
import { toYamlInParts } from "../../helpers/yaml/write.js";
import { type InputFile, isJson } from "../files/input.js";
import { matchLines } from "./line-diff.js";

/** A new value for what stands at `base` in a document. */
export interface Change {
  source: SourceDocument;
  base: Path;
  value: unknown;
  moves: readonly Move[];
}

export function newText(
  file: Omit<InputFile, "bytes">,
  changes: readonly Change[],
  { asJson = isJson(file), onProgress }: { asJson?: boolean; onProgress?(): void } = {},
): string {
  const grouped = new Map<SourceDocument, Change[]>();
  for (const change of changes) append(grouped, change.source, change);
  const byDocument = new Map<SourceDocument, DocumentChange>();
  for (const [source, own] of grouped) {
    const value = withValuesAt(
      source.value,
      own.map((change) => [change.base, change.value]),
    );
    byDocument.set(source, { value, moves: own.map(({ base, moves }) => ({ base, moves })) });
  }
  if (asJson || isJson(file)) {
    const values = file.documents.map((source) => {
      const change = byDocument.get(source);
      return change && isJson(file)
        ? inOldOrder(source.value, change.value, traceAll(change.moves))
        : (change ?? source).value;
    });
    return asJson ? values.map((value) => jsonLike(file, value)).join("") : toYamlInParts(values[0]);
  }
  const text = replaceDocuments(file.text, file.documents, byDocument, onProgress);
  if (text !== undefined) return text;
  throw new InputError(
    file.name,
    undefined,
    "its layout cannot be kept without changing data; --format json prints the result",
  );
}

function jsonLike(file: Omit<InputFile, "bytes">, value: unknown): string {
  const indent = isJson(file) ? (/^[ \t]+(?=["{])/m.exec(file.text)?.[0] ?? "") : "  ";
  const text = stringifyJson(value, indent.length);
  return `${indent.includes("\t") ? text.replace(/^ +/gm, (spaces) => "\t".repeat(spaces.length)) : text}\n`;
}

/** New text with the byte-order mark and the line ends of the old. Where those are mixed, each line keeps its own. */
export function withOldLineEnds({ bytes }: InputFile, text: string): string {
  if (!bytes.includes(0x0d)) return (rawText(bytes.subarray(0, 4)).startsWith("\ufeff") ? "\ufeff" : "") + text;
  const [, mark, before = ""] = /^(\ufeff?)([\s\S]*)$/.exec(rawText(bytes)) ?? [];
  const ends = before.match(/\r\n?|\n/g) ?? [];
  const count = (end: string): number => ends.filter((one) => one === end).length;
  const [usual = "\n"] = [...new Set(ends)].sort((a, b) => count(b) - count(a));
  if (ends.every((end) => end === usual)) return mark + text.replaceAll("\n", usual);
  const lines = text.split("\n");
  const newEnds = lines.map((): string => usual);
  for (const [old, now] of matchLines(before.split(/\r\n?|\n/), lines)) newEnds[now] = ends[old] ?? usual;
  return mark + lines.map((line, index) => (index < lines.length - 1 ? line + newEnds[index] : line)).join("");
}
