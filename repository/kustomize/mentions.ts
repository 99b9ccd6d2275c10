/** Finds what names a field or a version that a rewrite changes, without knowing what it does with it. */

import { stringifyJson } from "../../generated/json.js";
import { isRecord, type Path, parsePointer, textAt, valueAt } from "../../helpers/data/data.js";
import type { Position } from "../../helpers/errors/errors.js";
import { indentOf } from "../../helpers/yaml/lines.js";
import { API_VERSIONS, GROUP } from "../../runtime/objects/instrumentation.js";
import { below, childrenOf, contentOf, documentsInside, type Spot } from "./catalog.js";
import { takesKind } from "./selectors.js";

/** What to look for. */
export interface Stale {
  fields: readonly Path[];
  /** The version that goes away, if one does. */
  version: string | undefined;
}

export interface Mention {
  /** The mention last, and before it all that it stands in. */
  trail: Spot[];
  what: string;
}

export const blank = (version: string): object => ({ apiVersion: `${GROUP}/${version}`, kind: "Instrumentation" });

/** Whether one of the paths leads into the other. */
export const overlaps = (one: Path, other: Path): boolean =>
  one.every((key, index) => index >= other.length || key === "*" || key === other[index]);

/** The paths in a text, whether written as a JSON pointer, with dots, with slashes or with brackets. */
function pathsInText(text: string): Path[] {
  if (/^\/\S*$/.test(text)) return [parsePointer(text)];
  if (text === "spec") return [[text]];
  return [...text.matchAll(/\bspec(?:[./[\]"'?\\]+[\w*-]+)+/g)].map(([path]) => path.split(/[./[\]"'?\\]+/));
}

/** The paths that a patch of either kind sets or removes. */
export function pathsOfPatch(patch: unknown, path: Path = []): Path[] {
  if (Array.isArray(patch) && path.length === 0)
    return patch.flatMap((operation) => ["path", "from"].flatMap((key) => pathsInText(textAt(operation, [key]) ?? "")));
  const members = Object.entries(isRecord(patch) ? patch : {});
  if (members.length === 0) return isRecord(patch) ? [] : [path];
  return members.flatMap(([key, member]) => (key === "$patch" ? [path] : pathsOfPatch(member, [...path, key])));
}

function staleAmong(paths: readonly Path[], { fields }: Stale): string | undefined {
  return paths.find((path) => path.length > 0 && fields.some((field) => overlaps(path, field)))?.join(".");
}

function staleInText(text: string, stale: Stale): string | undefined {
  const { version } = stale;
  const isOld =
    version &&
    text.includes(version) &&
    (text.endsWith(`${GROUP}/${version}`) || /\binstrumentations?\b(?!\.opentelemetry\.io\/)/i.test(text));
  return isOld ? version : (/\bv1\w+-fields\b/.exec(text)?.[0] ?? staleAmong(pathsInText(text), stale));
}

/** Whether a selector, or an object, is for other kinds than ours. */
export function isForOthers(selector: unknown): boolean {
  const [group, kind] = ["group", "kind"].map((key) => textAt(selector, [key]));
  const apiVersion = textAt(selector, ["apiVersion"]);
  return (
    !takesKind({ group, kind }, blank("")) ||
    (apiVersion?.includes("/") === true && !apiVersion.startsWith(`${GROUP}/`))
  );
}

/** What an entry applies to, in a patch, a replacement or a variable. */
export const selectorOf = (entry: unknown): unknown =>
  ["target", "select", "objref"].map((key) => valueAt(entry, [key])).find(isRecord);

/** With `isTargeted`, a selector has picked the objects, and the kind that a patch states does not count. */
export function mentionsIn(spot: Spot, stale: Stale, isTargeted = false, above: Spot[] = []): Mention[] {
  const [value, trail] = [contentOf(spot), [...above, spot]];
  const here = (what: string | undefined): Mention[] => (what === undefined ? [] : [{ trail, what }]);
  if (typeof value === "string") {
    const inner = /\n|^\s*[[{]/.test(value) ? documentsInside(spot) : undefined;
    if (inner?.every((one) => typeof contentOf(one) === "object"))
      return inner.flatMap((one) => mentionsIn(one, stale, isTargeted, trail));
    return here(value.includes("\n") ? mentionInText(value, stale)?.what : staleInText(value, stale));
  }
  const inside = (spots: Spot[], targeted: boolean): Mention[] =>
    spots.flatMap((one) => mentionsIn(one, stale, targeted, trail));
  if (!isRecord(value)) return inside(childrenOf(spot), isTargeted);

  const selector = selectorOf(value);
  if (selector) return isForOthers(selector) ? [] : inside(childrenOf(spot), true);
  const isHolder =
    /^builtin$|kustomize|fluxcd|argoproj/.test(textAt(value, ["apiVersion"]) ?? "") ||
    /^(?:Kustomization|Component|\w*List)$/.test(textAt(value, ["kind"]) ?? "");
  if (isHolder) return inside(childrenOf(spot), false);
  if (!isTargeted && isForOthers(value)) {
    // Its own paths are for that kind. What it holds may be for ours, in an object only if it says so.
    if (value.apiVersion && value.metadata)
      return /Instrumentation\b/.test(stringifyJson(value)) ? inside(childrenOf(spot), false) : [];
    return inside(
      childrenOf(spot).filter((child) => [contentOf(child)].flat().some(isRecord)),
      false,
    );
  }
  const picksOnlyOld = API_VERSIONS.every(
    (one) => takesKind({ version: value.version }, blank(one)) === (one === stale.version),
  );
  if (picksOnlyOld) return [{ trail: [...trail, below(spot, "version")], what: String(stale.version) }];
  const own = staleAmong(isRecord(value.spec) ? pathsOfPatch({ spec: value.spec }) : [], stale);
  return own ? here(own) : inside(childrenOf(spot), isTargeted);
}

/** For a text that cannot be parsed: the first line that may name something stale. */
export function mentionInText(text: string, stale: Stale): { position: Position; what: string } | undefined {
  const words = [stale.version, ...stale.fields.map((field) => field.at(-1))];
  const isOurs = text.includes("Instrumentation");
  for (const [index, line] of text.split("\n").entries()) {
    const word = isOurs
      ? line
          .replace(/argoproj\.io\/\w+/, "")
          .match(/\w+(?=["']?:)|\bv1\w+/g)
          ?.find((one) => words.includes(one))
      : undefined;
    const what = word ?? staleAmong(pathsInText(line), stale);
    if (what) return { position: { line: index + 1, column: indentOf(line) + 1 }, what };
  }
  return undefined;
}
