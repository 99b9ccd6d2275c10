/** Which resources the selectors of a kustomization pick. */
import { isRecord, textAt, valueAt } from "../../helpers/data/data.js";

export interface Resource {
  /** As it is after the steps so far; `undefined` once a patch has deleted it. */
  value: unknown;
  /** Kustomize finds a resource by the names and namespaces that it had, too. */
  names: string[];
  namespaces: string[];
}

function matches(pattern: string | undefined, texts: readonly string[]): boolean {
  try {
    return pattern === undefined || texts.some((text) => new RegExp(`^(?:${pattern})$`).test(text));
  } catch {
    return true;
  }
}

export function groupAndVersion(object: unknown): [group: string, version: string] {
  const [version = "", group = ""] = (textAt(object, ["apiVersion"]) ?? "").split("/").reverse();
  return [group, version];
}

/** Whether a selector's group, version and kind take an object. */
export function takesKind(selector: unknown, object: unknown): boolean {
  const [group, version] = groupAndVersion(object);
  const wanted = { group, version, kind: textAt(object, ["kind"]) ?? "" };
  return Object.entries(wanted).every(([key, text]) => matches(textAt(selector, [key]), [text]));
}

/** Kubernetes' label selectors. */
function satisfies(expression: string | undefined, labels: unknown): boolean {
  return (expression?.match(/(?:[^,(]|\([^)]*\))+/g) ?? []).every((part) => {
    const [, absent, key = "", operator, list = ""] =
      /^\s*(!?)\s*([^\s!=]+)\s*(==?|!=|in\b|notin\b)?(.*)$/.exec(part) ?? [];
    const value = isRecord(labels) ? valueAt(labels, [key]) : undefined;
    if (!operator) return (value === undefined) === Boolean(absent);
    const isListed = value !== undefined && list.split(/[(),]/).some((text) => text.trim() === String(value));
    return isListed === (operator !== "!=" && operator !== "notin");
  });
}

export function selects(selector: unknown, { value, names, namespaces }: Resource): boolean {
  const text = (key: string): string | undefined => textAt(selector, [key]);
  return (
    value !== undefined &&
    takesKind(selector, value) &&
    matches(text("name"), names) &&
    matches(text("namespace"), namespaces) &&
    satisfies(text("labelSelector"), valueAt(value, ["metadata", "labels"])) &&
    satisfies(text("annotationSelector"), valueAt(value, ["metadata", "annotations"]))
  );
}

/** A strategic-merge patch without a target picks the resource that it names itself. */
export function isNamedBy(patch: unknown, { value, names, namespaces }: Resource): boolean {
  return (
    ["apiVersion", "kind"].every((key) => value !== undefined && textAt(patch, [key]) === textAt(value, [key])) &&
    names.includes(textAt(patch, ["metadata", "name"]) ?? "") &&
    namespaces.includes(textAt(patch, ["metadata", "namespace"]) ?? "default")
  );
}
