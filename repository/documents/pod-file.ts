/** Reads the file given to `render --pod`. */

import { Cursor } from "../../helpers/data/cursor.js";
import { compact } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import { closest } from "../../runtime/findings/suggest.js";
import { impliedOwner } from "../../runtime/kubernetes/owners.js";
import type { Container, Namespace, Owner, Pod } from "../../runtime/kubernetes/pod.js";
import { joinWorkloads } from "../../runtime/workloads/join.js";
import { templatePath } from "../../runtime/workloads/templates.js";
import type { Host, LocatedFinding } from "../files/host.js";
import { readInput } from "../files/input.js";
import { locate, manifestDialectFindings } from "./targets.js";
import { entriesIn } from "./workloads.js";

const WORKLOADS = ["Deployment", "ReplicaSet", "StatefulSet", "DaemonSet", "Job", "CronJob"];

/** A Pod, whose owners may follow as further documents, or else the pod template of a workload; and any Namespaces. */
export function readPodFile(
  io: Host,
  path: string,
  report: (findings: LocatedFinding[]) => void,
): { pod: Pod; owners: Owner[]; namespaces: Namespace[]; reasons: LocatedFinding[] } {
  const file = readInput(io, path);
  report(file.documents.flatMap((source) => manifestDialectFindings(source, [])));
  const objects = file.documents
    .map(Cursor.of)
    .flatMap((root) => (root.get("kind").value === "List" ? root.get("items").items() : root));
  const kindOf = (object: Cursor): string => object.get("kind").optional()?.string() ?? "Pod";
  for (const object of objects) {
    const meant = closest(kindOf(object).normalize("NFKC"), ["Pod", ...WORKLOADS]);
    if (meant !== undefined && meant !== kindOf(object))
      object.get("kind").fail(`unknown kind; did you mean ${meant}?`);
  }
  const found = objects.find((object) => kindOf(object) === "Pod") ?? objects.find(({ value }) => templatePath(value));
  if (!found) throw new InputError(file.name, undefined, "found no Pod, and no workload with a pod template");
  // Selection itself says why it skips a container.
  const reasons = joinWorkloads(entriesIn(file, [], () => false)).findings.flatMap(({ entry, finding }) =>
    finding.code === "not-injected" ? [] : locate(entry, finding),
  );
  const namespaces = objects
    .filter((object) => kindOf(object) === "Namespace")
    .map((object) => ({ metadata: readMetadata(object) }));

  if (kindOf(found) !== "Pod") {
    const steps = templatePath(found.value) ?? [];
    const { metadata, ...template } = readPod(steps.reduce((outer: Cursor, key) => outer.get(String(key)), found));
    const namespace = found.get("metadata").get("namespace").optional()?.string();
    const owner = {
      kind: kindOf(found),
      name: found.get("metadata").get("name").string(),
      uid: found.get("metadata").get("uid").optional()?.string(),
    };
    return { pod: { ...template, metadata: { ...metadata, namespace } }, owners: [owner], namespaces, reasons };
  }
  const pod = readPod(found);
  const owners = ownersOf(found);
  for (const owner of owners) {
    const object = objects.find(
      (other) => kindOf(other) === owner.kind && other.get("metadata").get("name").value === owner.name,
    );
    const above = object ? ownersOf(object) : assumedOwner(io, owner, pod);
    owners.push(...above.filter(({ kind }) => !owners.some((known) => known.kind === kind)));
  }
  return { pod, owners, namespaces, reasons };
}

function assumedOwner(io: Host, below: Owner, pod: Pod): Owner[] {
  const owner = impliedOwner(below, pod);
  if (owner)
    io.warn(
      `the ReplicaSet ${below.name} is not in the pod's file; taking it to belong to the ${owner.kind} ${owner.name}`,
    );
  return owner ? [owner] : [];
}

function ownersOf(object: Cursor): Owner[] {
  const references = object.get("metadata").get("ownerReferences").items();
  return references.map((owner) => ({
    kind: owner.get("kind").string(),
    name: owner.get("name").string(),
    uid: owner.get("uid").optional()?.string(),
  }));
}

function readMetadata(object: Cursor): Pod["metadata"] {
  const metadata = object.get("metadata");
  const texts = (name: string): Record<string, string> =>
    metadata.get(name).map((text) => text.optional()?.string() ?? "");
  return {
    name: metadata.get("name").optional()?.string(),
    namespace: metadata.get("namespace").optional()?.string(),
    labels: texts("labels"),
    annotations: texts("annotations"),
  };
}

/** Reads only what injection uses, so that a wrong type there gets an error with its line. */
function readPod(pod: Cursor): Pod {
  const spec = pod.get("spec");
  const containers = spec.get("containers").items().map(readContainer);
  if (containers.length === 0) spec.get("containers").fail("expected at least one container");
  return {
    metadata: readMetadata(pod),
    spec: {
      containers,
      initContainers: spec.get("initContainers").items().map(readContainer),
      volumes: spec
        .get("volumes")
        .items()
        .map((volume) => ({ name: volume.get("name").string() })),
      shareProcessNamespace: spec.get("shareProcessNamespace").optional()?.boolean(),
    },
  };
}

function readContainer(container: Cursor): Container {
  const env = container
    .get("env")
    .items()
    .map((variable) =>
      compact({
        name: variable.only("name", "value", "valueFrom").get("name").string(),
        value: variable.get("value").optional()?.string(),
        valueFrom: variable
          .get("valueFrom")
          .optional()
          ?.map(({ value }) => value),
      }),
    );
  const words = (name: string): string[] =>
    container
      .get(name)
      .items()
      .map(({ value }) => (typeof value === "string" ? value : ""));
  const volumeMounts = container
    .get("volumeMounts")
    .items()
    .map((mount) => ({ name: mount.get("name").string(), mountPath: mount.get("mountPath").string() }));
  return {
    name: container.get("name").string(),
    image: container.get("image").optional()?.string(),
    command: words("command"),
    args: words("args"),
    env,
    envFrom: container
      .get("envFrom")
      .items()
      .map(() => ({})),
    volumeMounts,
  };
}
