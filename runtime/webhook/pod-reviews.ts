/** The reviews of a new pod: one before the operator, one after it, and one that sees the result. None ever refuses it. */

import { isRecord, listAt, textAt } from "../../helpers/data/data.js";
import type { Pod } from "../kubernetes/pod.js";
import type { PodContext } from "../pod-amendment/configure-container.js";
import { injectPod, podNotices } from "../pod-amendment/inject-pod.js";
import { translateLabels } from "../pod-amendment/labels.js";
import type { Notice } from "../selection/selection.js";
import { ADMISSION, type AdmissionReviewResponse, allow, allowWithChanges } from "./admission-response.js";
import { MalformedReview, requestOf } from "./review.js";

export interface PodReview {
  uid: string;
  /** Missing if the review is about anything but the creation of a pod. */
  pod: Pod | undefined;
  namespace: string;
  dryRun: boolean;
}

export function readPodReview(review: unknown): PodReview {
  const { uid, operation, object, subResource, namespace, dryRun } = requestOf(
    review,
    ADMISSION.apiVersion,
    ADMISSION.kind,
  );
  const isNewPod = operation === "CREATE" && !subResource && textAt(object, ["kind"]) === "Pod";
  if (isNewPod && !listAt(object, ["spec", "containers"]).every(isRecord))
    throw new MalformedReview("a container is not a map");
  return {
    uid,
    pod: isNewPod && listAt(object, ["spec", "containers"]).length > 0 ? (object as Pod) : undefined,
    namespace: (typeof namespace === "string" && namespace) || (textAt(object, ["metadata", "namespace"]) ?? "default"),
    dryRun: dryRun === true,
  };
}

const PATCHED = [
  ["metadata", "annotations"],
  ...["containers", "initContainers", "volumes", "shareProcessNamespace"].map((name) => ["spec", name]),
];

/** The answer of the mutating webhook that must come before the operator's. */
export function answerPodLabels({ uid, pod }: PodReview, context: PodContext): AdmissionReviewResponse {
  return allowWithChanges(uid, pod, pod && translateLabels({ ...context, pod }), PATCHED);
}

/** The answer of the mutating webhook that acts after the operator's. */
export function answerPodInjection({ uid, pod }: PodReview, context: PodContext): AdmissionReviewResponse {
  return allowWithChanges(uid, pod, pod && injectPod(pod, context), PATCHED);
}

/** The answer of the validating webhook, with what to record as events unless the request is a dry run. */
export function answerPodReport(
  { uid, pod }: PodReview,
  context: PodContext,
): { answer: AdmissionReviewResponse; notices: Notice[] } {
  const notices = pod ? podNotices(pod, context) : [];
  return {
    answer: allow(
      uid,
      notices.map(({ message }) => message),
    ),
    notices,
  };
}
