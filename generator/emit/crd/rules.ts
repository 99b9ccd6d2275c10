/** The CEL rules of the CRD. */
import type { ObjectShape } from "../../model/shape.js";
import { choiceNames } from "../describe.js";

export interface Rule {
  rule: string;
  message: string;
}

/**
 * `has()` sees neither a plugin, which the schema does not name, nor a component whose value is null. The size of
 * the underlying map counts both. `maxProperties` would too, but its error keeps every CEL message from the user.
 */
const KEY_COUNT = "size(dyn(self))";

/** The rules of an object that holds exactly one property. `example` is a component that needs no settings, if any does. */
export function choiceRules(choice: ObjectShape, example: string | undefined, isBrief: boolean): Rule[] {
  const names = isBrief ? "the components" : choiceNames(choice);
  return [
    {
      rule: `${KEY_COUNT} >= 1`,
      message: `set one of ${names}${example ? `; ${isBrief ? "" : "kubectl apply, kustomize and Helm drop nulls, so "}write ${example}: {}` : ""}`,
    },
    { rule: `${KEY_COUNT} <= 1`, message: `set only one of ${names}` },
  ];
}

/** The rule for two fields that exclude each other. */
export function exclusionRule(fields: readonly string[]): Rule {
  return {
    rule: `!(${fields.map((field) => `has(self.${field})`).join(" && ")})`,
    message: `${fields.join(" and ")} are mutually exclusive: set only one of them`,
  };
}
