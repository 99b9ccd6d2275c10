/**
 * Adds what only v1beta1 says to a pod that the released operator has instrumented. Before the operator has run there
 * is nothing to do: the API server calls the webhook again once the pod has changed.
 */

import { append } from "../../helpers/data/data.js";
import { containersWithoutFile } from "../container-plan/config-mount.js";
import { injectName } from "../kubernetes/agents.js";
import { findContainer, type Pod } from "../kubernetes/pod.js";
import { withAnnotations } from "../objects/any-object.js";
import { convert } from "../objects/instrumentation.js";
import { needsV1beta1 } from "../objects/needs-v1beta1.js";
import { isAlreadyInjected } from "../selection/obstacles.js";
import { ALREADY_INJECTED, type InjectionTarget, type Notice } from "../selection/selection.js";
import { annotationBytes, MAX_ANNOTATION_BYTES } from "../validation/storage-checks.js";
import { configureContainer, type PodContext } from "./configure-container.js";
import type { Outcome } from "./origin.js";
import { hasReceipt, readReceipt, tidyNotices, withReceipt } from "./receipt.js";
import { withoutOrphanedVolumes } from "./remove-agent.js";
import { invalidNotice, survey } from "./survey.js";

/** Returns the same pod if there is nothing to change. */
export function injectPod(pod: Pod, context: PodContext): Pod {
  if (readReceipt(pod)) return pod;
  const { targets, skipped: notices } = survey({ ...context, pod });
  if (!targets.some(({ instrumentation }) => needsV1beta1(instrumentation))) return pod;

  const byContainer = new Map<string, InjectionTarget[]>();
  for (const target of targets) append(byContainer, target.sidecar ?? target.container, target);
  let result = pod;
  const outcomes: Outcome[] = [];
  for (const [name, group] of byContainer) {
    const container = findContainer(result, name);
    const objects = group.map(({ instrumentation }) => instrumentation);
    // Without a config, an invalid object still means something to the operator, so its work stays.
    const invalid = objects.flatMap((one) =>
      convert(one, "v1beta1").spec?.declarativeConfig ? [] : (invalidNotice(one) ?? []),
    );
    notices.push(...invalid);
    if (!container || invalid.length > 0 || !objects.some(needsV1beta1)) continue;
    const configured = configureContainer(result, container, group, context, (notice) => notices.push(notice));
    result = configured.pod;
    outcomes.push(...configured.outcomes);
  }
  // An operator that is called again would take a pod without any agent for a new one.
  if (!isAlreadyInjected(result))
    result = withAnnotations(
      result,
      Object.fromEntries(
        outcomes.flatMap(({ language, skipped }) => (skipped ? [[injectName(language), "false"]] : [])),
      ),
    );
  result = withReceipt(withoutOrphanedVolumes(result, pod), [...notices, ...problemsOf(context)], outcomes);
  return annotationBytes(result.metadata) > MAX_ANNOTATION_BYTES ? pod : result;
}

const problemsOf = ({ problems = [] }: PodContext): Notice[] =>
  problems.map((message) => ({ reason: "InjectionWarning", message }));

const NOT_REACHED =
  "has the operator's agent, but not what only v1beta1 says. The mutating webhook failed or was not called after the operator's, or the pod's annotations are full";

/** What there is to say about a pod once all mutating webhooks have run. */
export function podNotices(pod: Pod, context: PodContext): Notice[] {
  const receipt = readReceipt(pod);
  if (receipt) return tidyNotices(receipt);
  const { targets, skipped } = survey({ ...context, pod });
  return tidyNotices([
    ...problemsOf(context),
    ...containersWithoutFile(pod).map(
      (name): Notice => ({
        reason: "InjectionWarning",
        message: `container ${name} reads its config from an annotation that this pod lacks, so its agent will not start. With kubectl debug --copy-to, add --keep-annotations`,
      }),
    ),
    // A copy of a pod that was configured here has all that it needs.
    ...skipped.filter((notice) => notice !== ALREADY_INJECTED || !hasReceipt(pod)),
    ...targets.flatMap(({ instrumentation, container }): Notice | Notice[] => {
      const notReached = { reason: "InjectionSkipped", message: `container ${container} ${NOT_REACHED}` } as const;
      return invalidNotice(instrumentation) ?? (needsV1beta1(instrumentation) ? notReached : []);
    }),
  ]);
}
