/** Finds out, from a pod that the operator may have changed, what was asked for and what the operator did about it. */

import { K8S_CONTAINER_NAME } from "../../generated/semconv/written.js";
import { ATTRIBUTES, findVariable } from "../container-plan/env.js";
import { AS_STORED } from "../container-plan/plan-findings.js";
import { describeFinding, isError } from "../findings/finding.js";
import { AGENTS, isInstaller, SIDECAR } from "../kubernetes/agents.js";
import type { Container } from "../kubernetes/pod.js";
import { allContainers, findContainer } from "../kubernetes/pod.js";
import { type AnyInstrumentation, INJECTION_LANGUAGES, type InjectionLanguage } from "../objects/instrumentation.js";
import { needsV1beta1 } from "../objects/needs-v1beta1.js";
import { parseAttributeList } from "../sdk-config/attribute-list.js";
import { isAlreadyInjected, obstacle } from "../selection/obstacles.js";
import { optIns, withoutLabels } from "../selection/opt-in.js";
import {
  ALREADY_INJECTED,
  containerNames,
  findObject,
  type InjectionTarget,
  type Notice,
  requestedTargets,
  type Selection,
  type SelectionRequest,
  skipNotice,
} from "../selection/selection.js";
import { validateInstrumentation } from "../validation/validate.js";
import { isLabelled, LABEL_TOO_LATE, labelNotices } from "./labels.js";
import { hasOperatorSettings } from "./take-apart.js";

const UNEXPLAINED =
  "the operator did not instrument it. The operator may be down, have the language switched off, lack the TLS Secret or ConfigMap, or not have seen the Instrumentation yet";

/** `targets` are those that the operator has instrumented, as the pod shows it. */
export function survey(written: SelectionRequest): Selection {
  const [pod, namespace, { instrumentations }] = [
    withoutLabels(written.pod),
    withoutLabels(written.namespace),
    written,
  ];
  const isConfigured = (name: string): boolean => {
    const container = findContainer(pod, name);
    return container !== undefined && hasOperatorSettings(pod, container);
  };
  const hasAgent = (language: InjectionLanguage): boolean =>
    AGENTS[language].volumes.every((name) => pod.spec?.volumes?.some((volume) => volume.name === name));
  const hasActed = allContainers(pod).some(({ name }) => isConfigured(name));

  // A later webhook may have put a container of its own in front of the one that the operator took as the first.
  const containers = pod.spec?.containers ?? [];
  const configured = containers.find(({ name }) => isConfigured(name));
  const described = parseAttributeList(findVariable(configured?.env ?? [], ATTRIBUTES)?.value ?? "").get(
    K8S_CONTAINER_NAME,
  );
  const first = configured?.name === SIDECAR ? containers.find(({ name }) => name === described) : configured;
  const front = first ? [first, ...containers] : containers;
  const request = { pod: { ...pod, spec: { ...pod.spec, containers: front } }, namespace, instrumentations };
  let asked = requestedTargets(request);
  // A language that is switched off does not count towards those that need container names.
  if (asked.targets.length === 0 && hasActed)
    asked = requestedTargets({ ...request, disabledLanguages: INJECTION_LANGUAGES.filter((one) => !hasAgent(one)) });

  // Without multi-instrumentation, the operator ignores each language's own container names, right or wrong.
  const shown = optIns(pod, namespace).flatMap((optIn): InjectionTarget[] => {
    const [{ language }, instrumentation] = [optIn, findObject(optIn, request)];
    if (typeof instrumentation === "string" || !hasAgent(language)) return [];
    const wanted = asked.targets.filter(
      (one) => one.language === language && isConfigured(one.sidecar ?? one.container),
    );
    const others = allContainers(pod).filter((container) => {
      const languages = languagesIn(container);
      const isShown = language === "sdk" ? languages.length === 0 && wanted.length === 0 : languages.includes(language);
      return (
        isShown &&
        isConfigured(container.name) &&
        !wanted.some((one) => (one.sidecar ?? one.container) === container.name)
      );
    });
    const go = { container: front[0]?.name ?? "", sidecar: SIDECAR };
    return [
      ...wanted,
      ...others.map(({ name }) => ({ instrumentation, language, ...(name === SIDECAR ? go : { container: name }) })),
    ];
  });
  const missed = asked.targets
    .filter((target) => !shown.includes(target))
    .flatMap((target) => {
      const instead = shown.find((one) => one.language === target.language && !asked.targets.includes(one));
      if (!instead) return explain(target, written, hasActed);
      const why = `the operator has instrumented ${instead.container} instead, as it does when multi-instrumentation is off`;
      return needsV1beta1(target.instrumentation) && containerNames(target.language, request).length > 0
        ? skipNotice(target, why)
        : [];
    });
  const skipped = asked.targets.length === 0 && shown.length > 0 ? [] : asked.skipped;
  return { targets: shown, skipped: [...labelNotices(written), ...skipped, ...missed] };
}

/** The languages whose agents a container mounts. */
export function languagesIn({ name, volumeMounts = [] }: Container): InjectionLanguage[] {
  if (isInstaller(name)) return [];
  return INJECTION_LANGUAGES.filter((language) =>
    volumeMounts.some((mount) => AGENTS[language].volumes.includes(mount.name)),
  );
}

function explain(target: InjectionTarget, request: SelectionRequest, hasActed: boolean): Notice[] {
  const { pod, namespace } = request;
  const isByLabel = isLabelled(target.language, request);
  const isOurs = isByLabel || needsV1beta1(target.instrumentation);
  const container = findContainer(pod, target.container);
  const wasInjected = container && languagesIn(container).includes(target.language);
  const why = wasInjected ? undefined : obstacle(target, pod, namespace);
  if (why) return [skipNotice(target, why)];
  if (!isOurs) return [];
  return [
    !hasActed && isAlreadyInjected(pod)
      ? ALREADY_INJECTED
      : skipNotice(target, isByLabel ? `${UNEXPLAINED}. Or ${LABEL_TOO_LATE}` : UNEXPLAINED),
  ];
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
