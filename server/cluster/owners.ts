/** Finds the Deployment above a pod's ReplicaSet and the CronJob above its Job. */

import { listAt, own } from "../../helpers/data/data.js";
import type { Owner, Pod } from "../../runtime/index.js";
import type { LiveReads } from "./live-reads.js";

const PATHS: Readonly<Record<string, readonly [base: string, plural: string]>> = {
  ReplicaSet: ["/apis/apps/v1", "replicasets"],
  Job: ["/apis/batch/v1", "jobs"],
};

/** Replicas share one answer. A watch would hold every ReplicaSet of the cluster for the sake of a few. It does not last, since a ReplicaSet can be orphaned and adopted. */
const LIFETIME_MS = 600_000;

export function ownerLookup(reads: LiveReads): (pod: Pod, namespace: string) => Promise<Owner[]> {
  const above = ({ apiVersion, kind, name, uid }: Owner, namespace: string): Promise<Owner[]> | Owner[] => {
    const [base, plural] = own(PATHS, kind) ?? [];
    // Other API groups have kinds of these names too.
    if (!base || (apiVersion && base !== `/apis/${apiVersion}`)) return [];
    const path = `${base}/namespaces/${encodeURIComponent(namespace)}/${plural}/${encodeURIComponent(name)}`;
    const slim = (object: unknown): Owner[] => listAt(object, ["metadata", "ownerReferences"]) as Owner[];
    return reads.read({ path, uid, metadataOnly: true, keepMs: LIFETIME_MS, slim });
  };
  return async ({ metadata }, namespace) =>
    (await Promise.all((metadata?.ownerReferences ?? []).map((owner) => above(owner, namespace)))).flat();
}
