/** What `status` takes from the output of `kubectl get --output json`. */

import { append, listAt, textAt, valueAt } from "../helpers/data/data.js";
import { InputError } from "../helpers/errors/errors.js";
import type { Pod } from "../runtime/kubernetes/pod.js";
import type { ClusterStatus } from "../runtime/status/cluster-status.js";
import type { Host } from "./files/host.js";
import { displayName } from "./files/input.js";
import { readJsonValues } from "./files/json-stream.js";

/** With a namespace, only the Instrumentations of the others are taken. */
export async function readStatusFile(io: Host, status: ClusterStatus, path: string, namespace?: string): Promise<void> {
  const byKind = new Map<string, unknown[]>();
  for await (const { value, line } of readJsonValues(io, path)) {
    const items = valueAt(value, ["items"]);
    for (const [index, object] of (Array.isArray(items) ? items : [value]).entries()) {
      const problem = shapeProblem(object);
      if (problem)
        throw new InputError(
          displayName(path),
          { line, column: 1 },
          `object ${index + 1} ${problem}; expected what kubectl get --output json prints`,
        );
      const kind = String(valueAt(object, ["kind"]));
      const isElsewhere =
        namespace &&
        kind !== "Instrumentation" &&
        (textAt(object, ["metadata", "namespace"]) ?? namespace) !== namespace;
      if (!isElsewhere) append(byKind, kind, object);
    }
  }
  for (const kind of ["Instrumentation", "Namespace", "Pod"].filter((one) => !byKind.has(one)))
    io.warn(`${displayName(path)} has no ${kind}; get instrumentations,namespaces,pods and their workloads`);
  for (const kind of new Set(["Namespace", ...byKind.keys()]))
    if (kind !== "Pod") for (const object of byKind.get(kind) ?? []) status.add(object);
  for (const pod of byKind.get("Pod") ?? []) status.addPod(pod as Pod);
}

/** An API server has checked the rest. */
function shapeProblem(object: unknown): string | undefined {
  if (!textAt(object, ["kind"])) return "has no kind";
  const containers = listAt(object, ["spec", "containers"]);
  return textAt(object, ["kind"]) === "Pod" &&
    (containers.length === 0 || !containers.every((one) => textAt(one, ["name"])))
    ? "is a Pod without named containers"
    : undefined;
}
