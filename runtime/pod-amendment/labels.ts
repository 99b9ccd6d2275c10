/** The released operator reads only annotations, so what labels ask for is written as annotations before its turn. */

import { own } from "../../helpers/data/data.js";
import { injectName } from "../kubernetes/agents.js";
import type { Pod } from "../kubernetes/pod.js";
import { withAnnotations } from "../objects/any-object.js";
import { INJECTION_LANGUAGES, type InjectionLanguage } from "../objects/instrumentation.js";
import { isAlreadyInjected } from "../selection/obstacles.js";
import { injectValue, isOff, namespaceName, withoutLabels } from "../selection/opt-in.js";
import { findObject, type Notice, type SelectionRequest } from "../selection/selection.js";

/** Where `true` must be spelt out and finds no single object, the operator finds none of this name either. */
const NO_SINGLE_OBJECT = "no-single-instrumentation";

/** Whether a label has a say in what a pod gets of a language. */
export const isLabelled = (language: InjectionLanguage, { pod, namespace }: SelectionRequest): boolean =>
  [pod, namespace].some((holder) => own(holder?.metadata?.labels, injectName(language)));

/** The annotations that a pod needs so that the operator does what the labels say. */
function translation(request: SelectionRequest): Record<string, string> {
  const { pod, namespace } = request;
  const entries = INJECTION_LANGUAGES.filter((language) => isLabelled(language, request)).flatMap((language) => {
    const [name, wanted] = [injectName(language), injectValue(language, pod, namespace) || "false"];
    const isReadRight = (one: Pod, value: string): boolean => {
      const read = injectValue(language, withoutLabels(one), withoutLabels(namespace));
      return read === value || (isOff(read) && isOff(value));
    };
    let value = wanted;
    // The operator would let a pod's `true` defer to the namespace's annotation, which a label has overruled.
    if (!isReadRight(withAnnotations(pod, { [name]: wanted }), wanted)) {
      const only = findObject({ language, namespace: namespaceName(pod, namespace), name: undefined }, request);
      value = (typeof only !== "string" && only.metadata?.name) || NO_SINGLE_OBJECT;
    }
    return isReadRight(pod, value) ? [] : [[name, value]];
  });
  return Object.fromEntries(entries);
}

/** Returns the same pod if there is nothing to change. Once the operator has acted, the annotations say what it read. */
export function translateLabels(request: SelectionRequest): Pod {
  return isAlreadyInjected(request.pod) ? request.pod : withAnnotations(request.pod, translation(request));
}

export const LABEL_TOO_LATE =
  "the webhook that translates labels for the operator failed, or was called after the operator's";

/** For a pod that has been through the operator. */
export function labelNotices(request: SelectionRequest): Notice[] {
  return Object.keys(translation(request)).map((name) => ({
    reason: "InjectionSkipped",
    message: `the label ${name} was not followed: ${LABEL_TOO_LATE}`,
  }));
}
