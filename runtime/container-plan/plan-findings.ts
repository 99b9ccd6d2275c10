/** The findings that a plan starts from. */
import { stringifyJson } from "../../generated/json.js";
import { type Finding, isError } from "../findings/finding.js";
import type { AnyInstrumentation } from "../objects/instrumentation.js";
import { type ValidateOptions, validateInstrumentation } from "../validation/validate.js";

/** Only what would break a pod keeps an object from being injected. */
export const AS_STORED = { operatorRules: false, isStored: true } as const;

/** Checking is most of a plan's cost, and the replicas of a workload arrive together with the same cached object. */
const latest = new WeakMap<AnyInstrumentation, { question: string; findings: readonly Finding[] }>();

export function planFindings(instrumentation: AnyInstrumentation, options: ValidateOptions): readonly Finding[] {
  // It has the object's content too, because a caller may change an object between two plans.
  const question = (): string => stringifyJson([instrumentation, options]);
  const known = latest.get(instrumentation);
  if (known && !options.checks && known.question === question()) return known.findings;
  const findings = validateInstrumentation(instrumentation, options);
  if (!options.checks && !findings.some(isError)) latest.set(instrumentation, { question: question(), findings });
  return findings;
}
