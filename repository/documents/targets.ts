/** Finds the Instrumentations and SDK configs in a file's documents. */

import { shapes } from "../../generated/shapes.js";
import { isRecord, listAt, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import { kubectlReading } from "../../helpers/yaml/dialects.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import { UNRENDERED_TEMPLATE } from "../../helpers/yaml/full.js";
import { type Finding, finding } from "../../runtime/findings/finding.js";
import { closest } from "../../runtime/findings/suggest.js";
import { GROUP, versionOf } from "../../runtime/objects/instrumentation.js";
import { isManifest } from "../../runtime/validation/validate.js";
import type { LocatedFinding } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import { chartObject, isValuesFile } from "./chart-values.js";
import { parseEmbedded } from "./embedded.js";
import { fluxFor, type Syntax } from "./placeholders.js";

export interface Target {
  kind: "instrumentation" | "config";
  /** A document or an item of a `List`; a part of some other document; or a patch, which is only a part of an object. */
  role: "whole" | "embedded" | "patch";
  /** For a patch: no kustomization is known to name it. */
  isStray?: boolean;
  value: unknown;
  source: SourceDocument;
  /** Where it is in its document. */
  base: Path;
  /** The other tools whose variables its text may hold. */
  syntaxes: Syntax[];
}

export interface SearchOptions {
  /** A document that is no Kubernetes object, and holds nothing of ours, counts as a config even if it lacks `file_format`. */
  anything?: boolean;
  /** The user has named the file, so a lone `file_format` is enough for a config. */
  named?: boolean;
  flux?: boolean;
}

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

const CONFIG_KEYS = [...Object.keys(shapes.DeclarativeConfig?.properties ?? {}), "instrumentation"];

/** Telemetry schemas, registries and lists of libraries have a `file_format` too, but none of a config's other keys. */
function isConfig(value: unknown, mayBeBare: boolean): boolean {
  if (!isRecord(value) || value.file_format === undefined) return false;
  const others = Object.keys(value).filter((key) => key !== "file_format");
  return others.length === 0 ? mayBeBare : others.some((key) => CONFIG_KEYS.includes(key) || closest(key, CONFIG_KEYS));
}

const hasDirective = (value: unknown): boolean =>
  isRecord(value) && ("$patch" in value || Object.values(value).some(hasDirective));

/** A document that a kustomization names as a patch, if it is a strategic-merge patch of an Instrumentation. */
export function patchTarget(source: SourceDocument, flux: boolean | undefined): Target | undefined {
  const { value } = source;
  return (
    versionOf(value) && {
      kind: "instrumentation",
      role: "patch",
      value,
      source,
      base: [],
      syntaxes: fluxFor(value, flux),
    }
  );
}

function findTargets(
  source: SourceDocument,
  text: string,
  mayPatch: boolean,
  { anything, named = false, flux }: SearchOptions,
): Target[] {
  const search = (value: unknown, base: Path): Target[] => {
    const whole = { role: "whole", value, source, base, syntaxes: fluxFor(value, flux) } as const;
    if (isConfig(value, named)) return [{ ...whole, kind: "config" }];
    if (isManifest(value) && textAt(value, ["kind"])?.endsWith("List"))
      return listAt(value, ["items"]).flatMap((item, index) => search(item, [...base, "items", index]));
    if (isManifest(value) && claimsToBeOurs(value))
      return [
        {
          ...whole,
          kind: "instrumentation",
          ...(mayPatch && hasDirective(value) && { role: "patch", isStray: true }),
        },
      ];
    const inside = findEmbedded(value, source, base, text, whole.syntaxes);
    return inside.length === 0 && anything && base.length === 0 && !isManifest(value) && !isValuesFile(source)
      ? [{ ...whole, kind: "config" }]
      : inside;
  };
  return search(source.value, []);
}

/** Other tools keep copies, or parts, of objects under these keys. */
const NOT_SEARCHED = /^(?:annotations|status|patch\w*|mutate|validate)$/;
const EMBEDDED = /kind"?: *["']?Instrumentation\b|file_format"?:|^ *instrumentations?:$/m;

/** Searches Helm values, a Spring file's `otel:` block, and text that is YAML itself, as in a ConfigMap. */
function findEmbedded(
  value: unknown,
  source: SourceDocument,
  base: Path,
  text: string,
  outer: readonly Syntax[],
): Target[] {
  const embedded = { role: "embedded", value, source, base } as const;
  const syntaxes: Syntax[] = [...outer, "helm"];
  if (isConfig(value, false))
    return [{ ...embedded, kind: "config", syntaxes: base.at(-1) === "otel" ? [...syntaxes, "spring"] : syntaxes }];
  if (versionOf(value) && valueAt(value, ["spec"])) return [{ ...embedded, kind: "instrumentation", syntaxes }];
  const made = chartObject(value, source, base);
  if (made) return [{ ...embedded, ...made, kind: "instrumentation", syntaxes }];
  if (typeof value === "string" && EMBEDDED.test(value)) {
    try {
      return parseEmbedded(value, source, base, text).flatMap((inner) =>
        findEmbedded(inner.value, inner, [], value, outer),
      );
    } catch (error) {
      // Text that only mentions such a key need not be YAML at all.
      if (error instanceof InputError && (value.includes("{{") || !/\.ya?ml$/.test(String(base.at(-1))))) return [];
      throw error;
    }
  }
  const members = Array.isArray(value) ? [...value.entries()] : Object.entries(isRecord(value) ? value : {});
  return members.flatMap(([key, member]) =>
    NOT_SEARCHED.test(String(key)) ? [] : findEmbedded(member, source, [...base, key], text, outer),
  );
}

export function targetsOf(file: Pick<InputFile, "text" | "documents">, options: SearchOptions): Target[] {
  const mayPatch = file.text.includes("$patch");
  const targets = file.documents.flatMap((source) => findTargets(source, file.text, mayPatch, options));
  if (HELM.test(file.text))
    for (const { role, value, base, source } of targets) if (role === "whole") refuseTemplates(value, base, source);
  return targets;
}

const nounOf = (kind: Target["kind"]): string => (kind === "config" ? "SDK config" : "Instrumentation");

/** The Instrumentations, or the configs, of a file that must have one. */
export function someTargets(file: InputFile, kind: Target["kind"], flux?: boolean): [Target, ...Target[]] {
  const [first, ...more] = targetsOf(file, { anything: kind === "config", named: true, flux }).filter(
    (target) => target.kind === kind && target.role === "whole",
  );
  if (!first) throw new InputError(file.name, undefined, `found no ${nounOf(kind)}`);
  return [first, ...more];
}

export function onlyTarget(file: InputFile, kind: Target["kind"], flux?: boolean): Target {
  const [first, second] = someTargets(file, kind, flux);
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

export function locate({ source, base }: Pick<Target, "source" | "base">, found: Finding): LocatedFinding {
  return { file: source.file, ...source.locate([...base, ...found.segments]), ...found };
}

/** Only a manifest passes through kubectl; a bare config does not. */
export function dialectFindings({ kind, source, base }: Target): LocatedFinding[] {
  return kind === "instrumentation" ? manifestDialectFindings(source, base) : [];
}

/** A warning for each thing below `base` that kubectl reads differently. */
export function manifestDialectFindings(source: SourceDocument, base: Path): LocatedFinding[] {
  return source.ambiguousIn(base).map(({ source: text, value, offset, overrides }) => {
    const [ours, theirs] = [typeof value === "string" ? `the text "${value}"` : value, kubectlReading(text)];
    const message = overrides
      ? `kubectl lets this << override ${overrides.join(", ")} above it, but the YAML specification and this tool do not; move << to the top of its map, or remove what it overrides`
      : `kubectl (YAML 1.1) reads ${text} as ${theirs}, but YAML 1.2 and this tool as ${ours}; write ${theirs} or "${text}"`;
    return { file: source.file, ...source.position(offset), ...finding("yaml-dialect", [], message) };
  });
}
