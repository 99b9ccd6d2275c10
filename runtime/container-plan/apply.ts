import { findContainer, type Pod, withContainer } from "../kubernetes/pod.js";
import { withAnnotations } from "../objects/any-object.js";
import type { InjectionPlan } from "./plan.js";

/** A list with each of `added` in the place of the entry that has its name, or else at the end. */
function upsert<T extends { name: string }>(list: readonly T[] | undefined, added: readonly T[]): T[] {
  const kept = (list ?? []).map((entry) => {
    const update = added.find(({ name }) => name === entry.name);
    return update ? { ...entry, ...update } : entry;
  });
  return [...kept, ...added.filter(({ name }) => !kept.some((entry) => entry.name === name))];
}

/** A copy of a pod with a plan applied. Applying it again, or planning again and applying that, changes nothing. */
export function applyInjection<P extends Pod>(pod: P, plan: InjectionPlan): P {
  const container = findContainer(pod, plan.container);
  if (plan.skipped !== false || !container) return pod;
  const planned = new Set(plan.env.map(({ name }) => name));
  const { spec } = withContainer(pod, {
    ...container,
    // Variables that were added after planning, such as an agent's, stay.
    env: [...plan.env, ...(container.env ?? []).filter(({ name }) => !planned.has(name))],
    ...(plan.volumeMounts.length > 0 && { volumeMounts: upsert(container.volumeMounts, plan.volumeMounts) }),
  });
  return {
    ...withAnnotations(pod, plan.annotations),
    spec: { ...spec, ...(plan.volumes.length > 0 && { volumes: upsert(spec?.volumes, plan.volumes) }) },
  };
}
