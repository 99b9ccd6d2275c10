/** Which lines two texts share, in time that stays in proportion to their length. */

import { diffArrays, FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from "diff";
import { append } from "../../helpers/data/data.js";
import { countBelow } from "../../helpers/data/order.js";

/** The number of a line in the old text and in the new one, from 0. */
type Match = [old: number, now: number];

/** The exact diff takes time by the square of the edits, so it gets only parts with this many. */
const MAX_EDITS = 400;
const CONTEXT = 3;

function exactMatches(before: string[], after: string[]): Match[] | undefined {
  let [old, now] = [0, 0];
  return diffArrays(before, after, { maxEditLength: MAX_EDITS })?.flatMap(({ value, added, removed }) => {
    const matches = added || removed ? [] : value.map((_line, index): Match => [old + index, now + index]);
    [old, now] = [old + (added ? 0 : value.length), now + (removed ? 0 : value.length)];
    return matches;
  });
}

/** Pairs the lines that both texts have equally often, and keeps the longest run of pairs that is in order. */
function landmarks(before: readonly string[], after: readonly string[]): Match[] {
  const [olds, nows] = [before, after].map((lines) => {
    const places = new Map<string, number[]>();
    for (const [index, line] of lines.entries()) append(places, line, index);
    return places;
  });
  const partner = new Int32Array(before.length).fill(-1);
  for (const [line, places] of olds ?? []) {
    const others = nows?.get(line);
    if (others?.length === places.length) for (const [nth, old] of places.entries()) partner[old] = others[nth] ?? -1;
  }
  const [ends, previous] = [[] as number[], new Int32Array(before.length)];
  for (const [old, now] of partner.entries()) {
    if (now < 0) continue;
    const length = countBelow(ends.length, (index) => (partner[ends[index] ?? 0] ?? 0) < now);
    [previous[old], ends[length]] = [ends[length - 1] ?? -1, old];
  }
  const run: Match[] = [];
  for (let old = ends.at(-1) ?? -1; old >= 0; old = previous[old] ?? -1) run.push([old, partner[old] ?? 0]);
  return run.reverse();
}

/** The shared lines, in order. */
export function matchLines(before: string[], after: string[]): Match[] {
  const whole = exactMatches(before, after);
  if (whole) return whole;
  const matches: Match[] = [];
  let [old, now] = [0, 0];
  for (const mark of [...landmarks(before, after), [before.length, after.length] as Match]) {
    if (old < mark[0] && now < mark[1])
      for (const [one, other] of exactMatches(before.slice(old, mark[0]), after.slice(now, mark[1])) ?? [])
        matches.push([old + one, now + other]);
    matches.push(mark);
    [old, now] = [mark[0] + 1, mark[1] + 1];
  }
  return matches.slice(0, -1);
}

/** In the form that `git apply` and `patch -p1` take. */
export function unifiedDiff(name: string, oldText: string, newText: string): string {
  const [before = [], after = []] = [oldText, newText].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const hunks: StructuredPatchHunk[] = [];
  const add = (hunk: StructuredPatchHunk, sign: string, lines: readonly string[]): void => {
    for (const line of lines)
      hunk.lines.push(
        ...(line.endsWith("\n") ? [sign + line.slice(0, -1)] : [sign + line, "\\ No newline at end of file"]),
      );
    hunk.oldLines += sign === "+" ? 0 : lines.length;
    hunk.newLines += sign === "-" ? 0 : lines.length;
  };
  let [old, now, changedUntil] = [0, 0, 0];
  const close = (hunk = hunks.at(-1)): void =>
    hunk && add(hunk, " ", before.slice(changedUntil, changedUntil + CONTEXT));
  for (const [nextOld, nextNow] of [...matchLines(before, after), [before.length, after.length] as Match]) {
    if (old < nextOld || now < nextNow) {
      let hunk = old - changedUntil > 2 * CONTEXT ? undefined : hunks.at(-1);
      if (!hunk) {
        close();
        const lead = Math.min(old, CONTEXT);
        changedUntil = old - lead;
        hunk = { oldStart: changedUntil + 1, oldLines: 0, newStart: now - lead + 1, newLines: 0, lines: [] };
        hunks.push(hunk);
      }
      add(hunk, " ", before.slice(changedUntil, old));
      add(hunk, "-", before.slice(old, nextOld));
      add(hunk, "+", after.slice(now, nextNow));
      changedUntil = nextOld;
    }
    [old, now] = [nextOld + 1, nextNow + 1];
  }
  close();
  const path = name.replace(/^\.?\//, "");
  const names = { oldFileName: `a/${path}`, newFileName: `b/${path}`, oldHeader: undefined, newHeader: undefined };
  return formatPatch({ ...names, hunks }, FILE_HEADERS_ONLY);
}
