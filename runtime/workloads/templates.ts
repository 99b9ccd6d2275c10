/** Finds the pod template in an object of any kind, and reads it whatever is wrong with it. */

import type { Path } from "../../helpers/data/data.js";
import { isRecord, listAt, mapValues, textAt, valueAt } from "../../helpers/data/data.js";
import type { Container, Pod } from "../kubernetes/pod.js";

/** The path to a Pod itself, or to the first template below a key that is named like one. A patch may have only its metadata. */
export function templatePath(object: unknown): Path | undefined {
  if (textAt(object, ["kind"]) === "Pod") return [];
  const queue: Path[] = [["spec"], ["template"]];
  for (const path of queue) {
    const value = valueAt(object, path);
    if (!isRecord(value) || path.length > 6) continue;
    const isPartial =
      path.at(-1) === "template" && isRecord(value.metadata) && valueAt(value, ["spec", "template"]) === undefined;
    if (/template/i.test(String(path.at(-1))) && (listAt(value, ["spec", "containers"]).length > 0 || isPartial))
      return path;
    queue.push(...Object.keys(value).map((key) => [...path, key]));
  }
  return undefined;
}

export function metadataMap(holder: unknown, name: "labels" | "annotations"): Record<string, unknown> {
  const map = valueAt(holder, ["metadata", name]);
  return isRecord(map) ? map : {};
}

/** What selection reads of a template or a Namespace. A value that is not text is taken as it was meant. */
export function podOf(template: unknown, namespace: string): Required<Pod> {
  const containers = (key: string): Container[] =>
    listAt(template, ["spec", key]).map((container) => ({
      name: textAt(container, ["name"]) ?? "",
      env: listAt(container, ["env"]).filter(isRecord) as unknown as Container["env"],
      envFrom: listAt(container, ["envFrom"]).filter(isRecord),
    }));
  const [labels, annotations] = (["labels", "annotations"] as const).map((name) =>
    mapValues(metadataMap(template, name), (value) => (typeof value === "object" ? "" : String(value))),
  );
  const shareProcessNamespace = valueAt(template, ["spec", "shareProcessNamespace"]) === false ? false : undefined;
  return {
    metadata: { namespace, labels, annotations },
    spec: { containers: containers("containers"), initContainers: containers("initContainers"), shareProcessNamespace },
  };
}
