/** Finds out, from a pod that the operator may have changed, what was asked for and what the operator did about it. */

import { describeFinding, isError } from "../findings/finding.js";
import { isAlreadyInjected, obstacle } from "../injection/obstacles.js";
import { AS_STORED } from "../injection/plan-findings.js";
import { allContainers, findContainer, type Pod } from "../injection/pod.js";
import {
  ALREADY_INJECTED,
  type InjectionTarget,
  type Notice,
  requestedTargets,
  type Selection,
  type SelectionRequest,
  skipNotice,
} from "../injection/selection.js";
import { AGENTS } from "../kubernetes/agents.js";
import { type AnyInstrumentation, INJECTION_LANGUAGES, type InjectionLanguage } from "../objects/instrumentation.js";
import { needsV1beta1 } from "../objects/needs-v1beta1.js";
import { validateInstrumentation } from "../validation/validate.js";
import { hasOperatorSettings } from "./take-apart.js";

const UNEXPLAINED =
  "the operator did not instrument it. The operator may be down, have the language switched off, lack the TLS Secret or ConfigMap, or not have seen the Instrumentation yet";

/** `targets` are those that the operator has instrumented. */
export function survey({ pod, namespace, instrumentations }: SelectionRequest): Selection {
  const isConfigured = (name: string): boolean => {
    const container = findContainer(pod, name);
    return container !== undefined && hasOperatorSettings(pod, container);
  };
  const hasAgent = (language: InjectionLanguage): boolean =>
    AGENTS[language].volumes.every((name) => pod.spec?.volumes?.some((volume) => volume.name === name));
  const hasActed = allContainers(pod).some(({ name }) => isConfigured(name));

  // A later webhook may have put a container of its own in front of the one that the operator took as the first.
  const containers = pod.spec?.containers ?? [];
  const first = containers.find(({ name }) => isConfigured(name));
  const front = first && !hasAgent("go") ? [first, ...containers] : containers;
  const request = { pod: { ...pod, spec: { ...pod.spec, containers: front } }, namespace, instrumentations };
  let asked = requestedTargets(request);
  // A language that is switched off does not count towards those that need container names.
  if (asked.targets.length === 0 && hasActed)
    asked = requestedTargets({ ...request, disabledLanguages: INJECTION_LANGUAGES.filter((one) => !hasAgent(one)) });

  const { skipped } = asked;
  const targets = asked.targets.filter((target) => {
    if (hasAgent(target.language) && isConfigured(target.sidecar ?? target.container)) return true;
    skipped.push(...explain(target, pod, request.namespace, hasActed));
    return false;
  });
  return { targets, skipped };
}

function explain(
  target: InjectionTarget,
  pod: Pod,
  namespace: SelectionRequest["namespace"],
  hasActed: boolean,
): Notice[] {
  const isOurs = needsV1beta1(target.instrumentation);
  const container = findContainer(pod, target.container);
  const wasInjected = container?.volumeMounts?.some(({ name }) => AGENTS[target.language].volumes.includes(name));
  const why = wasInjected ? undefined : obstacle(target, pod, namespace);
  if (why) return [skipNotice(target, why)];
  if (!isOurs) return [];
  return [!hasActed && isAlreadyInjected(pod) ? ALREADY_INJECTED : skipNotice(target, UNEXPLAINED)];
}

export function nameOf({ metadata }: AnyInstrumentation): string {
  return [metadata?.namespace, metadata?.name].filter(Boolean).join("/");
}

export function invalidNotice(instrumentation: AnyInstrumentation): Notice | undefined {
  const errors = validateInstrumentation(instrumentation, AS_STORED).filter(isError).map(describeFinding);
  if (errors.length === 0) return undefined;
  const message = `the Instrumentation ${nameOf(instrumentation)} is invalid: ${errors.join("; ")}`;
  return { reason: "InstrumentationInvalid", message };
}
