/** Why the released operator leaves a pod, or one of its containers, alone. */

import { own } from "../../helpers/data/data.js";
import { findVariable } from "../container-plan/env.js";
import {
  AGENTS,
  ANNOTATION_PREFIX,
  CLONE,
  COLLECTOR,
  GO_EXECUTABLE,
  isInstaller,
  SIDECAR,
} from "../kubernetes/agents.js";
import { NODE_NAME } from "../kubernetes/downward.js";
import { findContainer, type Namespace, type Pod } from "../kubernetes/pod.js";
import type { AnyInstrumentation, InjectionLanguage } from "../objects/instrumentation.js";
import { annotationValue } from "./opt-in.js";

export function isAlreadyInjected({ spec }: Pod): boolean {
  return Boolean(
    spec?.initContainers?.some(({ name }) => name === CLONE || (isInstaller(name) && !name.includes("-extension-"))) ||
      spec?.containers.some(
        ({ name, env = [] }) => name === SIDECAR || (name !== COLLECTOR && findVariable(env, NODE_NAME)),
      ),
  );
}

/** Takes the pod as it is before the operator. */
export function obstacle(
  {
    instrumentation,
    language,
    container,
  }: { instrumentation: AnyInstrumentation; language: InjectionLanguage; container: string },
  pod: Pod,
  namespace: Namespace | undefined,
): string | undefined {
  const { regularOnly, loaders = {}, platform } = AGENTS[language];
  const env = findContainer(pod, container)?.env ?? [];
  const { spec } = instrumentation;
  if (regularOnly && pod.spec?.initContainers?.some(({ name }) => name === container)) return "it is an init container";

  const chosen = platform && annotationValue(platform.annotation, pod, namespace);
  if (chosen && !platform.values.includes(chosen))
    return `${ANNOTATION_PREFIX}${platform.annotation} is not one of ${platform.values.join(", ")}`;
  const indirect = Object.keys(loaders).find((loader) => env.find(({ name }) => name === loader)?.valueFrom);
  if (indirect && language !== "nginx")
    return `its ${indirect} comes from valueFrom, so the agent cannot be added to it`;
  if (
    language === "dotnet" &&
    [...env, ...(spec?.dotnet?.env ?? [])].some(({ name }) => name === "OTEL_DOTNET_AUTO_HOME")
  )
    return "OTEL_DOTNET_AUTO_HOME is already set";
  if (language !== "go") return undefined;

  const annotations = pod.metadata?.annotations;
  if (pod.spec?.shareProcessNamespace === false) return "the pod sets shareProcessNamespace to false";
  if (own(annotations, `${ANNOTATION_PREFIX}go-container-names`)?.includes(",")) return "Go takes only one container";
  const listed = [...(spec?.go?.env ?? []), ...(spec?.env ?? [])].some(({ name }) => name === GO_EXECUTABLE.name);
  if (listed || own(annotations, GO_EXECUTABLE.annotation) !== undefined) return undefined;
  return `neither the annotation ${GO_EXECUTABLE.annotation} nor spec.go.env nor spec.env sets ${GO_EXECUTABLE.name}`;
}
