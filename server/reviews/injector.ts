/** The pod webhooks, joined to a cluster. */
import { UsageError } from "../../helpers/errors/errors.js";
import type { InjectionLanguage } from "../../runtime/index.js";
import { readReceipt } from "../../runtime/pod-amendment/receipt.js";
import {
  answerPodInjection,
  answerPodLabels,
  answerPodReport,
  type PodContext,
  type PodReview,
  readPodReview,
} from "../../runtime/webhook/index.js";
import { apiOf } from "../cluster/api.js";
import { kubeconfigFiles, openConnection } from "../cluster/connection.js";
import { eventRecorder } from "../cluster/events.js";
import { ClusterView } from "../cluster/view.js";
import { answerWith, parseBody } from "./answer.js";
import { MAX_ADMISSION_BYTES, type Webhook } from "./webhooks.js";

export interface Injector {
  webhooks: Webhook[];
  isReady(): boolean;
}

/** The caches run until `signal` aborts. */
export async function startInjector(
  declarativeLanguages: readonly InjectionLanguage[] | undefined,
  signal: AbortSignal,
): Promise<Injector> {
  // Never ~/.kube/config, which could be some other cluster.
  const files = kubeconfigFiles(process.env);
  if (files.length === 0 && !process.env.KUBERNETES_SERVICE_HOST)
    throw new UsageError("--inject needs a cluster: set KUBECONFIG, or run in a pod that has a service account");
  const api = apiOf(await openConnection(files));
  const [view, record] = [new ClusterView(api, signal), eventRecorder(api)];
  const contextOf = async ({ pod, namespace }: PodReview, withOwners: boolean): Promise<PodContext> =>
    pod && !readReceipt(pod)
      ? { ...(await view.contextOf(pod, namespace, withOwners)), declarativeLanguages }
      : { instrumentations: [] };

  const label: Webhook["handle"] = async (body) => {
    const review = readPodReview(parseBody(body));
    return answerWith(answerPodLabels(review, await contextOf(review, false)));
  };
  const inject: Webhook["handle"] = async (body) => {
    const review = readPodReview(parseBody(body));
    return answerWith(answerPodInjection(review, await contextOf(review, true)));
  };
  const report: Webhook["handle"] = async (body) => {
    const review = readPodReview(parseBody(body));
    const { answer, notices } = answerPodReport(review, await contextOf(review, false));
    if (review.pod && !review.dryRun) for (const notice of notices) record(review.pod, review.namespace, notice);
    return answerWith(answer);
  };
  return {
    webhooks: [
      { name: "label", path: "/label", maxBytes: MAX_ADMISSION_BYTES, handle: label },
      { name: "inject", path: "/inject", maxBytes: MAX_ADMISSION_BYTES, handle: inject },
      { name: "report", path: "/report", maxBytes: MAX_ADMISSION_BYTES, handle: report },
    ],
    isReady: () => view.synced,
  };
}
