/** Which Instrumentation applies to which container in which language, decided as the released operator decides it. */

import { AGENTS, injectName, SIDECAR } from "../kubernetes/agents.js";
import { findContainer, type Namespace, type Pod } from "../kubernetes/pod.js";
import type { AnyInstrumentation, InjectionLanguage } from "../objects/instrumentation.js";
import { isAlreadyInjected, obstacle } from "./obstacles.js";
import { annotationValue, namespaceName, type OptIn, optIns } from "./opt-in.js";

export interface SelectionRequest {
  pod: Pod;
  /** The pod's namespace, whose labels and annotations are the fallback for the pod's. */
  namespace?: Namespace;
  /** The objects to choose from. One that states no namespace is taken to be in the pod's. */
  instrumentations: readonly AnyInstrumentation[];
  /** The languages that are switched off in the operator. Its own default is Go and Nginx; this one's is none. */
  disabledLanguages?: readonly InjectionLanguage[];
}

/** One container in one language, with the object that applies to it. */
export interface InjectionTarget {
  instrumentation: AnyInstrumentation;
  language: InjectionLanguage;
  container: string;
  /** The container that gets the settings in the place of `container`. */
  sidecar?: string;
}

/** Something that a pod's owner should know, in the form of a Kubernetes event. docs/reference/pod-webhooks.md lists the reasons. */
export interface Notice {
  reason: "InstrumentationNotFound" | "InstrumentationInvalid" | "InjectionSkipped" | "InjectionWarning";
  message: string;
}

export interface Selection<Target = InjectionTarget> {
  targets: Target[];
  /** What was asked for and will not happen. */
  skipped: Notice[];
}

export const ALREADY_INJECTED: Notice = {
  reason: "InjectionSkipped",
  message: "the operator takes this pod to be instrumented already, and adds nothing",
};

export function skipNotice({ language, container }: { language: string; container: string }, why: string): Notice {
  return { reason: "InjectionSkipped", message: `container ${container} gets no ${language} injection: ${why}` };
}

/**
 * Takes a pod as its author wrote it, and gives a request for `planInjection` for each target. What the operator would
 * learn from Secrets and ConfigMaps is not considered.
 */
export function selectInjections(
  request: SelectionRequest,
): Selection<InjectionTarget & { pod: Pod; namespace?: string }> {
  const { pod, namespace } = request;
  if (isAlreadyInjected(pod))
    return { targets: [], skipped: optIns(pod, namespace).length > 0 ? [ALREADY_INJECTED] : [] };
  const { targets, skipped } = requestedTargets(request);
  const possible = targets.filter((target) => {
    const why = obstacle(target, pod, namespace);
    if (why) skipped.push(skipNotice(target, why));
    return !why;
  });
  const name = namespace?.metadata?.name;
  return { targets: possible.map((target) => ({ ...target, pod, ...(name && { namespace: name }) })), skipped };
}

/** What the annotations ask for. A mistake in any of them stops every language. */
export function requestedTargets(request: SelectionRequest): Selection {
  const { pod, namespace, disabledLanguages = [] } = request;
  const stop = (reason: Notice["reason"], why: string): Selection => ({
    targets: [],
    skipped: [{ reason, message: `nothing is injected: ${why}` }],
  });
  const skipped: Notice[] = [];
  const wishes: { instrumentation: AnyInstrumentation; language: InjectionLanguage; names: string[] }[] = [];
  for (const optIn of optIns(pod, namespace)) {
    const { language } = optIn;
    const instrumentation = findObject(optIn, request);
    if (typeof instrumentation === "string") return stop("InstrumentationNotFound", instrumentation);
    if (!disabledLanguages.includes(language))
      wishes.push({ instrumentation, language, names: containerNames(language, request) });
    else skipped.push({ reason: "InjectionSkipped", message: `${language} is not switched on in the operator` });
  }
  for (const { language, names } of wishes) {
    const problem = namesProblem(names, wishes.length);
    if (problem) return stop("InjectionSkipped", `the container names for ${language} ${problem}`);
  }

  const first = findContainer(pod, undefined)?.name ?? "";
  const targets = wishes.flatMap(({ names, ...wish }): InjectionTarget[] => {
    const [chosen = first] = names;
    if (wish.language === "go")
      return [{ ...wish, container: findContainer(pod, chosen)?.name ?? first, sidecar: SIDECAR }];
    return (names.length > 0 ? names : [first]).filter(Boolean).flatMap((container) => {
      if (findContainer(pod, container)) return { ...wish, container };
      skipped.push(skipNotice({ ...wish, container }, "the pod has no such container"));
      return [];
    });
  });
  return { targets, skipped };
}

/** The object, or why there is none. */
export function findObject(
  { language, namespace, name }: OptIn,
  { pod, namespace: podNamespace, instrumentations }: SelectionRequest,
): AnyInstrumentation | string {
  const home = namespaceName(pod, podNamespace);
  const [found, ...more] = instrumentations.filter(
    ({ metadata }) => (metadata?.namespace || home) === namespace && (name === undefined || metadata?.name === name),
  );
  if (found && more.length === 0) return found;
  const annotation = injectName(language);
  if (name !== undefined)
    return `${annotation} names the Instrumentation ${namespace}/${name}, which ${found ? "is there twice" : "does not exist"}`;
  return `${annotation} is true, which needs exactly one Instrumentation in the namespace ${namespace}, but it has ${found ? more.length + 1 : "none"}`;
}

export function containerNames(language: InjectionLanguage, { pod, namespace }: SelectionRequest): string[] {
  const { word, containerNames: specific = `${word}-container-names` } = AGENTS[language];
  const lists = ["container-names", specific].map((name) => annotationValue(name, pod, namespace));
  return lists.filter(Boolean).flatMap((list) => list.split(","));
}

function namesProblem(names: readonly string[], languages: number): string | undefined {
  if (names.some((name) => /[^a-zA-Z0-9-]/.test(name)))
    return "may hold only letters, digits, - and commas, with no spaces";
  const repeated = names.find((name, index) => name !== "" && names.indexOf(name) < index);
  if (repeated) return `have ${repeated} twice`;
  return names.length === 0 && languages > 1 ? "are missing; with several languages, each needs them" : undefined;
}
