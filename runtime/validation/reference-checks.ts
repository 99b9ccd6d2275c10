/** Checks the `${…}` references in one value of a config. */
import type { Shape } from "../../generated/shapes.js";
import type { Report } from "../findings/finding.js";
import { scalarMisfit } from "../schema-errors/scalars.js";
import type { Field } from "../sdk-config/fields.js";
import { parseReferences, referencesIn } from "../sdk-config/references.js";
import { resolveScalar, substitute } from "../sdk-config/substitution.js";

/** The prefixes that the specification itself mentions. */
const KNOWN_PREFIXES = ["env", "sys"];

/** `defined` holds the variables that the container gets, where that is known. */
export function checkReferences(
  { value, shape, path }: Field,
  defined: ReadonlySet<string> | undefined,
  report: Report,
): void {
  if (typeof value !== "string" || !value.includes("$")) return;
  const chunks = value.split("$$");
  const unclosed =
    chunks.at(-1)?.includes("${", chunks.at(-1)?.lastIndexOf("}")) &&
    /string|union|any/.test(shape.type) &&
    !shape.enum;
  if (unclosed || chunks.some((chunk) => chunk.includes("${}"))) {
    report("malformed-reference", path, "a ${ has no name or no closing brace; for literal text write $${");
  }
  const kubernetes = chunks.map((chunk) => /\$\(([A-Za-z_]\w*)\)/.exec(chunk)?.[1]).find(Boolean);
  if (kubernetes)
    report("kubernetes-reference", path, `nothing expands $(${kubernetes}) in a config; write \${${kubernetes}}`);

  for (const { source, prefix, name, fallback, problem } of referencesIn(value)) {
    if (problem) report("malformed-reference", path, `${source} is malformed: ${problem}`);
    else if (!KNOWN_PREFIXES.includes(prefix)) {
      report(
        "unknown-prefix",
        path,
        `${source} asks the SDK for the prefix ${prefix}; for a default write \${${prefix}:-${name}}`,
      );
    } else if (prefix === "env" && fallback === undefined && defined && !defined.has(name)) {
      report(
        "undefined-variable",
        path,
        `no env defines ${name} and it has no default, so it is empty unless the container sets it`,
      );
    }
  }
  const fallback = value.includes(":-") ? defaultOf(value, shape) : undefined;
  const misfit = fallback === undefined ? undefined : scalarMisfit(fallback, shape);
  if (misfit) report("invalid-default", path, `the default does not fit: ${misfit.message}`);
}

/** What text becomes in a field when no variable is set; `undefined` unless it has references, all with defaults. */
export function defaultOf(text: string, shape: Shape): unknown {
  const references = parseReferences(text).filter((segment) => typeof segment !== "string");
  if (references.length === 0 || references.some(({ fallback }) => fallback === undefined)) return undefined;
  const replaced = substitute(text, {});
  return shape.type === "string" ? replaced : resolveScalar(replaced);
}
