/**
 * What a pod's author wrote. The API server fills in `managedFields` before it calls any webhook, so they tell the
 * author's fields from what was added since, whatever the order of the webhooks.
 */
import { listAt, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import type { Pod } from "../kubernetes/pod.js";

const entriesOf = (pod: Pod): unknown[] => listAt(pod, ["metadata", "managedFields"]);

function wrote(pod: Pod, path: Path): boolean {
  return entriesOf(pod).some((entry) => valueAt(entry, ["fieldsV1", ...path]) !== undefined);
}

/** Go escapes these three in the JSON that names a list's entry. */
const entry = (key: Record<string, string>): string =>
  `k:${JSON.stringify(key).replace(/[<>&]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`)}`;

function wroteInContainer(pod: Pod, name: string, path: Path): boolean {
  return ["f:containers", "f:initContainers"].some((list) => wrote(pod, ["f:spec", list, entry({ name }), ...path]));
}

export function wroteVariable(pod: Pod, container: string, name: string): boolean {
  return wroteInContainer(pod, container, ["f:env", entry({ name })]);
}

export function wroteMount(pod: Pod, container: string, mountPath: string): boolean {
  return wroteInContainer(pod, container, ["f:volumeMounts", entry({ mountPath })]);
}

export function wroteSpecField(pod: Pod, name: string): boolean {
  return wrote(pod, ["f:spec", `f:${name}`]);
}

/** When an object was last written. For a new pod that is when its request arrived, so a copy has a later time. */
export function lastWritten(pod: Pick<Pod, "metadata">): string {
  return (
    entriesOf(pod)
      .map((one) => textAt(one, ["time"]) ?? "")
      .sort()
      .at(-1) ?? ""
  );
}
