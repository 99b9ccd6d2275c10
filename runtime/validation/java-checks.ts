/** Checks the parts of a config that only the Java agent reads. The schema takes anything there, so all are warnings. */

import { javaOptions } from "../../generated/java-options.js";
import type { Shape } from "../../generated/shapes.js";
import type { Path } from "../../helpers/data/data.js";
import { isRecord, own } from "../../helpers/data/data.js";
import { DISTRIBUTION_SHAPE, isRouting, ROUTING_SHAPE } from "../agents/java-blocks.js";
import type { FindingCode, Report } from "../findings/finding.js";
import { closest } from "../findings/suggest.js";
import { scalarMisfit, show, wrongType } from "../schema-errors/scalars.js";
import type { Field } from "../sdk-config/fields.js";
import { isChoice, walkFields } from "../sdk-config/fields.js";
import type { KnownVariables } from "../sdk-config/known-variables.js";
import { knownText, knownValue } from "../sdk-config/known-variables.js";
import type { Audience } from "./audience.js";
import { effectOf } from "./audience.js";

interface Block {
  /** A value that the agent cannot read has this code, and its message goes on so. */
  code: FindingCode;
  effect: string;
  /** A further check of a piece of text. */
  problemOf?(text: string, path: Path): string | undefined;
}

type Context = KnownVariables & { audience: Audience };

/** Takes every field of a config that holds a map or a null. */
export function checkJavaBlock(field: Field, context: Context, report: Report): void {
  const { path, format } = field;
  const isOptions =
    path.length === 2 && path[1] === "java" && path[0] === format.keys["DeclarativeConfig.instrumentation"];
  const isDistribution = path.length === 1 && path[0] === "distribution";
  if (!isOptions && !isDistribution && !isRouting(field)) return;
  const { inSight, others } = context.audience;
  const java = [...inSight, ...others].find(({ language }) => language === "java");
  if (!java) return;
  const check = (shape: Shape, block: Block): void => {
    // A vendor's schema for a key takes the place of ours.
    const properties = Object.entries(shape.properties ?? {}).filter(([key]) => !own(field.shape.properties, key));
    const value = Object.entries(field.value ?? {}).filter(([key]) => !own(field.shape.properties, key));
    const root = {
      ...field,
      value: Object.fromEntries(value),
      shape: { ...shape, properties: Object.fromEntries(properties) },
    };
    walkFields(root, (inner) => checkField(inner, block, context, report));
  };
  if (isOptions) check(javaOptions, { code: "agent-option", effect: ", so the Java agent uses its default" });
  else if (isDistribution)
    check(DISTRIBUTION_SHAPE, {
      code: "agent-option",
      effect: ", so the Java agent ignores it",
      problemOf: libraryProblem,
    });
  else {
    const effect = effectOf("bad-routing", { inSight: [java], others: [] }) ?? "";
    check(ROUTING_SHAPE, { code: "agent-fails", effect, problemOf: patternProblem });
  }
}

/** Returns whether to look at what the field holds. */
function checkField(field: Field, block: Block, variables: KnownVariables, report: Report): boolean {
  const { shape, path, parent } = field;
  const value =
    shape.type === "string" && typeof field.value === "string"
      ? knownText(field.value, variables)
      : knownValue(field.value, variables);
  const refuse = (place: Path, problem: string): false => {
    report(block.code, place, problem + block.effect);
    return false;
  };
  if (shape.type === "any" || value === undefined || value === null) return false;
  if (shape.type === "array")
    return !Array.isArray(value)
      ? refuse(path, wrongType(value, shape).message)
      : value.length >= (shape.minItems ?? 0) || refuse(path, "must not be empty");
  if (shape.type !== "object") {
    // A reference can stand for text, whatever that looks like.
    const problem =
      scalarMisfit(value, shape)?.message ?? (typeof value === "string" ? block.problemOf?.(value, path) : undefined);
    return problem !== undefined && refuse(path, problem.replace(/\.$/, ""));
  }
  if (!isRecord(value)) return refuse(path, wrongType(value, shape).message);
  if (isChoice(shape) && parent) return Object.keys(value).length === 1 || refuse(path, "set exactly one sampler");
  const known = Object.keys(shape.properties ?? {});
  const unknown = Object.keys(value).filter((key) => !known.includes(key));
  const missing = known.filter((key) => shape.properties?.[key]?.required && (value[key] ?? undefined) === undefined);
  for (const key of missing) {
    const written = unknown.find((other) => closest(other, [key]));
    refuse([...path, written ?? key], written ? `this is not read, and ${key} is required` : "this field is required");
  }
  for (const key of unknown.filter((other) => !closest(other, missing))) {
    const meant = misspelling(key, known);
    if (meant)
      report(
        "possible-typo",
        [...path, key],
        `the Java agent has no ${key} that is known here, and would ignore it; did you mean ${meant}?`,
      );
  }
  return true;
}

/** Many real names are short, or the start of another, or another with a version after it. */
function misspelling(key: string, known: readonly string[]): string | undefined {
  const meant = closest(key, known);
  // A later agent may mark a known option as in development.
  if (key === `${meant}/development`) return undefined;
  const isSameWord =
    meant?.replace(/\/\w+$/, "") ===
    key
      .replace(/\/\w+$/, "")
      .replaceAll("-", "_")
      .toLowerCase();
  return meant && (isSameWord || (key.length > 4 && !/_\d/.test(key) && !meant.startsWith(`${key}_`)))
    ? meant
    : undefined;
}

/** The agent looks a library's name up with underscores only. */
function libraryProblem(name: string, path: Path): string | undefined {
  if (path.at(-3) !== "instrumentation") return undefined;
  const meant = /[-A-Z]/.test(name)
    ? name.replaceAll("-", "_").toLowerCase()
    : misspelling(name, Object.keys(javaOptions.properties ?? {}));
  return meant && meant !== name ? `no known instrumentation is named ${name} (did you mean ${meant}?)` : undefined;
}

/** Only what Java's regular expressions surely refuse. */
function patternProblem(pattern: string, path: Path): string | undefined {
  if (path.at(-1) !== "pattern" || /\(\?|\\Q|\[[^\]]*\[/.test(pattern)) return undefined;
  const plain = pattern.replace(/\\[pPxN]\{[^}]*\}|\\./gs, "a").replace(/\[\^?\]?[^\]]*\]/g, "a");
  if (/\{(?!\d)/.test(plain)) return `${show(pattern)} is a regular expression, in which a brace needs a backslash`;
  try {
    new RegExp(plain.replace(/(?<=[*+?}])\+/g, "").replace(/[$^]/g, "a"));
    return undefined;
  } catch {
    return `${show(pattern)} is not a regular expression (any text is .* there)`;
  }
}
