/** Reads from a cluster, a page at a time, what `status` needs. */

import { listAt, textAt } from "../../helpers/data/data.js";
import { reasonOf, UsageError } from "../../helpers/errors/errors.js";
import type { Pod } from "../../runtime/kubernetes/pod.js";
import { API_VERSIONS, GROUP } from "../../runtime/objects/instrumentation.js";
import type { ClusterStatus } from "../../runtime/status/cluster-status.js";
import { type Api, hasStatus, patiently } from "./api.js";

const IDLE_MS = 60_000;
const PAGE = 250;
const WORKLOADS = [
  ["/apis/apps/v1", "Deployment"],
  ["/apis/apps/v1", "StatefulSet"],
  ["/apis/apps/v1", "DaemonSet"],
  ["/apis/batch/v1", "CronJob"],
  ["/apis/batch/v1", "Job"],
] as const;

export interface Reading {
  /** Without one, all. */
  namespace: string | undefined;
  onWarning(message: string): void;
  onProgress(what: string, count: number): void;
}

export async function readStatus(
  api: Api,
  status: ClusterStatus,
  { namespace, onWarning, onProgress }: Reading,
): Promise<void> {
  async function list(
    base: string,
    kind: string,
    scope: string | undefined,
    take = (object: unknown) => status.add(object),
  ): Promise<void> {
    const path = `${base}${scope ? `/namespaces/${encodeURIComponent(scope)}` : ""}/${kind.toLowerCase()}s`;
    let [next, count] = ["" as string | undefined, 0];
    while (next !== undefined) {
      const page = await patiently(api, `${path}?limit=${PAGE}&continue=${encodeURIComponent(next)}`, {
        idleMs: IDLE_MS,
      });
      // The items of a built-in kind do not state it.
      for (const item of listAt(page, ["items"])) take({ kind, ...(item as object) });
      count += listAt(page, ["items"]).length;
      onProgress(`${kind}s read`, count);
      next = textAt(page, ["metadata", "continue"]);
    }
  }
  /** Whoever may read only a part still gets an answer for that. */
  const unlessRefused = (reading: Promise<unknown>, loss: string): Promise<unknown> =>
    reading.catch((error: unknown) => {
      if (!hasStatus(error, 403, 404)) throw error;
      onWarning(`${reasonOf(error)}, so ${loss}`);
    });
  async function instrumentations(
    scope: string | undefined,
    [version, ...older] = API_VERSIONS.toReversed(),
  ): Promise<void> {
    try {
      await list(`/apis/${GROUP}/${version}`, "Instrumentation", scope);
    } catch (error) {
      if (hasStatus(error, 404) && older.length > 0) return instrumentations(scope, older);
      if (!hasStatus(error, 403) || scope === namespace) throw error;
      onWarning("the Instrumentations of other namespaces may not be listed, so they count as missing");
      return instrumentations(namespace);
    }
  }

  try {
    await instrumentations(undefined);
    const spaces = namespace
      ? patiently(api, `/api/v1/namespaces/${encodeURIComponent(namespace)}`, { idleMs: IDLE_MS }).then((one) =>
          status.add(one),
        )
      : list("/api/v1", "Namespace", undefined);
    await unlessRefused(spaces, "what a namespace asks for is not seen");
    for (const [base, kind] of WORKLOADS) await unlessRefused(list(base, kind, namespace), `no ${kind} is checked`);
    await list("/api/v1", "Pod", namespace, (pod) => status.addPod(pod as Pod));
  } catch (error) {
    if (error instanceof TypeError) throw error;
    throw new UsageError(`cannot read the cluster: ${reasonOf(error)}`);
  }
}
