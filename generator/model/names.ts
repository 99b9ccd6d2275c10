/** `otlp_file/development` becomes `OtlpFileDevelopment`. */
export function pascalCase(text: string): string {
  const words = text.split(/[^A-Za-z0-9]+/);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

/** A capital first letter keeps a type name clear of every reserved word. */
export function isTypeName(name: string): boolean {
  return /^[A-Z][A-Za-z0-9_]*$/.test(name);
}

/** The name under which the root of the configuration schema is emitted. */
export const CONFIG_ROOT = "DeclarativeConfig";

/** A key, an enum value or a `Type.key` without its stability suffix. */
export function baseName(name: string): string {
  return name.replace(/\/(?:development|alpha|beta)$/, "");
}

/** What stays of `Type`, `Type.key` or `Type=value` when it becomes stable, which also takes a prefix off the type. */
export function stableName(subject: string): string {
  return baseName(subject).replace(/^Experimental(?=[A-Z])/, "");
}

/** Expands `a.{b,c}` to `a.b` and `a.c`. */
export function expandBraces(pattern: string): string[] {
  const group = /\{([^{}]*)\}/.exec(pattern);
  if (!group) return [pattern];
  return [...new Set((group[1] ?? "").split(",").flatMap((word) => expandBraces(pattern.replace(group[0], word))))];
}
