/** Gathers what a cluster holds, and says for each workload whether its pods have what they ask for. */

import { stringifyJson } from "../../generated/json.js";
import { compareText, listAt, textAt, valueAt } from "../../helpers/data/data.js";
import type { Finding } from "../findings/finding.js";
import { impliedOwner } from "../kubernetes/owners.js";
import type { Namespace, Owner, Pod } from "../kubernetes/pod.js";
import { titleOf } from "../objects/any-object.js";
import { type AnyInstrumentation, type InjectionLanguage, versionOf } from "../objects/instrumentation.js";
import { LAST_APPLIED } from "../objects/last-applied.js";
import { nameOf } from "../pod-amendment/survey.js";
import { optIns } from "../selection/opt-in.js";
import { semconvChecks } from "../semconv/checks.js";
import { validate } from "../validation/validate.js";
import { joinWorkloads, sightOf } from "../workloads/join.js";
import { podOf, templatePath } from "../workloads/templates.js";
import { type ContainerStatus, podStatus } from "./pod-status.js";

export interface WorkloadStatus extends ContainerStatus {
  namespace: string;
  kind: string;
  name: string;
  pods: number;
}

export interface StatusReport {
  workloads: WorkloadStatus[];
  /** `about` names the object that a finding's path is in. */
  findings: (Finding & { about: string })[];
  /** The commands that would help. */
  restarts: string[];
}

const RESTARTABLE = ["Deployment", "StatefulSet", "DaemonSet"];
const keyOf = (kind: string, namespace: string, name: string): string => `${kind} ${namespace}/${name}`;
const ownersOf = (object: unknown): Owner[] => listAt(object, ["metadata", "ownerReferences"]) as Owner[];
const controllerAmong = (owners: readonly Owner[]): Owner | undefined =>
  owners.find((one) => valueAt(one, ["controller"])) ?? owners[0];

/** Takes every other object first, and then the pods, none of which it keeps. */
export class ClusterStatus {
  readonly #declarativeLanguages: readonly InjectionLanguage[] | undefined;
  readonly #instrumentations: AnyInstrumentation[] = [];
  readonly #namespaces = new Map<string, Namespace>();
  /** By kind, namespace and name. */
  readonly #owners = new Map<string, Owner>();
  readonly #workloads = new Map<string, { object: unknown; template: Pod }>();
  readonly #rows = new Map<string, WorkloadStatus>();

  constructor(declarativeLanguages?: readonly InjectionLanguage[]) {
    this.#declarativeLanguages = declarativeLanguages;
  }

  /** Namespaces must come before their workloads. */
  add(object: unknown): void {
    const [kind = "", name = "", namespace = ""] = [["kind"], ["metadata", "name"], ["metadata", "namespace"]].map(
      (path) => textAt(object, path),
    );
    const [key, owner, path] = [keyOf(kind, namespace, name), controllerAmong(ownersOf(object)), templatePath(object)];
    if (versionOf(object)) this.#instrumentations.push(object as AnyInstrumentation);
    else if (kind === "Namespace") this.#namespaces.set(name, { metadata: { ...podOf(object, "").metadata, name } });
    else if (owner && /^(?:ReplicaSet|Job)$/.test(kind))
      this.#owners.set(key, { kind: owner.kind, name: owner.name, uid: owner.uid });
    else if (path) {
      const template = podOf(valueAt(object, path), namespace);
      // What is misspelt or misplaced asks for nothing, and is a finding.
      if (
        optIns(template, this.#namespaces.get(namespace)).length === 0 &&
        !/opentelemetry|inject-/.test(stringifyJson(object))
      )
        return;
      const { labels, annotations: { [LAST_APPLIED]: _copy, ...annotations } = {} } = podOf(object, "").metadata;
      this.#workloads.set(key, {
        template,
        object: { kind, metadata: { name, namespace, labels, annotations }, spec: valueAt(object, ["spec"]) },
      });
    }
  }

  addPod(pod: Pod): void {
    if (
      /^(?:Succeeded|Failed)$/.test(textAt(pod, ["status", "phase"]) ?? "") ||
      valueAt(pod, ["metadata", "deletionTimestamp"])
    )
      return;
    const namespace = pod.metadata?.namespace ?? "default";
    const direct = controllerAmong(ownersOf(pod));
    const above = direct && (this.#owners.get(keyOf(direct.kind, namespace, direct.name)) ?? impliedOwner(direct, pod));
    const { kind, name } = above ?? direct ?? { kind: "Pod", name: pod.metadata?.name ?? "" };
    const statuses = podStatus({
      pod,
      namespace: this.#namespaces.get(namespace) ?? { metadata: { name: namespace } },
      instrumentations: this.#instrumentations,
      owners: above ? [above] : [],
      template: this.#workloads.get(keyOf(kind, namespace, name))?.template,
      declarativeLanguages: this.#declarativeLanguages,
    });
    for (const status of statuses) {
      const row = { namespace, kind, name, ...status, pods: 0 };
      const key = JSON.stringify(row);
      this.#rows.set(key, { ...row, pods: (this.#rows.get(key)?.pods ?? 0) + 1 });
    }
  }

  /** With a namespace, the findings about other namespaces' objects are left out, unless those are used here. */
  report(namespace?: string): StatusReport {
    const workloads = [...this.#rows].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
    const spaces = [...this.#namespaces.values()].filter(({ metadata }) => !namespace || metadata?.name === namespace);
    const objects = [
      ...this.#instrumentations,
      ...spaces.map((one) => ({ kind: "Namespace", ...one })),
      ...[...this.#workloads.values()].map(({ object }) => object),
    ];
    const joined = joinWorkloads(
      objects.map((object) => ({ object })),
      { declarativeLanguages: this.#declarativeLanguages },
    );
    const ofObjects = this.#instrumentations.flatMap((object) => {
      const uses = joined.uses.filter(({ instrumentation }) => instrumentation.object === object);
      const running = workloads.filter((row) => row.object === nameOf(object)).map(({ language }) => language);
      if (namespace && object.metadata?.namespace !== namespace && uses.length + running.length === 0) return [];
      const sight =
        uses.length > 0
          ? sightOf(uses)
          : running.length > 0
            ? { usedFor: [...new Set(running)], hasUnseenVariables: true }
            : {};
      return validate(object, { ...sight, checks: [semconvChecks] }).map((found) => ({
        about: titleOf(object),
        ...found,
      }));
    });
    const restarts = workloads
      .filter(({ kind, state }) => RESTARTABLE.includes(kind) && (state === "stale" || state === "not reached"))
      // Nothing that a shell would read as more than a name.
      .filter((row) => /^[a-z0-9][a-z0-9.-]* [a-z0-9][a-z0-9-]*$/.test(`${row.name} ${row.namespace}`))
      .map((row) => `kubectl rollout restart ${row.kind.toLowerCase()}/${row.name} --namespace ${row.namespace}`);
    const findings = [
      ...ofObjects,
      ...joined.findings.map(({ entry, finding }) => ({ about: titleOf(entry.object), ...finding })),
    ];
    return { workloads, findings, restarts: [...new Set(restarts)] };
  }
}
