/** Finds the Instrumentations and SDK configs in a file's documents. */
import { isNode } from "yaml";
import { type Finding, finding } from "../runtime/finding.js";
import { GROUP, versionOf } from "../runtime/instrumentation.js";
import { closest } from "../runtime/validation/suggest.js";
import { isManifest } from "../runtime/validation/validate.js";
import { isRecord, listAt, type Path, textAt, valueAt } from "../text/data.js";
import { InputError, type Position } from "../text/errors.js";
import { kubectlReading } from "../text/yaml-dialects.js";
import { type SourceDocument, UNRENDERED_TEMPLATE } from "../text/yaml-read.js";
import type { InputFile } from "./input.js";

export interface Target {
  kind: "instrumentation" | "config";
  value: unknown;
  source: SourceDocument;
  /** Where it is in its document: the top, or an item of a `List`. */
  base: Path;
}

export type LocatedFinding = Finding & Position & { file: string };

const HELM = /\{\{-?\s*(?:\$?\.(?:Values|Release|Chart)\b|(?:include|template|tpl|required|default) )/;

/** Also an object whose `kind` or `apiVersion` is misspelt, so that it gets an error instead of passing through. */
function claimsToBeOurs(value: unknown): boolean {
  if (versionOf(value)) return true;
  const field = (name: string): string => {
    const [, text] = Object.entries(value as object).find(([key]) => key.toLowerCase() === name) ?? [];
    return typeof text === "string" ? text.normalize("NFKC") : "";
  };
  const [kind, [group = "", version]] = [field("kind"), field("apiversion").split("/")];
  const ourGroup = closest(group, [GROUP]) !== undefined;
  return closest(kind, ["Instrumentation"]) ? ourGroup || version === undefined : ourGroup && kind === "";
}

/** With `anything`, a document that is no Kubernetes object counts as a config even if it lacks `file_format`. */
function findTargets(source: SourceDocument, anything: boolean): Target[] {
  const search = (value: unknown, base: Path): Target[] => {
    if (!isManifest(value)) {
      // Telemetry schemas and registry files have a `file_format` too, but not of this form.
      const isConfig =
        valueAt(value, ["file_format"]) !== undefined &&
        !/^(?:definition\/|\d+\.\d+\.\d+$)/.test(textAt(value, ["file_format"]) ?? "");
      return isConfig || (anything && base.length === 0) ? [{ kind: "config", value, source, base }] : [];
    }
    if (textAt(value, ["kind"])?.endsWith("List"))
      return listAt(value, ["items"]).flatMap((item, index) => search(item, [...base, "items", index]));
    return claimsToBeOurs(value) ? [{ kind: "instrumentation", value, source, base }] : [];
  };
  return search(source.value, []);
}

export function targetsOf(file: InputFile, anything: boolean): Target[] {
  const targets = file.documents.flatMap((source) => findTargets(source, anything));
  if (HELM.test(file.text)) for (const target of targets) refuseTemplates(target.value, target.base, target.source);
  return targets;
}

const nounOf = (kind: Target["kind"]): string => (kind === "config" ? "SDK config" : "Instrumentation");

/** The Instrumentations, or the configs, of a file that must have one. */
export function someTargets(file: InputFile, kind: Target["kind"]): [Target, ...Target[]] {
  const [first, ...more] = targetsOf(file, kind === "config").filter((target) => target.kind === kind);
  if (!first) throw new InputError(file.name, undefined, `found no ${nounOf(kind)}`);
  return [first, ...more];
}

export function onlyTarget(file: InputFile, kind: Target["kind"]): Target {
  const [first, second] = someTargets(file, kind);
  if (second)
    throw new InputError(
      file.name,
      second.source.locate(second.base),
      `expected one ${nounOf(kind)}, but a second starts here`,
    );
  return first;
}

/** Annotations are exempt: other tools keep their own templates there. */
function refuseTemplates(value: unknown, path: Path, source: SourceDocument): void {
  if (typeof value === "string" && HELM.test(value))
    throw new InputError(source.file, source.locate(path), UNRENDERED_TEMPLATE);
  if (!isRecord(value) && !Array.isArray(value)) return;
  for (const [key, member] of Object.entries(value))
    if (key !== "annotations") refuseTemplates(member, [...path, key], source);
}

export function locate({ source, base }: Target, found: Finding): LocatedFinding {
  return { file: source.file, ...source.locate([...base, ...found.segments]), ...found };
}

/** Only a manifest passes through kubectl; a bare config does not. */
export function dialectFindings({ kind, source, base }: Target): LocatedFinding[] {
  return kind === "instrumentation" ? manifestDialectFindings(source, base) : [];
}

/** A warning for each unquoted scalar below `base` that kubectl reads differently. */
export function manifestDialectFindings(source: SourceDocument, base: Path): LocatedFinding[] {
  const item = source.document.getIn(base, true);
  const [start, end] = (isNode(item) && item.range) || [0, 0];
  const inside = source.tree.ambiguous.filter(({ range }) => range[0] >= start && range[0] < end);
  return inside.map(({ source: text, value, range }) => {
    const [ours, theirs] = [typeof value === "string" ? `the text "${value}"` : value, kubectlReading(text)];
    const message = `kubectl (YAML 1.1) reads ${text} as ${theirs}, but YAML 1.2 and this tool as ${ours}; write ${theirs} or "${text}"`;
    return { file: source.file, ...source.position(range[0]), ...finding("yaml-dialect", [], message) };
  });
}
