/** Reads the labels and the annotations with which a pod, or its namespace, asks for instrumentation. */

import { own } from "../../helpers/data/data.js";
import { ANNOTATION_PREFIX, injectName } from "../kubernetes/agents.js";
import type { Namespace, Pod } from "../kubernetes/pod.js";
import { INJECTION_LANGUAGES, type InjectionLanguage } from "../objects/instrumentation.js";

export interface OptIn {
  language: InjectionLanguage;
  namespace: string;
  /** Missing where the annotation says `true`, which stands for the only object of the namespace. */
  name: string | undefined;
}

export function namespaceName(pod: Pod, namespace: Namespace | undefined): string {
  return namespace?.metadata?.name || pod.metadata?.namespace || "default";
}

/** The pod's value wins, except that its `true` defers to a name on the namespace. */
function decide([mine = "", shared = ""]: readonly (string | undefined)[]): string {
  const defers = mine === "" || (/^true$/i.test(mine) && !isOff(shared));
  return defers ? shared : mine;
}

export function annotationValue(name: string, pod: Pod, namespace: Namespace | undefined): string {
  return decide([pod, namespace].map((holder) => own(holder?.metadata?.annotations, ANNOTATION_PREFIX + name)));
}

/** On a pod and on a namespace, a label wins over the annotation. */
export function injectValue(language: InjectionLanguage, pod: Pod, namespace: Namespace | undefined): string {
  const name = injectName(language);
  return decide(
    [pod, namespace].map((holder) => own(holder?.metadata?.labels, name) || own(holder?.metadata?.annotations, name)),
  );
}

/** A pod or a namespace as the released operator reads it. */
export function withoutLabels<T extends Namespace | undefined>(holder: T): T {
  const labels = Object.entries(holder?.metadata?.labels ?? {});
  const others = labels.filter(([key]) => !key.startsWith(ANNOTATION_PREFIX));
  return others.length === labels.length
    ? holder
    : { ...holder, metadata: { ...holder?.metadata, labels: Object.fromEntries(others) } };
}

export const isOff = (value: string): boolean => /^(?:false)?$/i.test(value);

export function optIns(pod: Pod, namespace: Namespace | undefined): OptIn[] {
  const home = namespaceName(pod, namespace);
  return INJECTION_LANGUAGES.flatMap((language) => {
    const value = injectValue(language, pod, namespace);
    if (isOff(value)) return [];
    const slash = value.indexOf("/");
    const name = /^true$/i.test(value) ? undefined : value.slice(slash + 1);
    return { language, namespace: slash < 0 ? home : value.slice(0, slash), name };
  });
}
