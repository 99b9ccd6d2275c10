/** Lets users silence a finding's code, by an option or by a comment in the file. */
import { InvalidArgumentError, Option } from "commander";
import { indentOf, isFiller } from "../../helpers/yaml/lines.js";
import { FINDING_CODES } from "../../runtime/findings/finding.js";
import { didYouMean } from "../../runtime/findings/suggest.js";
import type { LocatedFinding } from "../io/report.js";

export function ignoreOption(): Option {
  return new Option("--ignore <codes>", "leave out the findings with these codes; can be repeated").argParser(
    (text, earlier: string[] = []) => {
      const codes = text.split(",").map((code) => code.trim());
      const unknown = codes.find((code) => !FINDING_CODES.some((known) => known === code));
      if (unknown !== undefined)
        throw new InvalidArgumentError(`There is no code ${unknown}${didYouMean(unknown, FINDING_CODES) || "."}`);
      return [...earlier, ...codes];
    },
  );
}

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
