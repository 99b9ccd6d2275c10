/** Lets users silence a finding's code, by an option or by a comment in the file. */
import { indentOf, isFiller } from "../../helpers/yaml/lines.js";
import type { LocatedFinding } from "../files/host.js";

const COMMENT = /(?:^|\s)# *otel-crdgen: *ignore(-file)? +([a-z-]+(?: *, *[a-z-]+)*)/;

/** A comment covers the line that it ends, or else the next one, and all that is indented below that. */
export function silencer(text: string, ignored: readonly string[] = []): (found: LocatedFinding) => boolean {
  const scopes = [{ codes: ignored, first: 0, end: Infinity }];
  const lines = text.includes("otel-crdgen:") ? text.split("\n") : [];
  for (const [index, line] of lines.entries()) {
    const [, isForFile, list] = COMMENT.exec(line) ?? [];
    if (list === undefined) continue;
    let first = index;
    while (first < lines.length - 1 && isFiller(lines[first] ?? "")) first++;
    const head = lines[first] ?? "";
    // A list may stand at the column of its key.
    const isBelow = (other: string): boolean =>
      isFiller(other) ||
      indentOf(other) > indentOf(head) ||
      (!/^ *-/.test(head) && other.startsWith("- ", indentOf(head)));
    let end = first + 1;
    while (end < lines.length && isBelow(lines[end] ?? "")) end++;
    scopes.push({ codes: list.split(/ *, */), ...(isForFile ? { first: 0, end: Infinity } : { first, end }) });
  }
  return ({ code, line }) =>
    scopes.some(({ codes, first, end }) => codes.includes(code) && line > first && line <= end);
}
