/** The kinds that name their ReplicaSets after themselves and the hash in one of the pod's labels. */
const HASH_LABELS = { Deployment: "pod-template-hash", Rollout: "rollouts-pod-template-hash" };

/** The workload above a pod's ReplicaSet, as far as the names tell. */
export function impliedOwner(
  { kind, name }: { kind: string; name: string },
  { metadata }: { metadata?: { labels?: Record<string, string> } },
): { kind: string; name: string } | undefined {
  for (const [above, label] of Object.entries(kind === "ReplicaSet" ? HASH_LABELS : {})) {
    const suffix = `-${metadata?.labels?.[label]}`;
    if (name.endsWith(suffix)) return { kind: above, name: name.slice(0, -suffix.length) };
  }
  return undefined;
}
