/** Takes out what the operator installed, where an agent would otherwise run without the settings that were meant for it. */
import { compact } from "../../helpers/data/data.js";
import { AGENTS, CLONE, isInstaller, SIDECAR } from "../kubernetes/agents.js";
import { allContainers, type Container, findContainer, type Pod, withContainer } from "../kubernetes/pod.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import { wroteSpecField } from "./authorship.js";

/** The agent's variables are the caller's concern. Its init containers go with the last container that needs them. */
export function removeAgent(pod: Pod, container: string, language: InjectionLanguage): Pod {
  const { volumes } = AGENTS[language];
  const usesAgent = ({ volumeMounts = [] }: Container): boolean =>
    volumeMounts.some(({ name }) => volumes.includes(name));
  const receiver = findContainer(pod, container);
  if (!pod.spec || !receiver || !usesAgent(receiver)) return pod;
  if (language === "go") {
    const containers = pod.spec.containers.filter(({ name }) => name !== SIDECAR);
    const shareProcessNamespace = wroteSpecField(pod, "shareProcessNamespace") || undefined;
    return { ...pod, spec: compact({ ...pod.spec, containers, shareProcessNamespace }) };
  }

  // A web server's own mount of its configuration was moved to the clone.
  const clone = findContainer(pod, CLONE);
  const mounts = [
    ...(receiver.volumeMounts ?? []),
    ...((clone && usesAgent(clone) && clone.volumeMounts) || []),
  ].filter(({ name }) => !volumes.includes(name));
  const volumeMounts = mounts.filter(
    (mount, index) => mounts.findIndex((one) => one.mountPath === mount.mountPath) === index,
  );
  const without = withContainer(pod, { ...receiver, volumeMounts });
  if (!without.spec || allContainers(without).some((one) => usesAgent(one) && !isInstaller(one.name))) return without;
  const initContainers = without.spec.initContainers?.filter((one) => !usesAgent(one));
  return { ...without, spec: compact({ ...without.spec, initContainers }) };
}

/** Drops the volumes that lost their last mount between `before` and `pod`. */
export function withoutOrphanedVolumes(pod: Pod, before: Pod): Pod {
  const mounted = (one: Pod): Set<string> =>
    new Set(allContainers(one).flatMap(({ volumeMounts = [] }) => volumeMounts.map(({ name }) => name)));
  const [then, now] = [mounted(before), mounted(pod)];
  const volumes = pod.spec?.volumes?.filter(({ name }) => now.has(name) || !then.has(name));
  return pod.spec && volumes ? { ...pod, spec: { ...pod.spec, volumes } } : pod;
}
