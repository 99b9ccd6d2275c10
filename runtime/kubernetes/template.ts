/** Text with the values of variables in it, kept apart so that each output can escape the text and not the variables. */
import { escapeReferences } from "../sdk-config/references.js";

/** An `unseen` variable may come from `envFrom`, which admission cannot read. If it does not, its `$(VAR)` stays. */
export type Template = readonly (string | { variable: string; unseen?: boolean })[];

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
  const write = (part: Template[number]): string => {
    if (typeof part === "string") return encode(part);
    return part.unseen ? `\${${part.variable}:-$(${part.variable})}` : `\${${part.variable}}`;
  };
  return template.map(write).join("");
}
