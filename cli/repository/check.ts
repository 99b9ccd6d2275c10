/** Validates one object, config or patch where it stands. */

import { semconvChecks } from "../../runtime/semconv/checks.js";
import type { ValidateOptions } from "../../runtime/validation/validate.js";
import { validate } from "../../runtime/validation/validate.js";
import type { LocatedFinding } from "../io/report.js";
import { strategicMerge } from "./kustomize/apply.js";
import { Placeholders } from "./placeholders.js";
import { dialectFindings, locate, type Target } from "./targets.js";

/** What is wrong with a part whatever the rest of the object is. */
const LOCAL =
  /^(?:unknown-(?:field|prefix)|wrong-type|invalid-\w+|out-of-range|\w+-reference|possible-typo|endpoint-\w+|pull-policy|duplicate-variable|deprecated-\w+|renamed-\w+)$/;

export function checkTarget(target: Target, options: ValidateOptions): LocatedFinding[] {
  const { role, syntaxes } = target;
  const placeholders = new Placeholders(syntaxes);
  // Applied to nothing, a patch loses its nulls and its directives.
  const value = placeholders.hide(role === "patch" ? strategicMerge({}, target.value) : target.value);
  const findings = value === undefined ? [] : validate(value, { ...options, checks: [semconvChecks], manifest: true });
  // A chart or a controller may give an embedded object its name.
  const own = findings.filter(({ code }) =>
    role === "patch" ? LOCAL.test(code) : role === "whole" || code !== "missing-name",
  );
  return [...placeholders.judge(value, own).map((found) => locate(target, found)), ...dialectFindings(target)];
}
