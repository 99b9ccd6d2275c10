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
import { answerWith, parseBody, type ReviewResponse } from "./answer.js";
import { MAX_ADMISSION_BYTES, type Webhook } from "./webhooks.js";

type Respond = (review: PodReview, context: PodContext) => ReviewResponse;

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
  const webhook = (name: Webhook["name"], respond: Respond, { withOwners = false } = {}): Webhook => ({
    name,
    path: `/${name}`,
    maxBytes: MAX_ADMISSION_BYTES,
    async handle(body) {
      const review = readPodReview(parseBody(body));
      const { pod, namespace } = review;
      const context =
        pod && !readReceipt(pod)
          ? { ...(await view.contextOf(pod, namespace, withOwners)), declarativeLanguages }
          : { instrumentations: [] };
      return answerWith(respond(review, context));
    },
  });
  const report: Respond = (review, context) => {
    const { answer, notices } = answerPodReport(review, context);
    if (review.pod && !review.dryRun) for (const notice of notices) record(review.pod, review.namespace, notice);
    return answer;
  };
  return {
    webhooks: [
      webhook("label", answerPodLabels),
      webhook("inject", answerPodInjection, { withOwners: true }),
      webhook("report", report),
    ],
    isReady: () => view.synced,
  };
}
