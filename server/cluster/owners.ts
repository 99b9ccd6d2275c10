/** Finds the Deployment above a pod's ReplicaSet and the CronJob above its Job. */

import { listAt, own } from "../../helpers/data/data.js";
import type { Owner, Pod } from "../../runtime/index.js";
import type { Api } from "./api.js";

const PATHS: Readonly<Record<string, readonly [base: string, plural: string]>> = {
  ReplicaSet: ["/apis/apps/v1", "replicasets"],
  Job: ["/apis/batch/v1", "jobs"],
};

/** Replicas share one answer. A watch would hold every ReplicaSet of the cluster for the sake of a few. */
const REMEMBERED = 5000;
/** A ReplicaSet can be orphaned and adopted. */
const LIFETIME_MS = 600_000;

export function ownerLookup(api: Api, idleMs: number): (pod: Pod, namespace: string) => Promise<Owner[]> {
  const known = new Map<string, { owners: Promise<Owner[]>; until: number }>();
  const above = ({ kind, name, uid }: Owner, namespace: string): Promise<Owner[]> | Owner[] => {
    const [base, plural] = own(PATHS, kind) ?? [];
    if (!base) return [];
    const path = `${base}/namespaces/${encodeURIComponent(namespace)}/${plural}/${encodeURIComponent(name)}`;
    const key = `${path} ${uid}`;
    const entry = known.get(key);
    if (entry && entry.until > Date.now()) return entry.owners;
    const owners = api
      .json(path, { idleMs, metadataOnly: true })
      .then((object) => listAt(object, ["metadata", "ownerReferences"]) as Owner[]);
    owners.catch(() => known.delete(key));
    if (known.size >= REMEMBERED) known.clear();
    known.set(key, { owners, until: Date.now() + LIFETIME_MS });
    return owners;
  };
  return async ({ metadata }, namespace) =>
    (await Promise.all((metadata?.ownerReferences ?? []).map((owner) => above(owner, namespace)))).flat();
}
