/** The operator and the injector each have a cache, so one of them may have read an earlier version of an object. */

import { textAt, valueAt } from "../../helpers/data/data.js";
import { ATTRIBUTES, findVariable, givenVariables } from "../container-plan/env.js";
import { SETTING_NAMES } from "../container-plan/env-mode.js";
import { SIDECAR } from "../kubernetes/agents.js";
import { POD_NAME } from "../kubernetes/downward.js";
import { type Container, findContainer, type Pod } from "../kubernetes/pod.js";
import type { InjectionTarget } from "../selection/selection.js";
import { lastWritten } from "./authorship.js";
import { nameOf } from "./survey.js";
import type { Installation } from "./take-apart.js";

/** Longer than a cache lags. */
const RECENT_MS = 10_000;

/** `foreign` names the variables of `authored` that neither its author nor, as far as is known here, the operator wrote. */
export function mixWarnings(
  pod: Pod,
  { env = [] }: Container,
  { instrumentation, language, spec }: InjectionTarget & Installation,
  foreign: readonly string[],
): string[] {
  const isJustChanged =
    Number(valueAt(instrumentation, ["metadata", "generation"])) > 1 &&
    Date.parse(lastWritten(pod)) - Date.parse(lastWritten(instrumentation)) < RECENT_MS;
  const given = givenVariables({ ...spec, envConfig: undefined }, language).map(({ name }) => name);
  const isOperators = (name: string): boolean =>
    name === ATTRIBUTES
      ? Boolean(findVariable(env, name)?.value?.includes(POD_NAME))
      : SETTING_NAMES.includes(name) || given.includes(name);
  const [installed, image] = [findContainer(pod, `${SIDECAR}-${language}`)?.image, textAt(spec, [language, "image"])];
  const suspects = [
    ...new Set(foreign.filter((name) => isJustChanged || isOperators(name))),
    ...(isJustChanged && installed && image && installed !== image ? ["the agent's image"] : []),
  ];
  if (suspects.length === 0) return [];
  return [
    `${suspects.join(", ")} did not come from the Instrumentation ${nameOf(instrumentation)} as it is seen here. If no other webhook sets that, the operator has read another version of the object; restart the pod`,
  ];
}
