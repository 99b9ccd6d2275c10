/** Text with the values of variables in it, kept apart so that each output can escape the text and not the variables. */
import { escapeReferences } from "../config/references.js";

export type Template = readonly (string | { variable: string })[];

/** Reads Kubernetes' syntax: `$(VAR)` is a variable if `isDefined` says so, and `$$` is `$`. */
export function parseKubernetesText(text: string, isDefined: (name: string) => boolean): Template {
  return text.split(/(\$\$|\$\([^)$]*\))/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part === "$$" ? "$" : isDefined(part.slice(2, -1)) ? { variable: part.slice(2, -1) } : part;
  });
}

/** The names in the `$(VAR)` references of a variable's value. */
export function kubernetesReferences(text = ""): string[] {
  return text.includes("$(")
    ? parseKubernetesText(text, () => true).flatMap((part) => (typeof part === "string" ? [] : part.variable))
    : [];
}

/** For the value of a variable. */
export function forKubernetes(
  template: Template,
  encode = (text: string): string => text.split("$").join("$$"),
): string {
  return template.map((part) => (typeof part === "string" ? encode(part) : `$(${part.variable})`)).join("");
}

/** For a value in a config file. */
export function forConfig(template: Template, encode = escapeReferences): string {
  return template.map((part) => (typeof part === "string" ? encode(part) : `\${${part.variable}}`)).join("");
}
