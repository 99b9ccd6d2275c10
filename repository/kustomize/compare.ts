/** Compares what a kustomization builds to after a rewrite with the rewrite of what it built to before. */

import { stringifyJson } from "../../generated/json.js";
import { formatPath, isSameData, valueAt } from "../../helpers/data/data.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { describeFinding, isError } from "../../runtime/findings/finding.js";
import { titleOf } from "../../runtime/objects/any-object.js";
import { versionOf } from "../../runtime/objects/instrumentation.js";
import { differences } from "./candidates.js";
import type { Rewrite } from "./carry.js";

/** The objects of one output whose text the other lacks. Most of a build stays as it was, and need not be parsed. */
function changedObjects(output: string, other: string): Map<string, unknown> {
  const same = new Set(other.split(/^---\n/m));
  const texts = output.split(/^---\n/m).filter((text) => !same.has(text));
  return new Map(
    texts.flatMap((text) => parseDocuments(text, "the build")).map(({ value }) => [titleOf(value), value]),
  );
}

/** Each difference in words. An object that stays just as it was, since its file is outside the run, is none. */
export function compareBuilds(
  before: string,
  after: string,
  apply: (object: unknown) => ReturnType<Rewrite["apply"]>,
): string[] {
  const [olds, nows] = [changedObjects(before, after), changedObjects(after, before)];
  return [...new Set([...olds.keys(), ...nows.keys()])].flatMap((title) => {
    const [old, now] = [olds.get(title), nows.get(title)];
    if (!old || !now) return `${title} would ${old ? "be gone" : "be new"}`;
    const { value: wanted, findings } = versionOf(old) ? apply(old) : { value: old, findings: [] };
    if (findings.some(isError)) return findings.filter(isError).map((found) => `${title}: ${describeFinding(found)}`);
    if (isSameData(wanted, now)) return [];
    const shown = (value: unknown): string => (value === undefined ? "missing" : stringifyJson(value));
    return differences(now, wanted, true).map((path) =>
      title.startsWith("Secret ")
        ? `${title}: ${formatPath(path)} would change`
        : `${title}: ${formatPath(path)} would be ${shown(valueAt(now, path))} instead of ${shown(valueAt(wanted, path))}`,
    );
  });
}
