/** The resource attributes that come from the Instrumentation and the workload. docs/reference/injection.md has their order. */
import type { V1beta1Resource } from "../../generated/instrumentation.js";
import * as names from "../../generated/semconv/written.js";
import { own } from "../../helpers/data/data.js";
import { compareVersions } from "../../helpers/versions/version.js";
import { NAMESPACE, NODE_NAME, POD_NAME, POD_UID } from "../kubernetes/downward.js";
import type { Container, Owner, Pod } from "../kubernetes/pod.js";
import { parseKubernetesText, type Template } from "../kubernetes/template.js";

export interface Workload {
  pod: Pod;
  /** The container that gets the settings. */
  container: Container;
  /** The container that the telemetry is about: the same one, except for a sidecar. */
  application: Container;
  owners: readonly Owner[];
  namespace: string | undefined;
}

export type Attributes = Map<string, Template>;
type Entries = [string, Template | string | undefined][];

const ANNOTATION_PREFIX = "resource.opentelemetry.io/";

/** Each kind of owner with its attributes, in the order in which one gives the service its name. */
const OWNERS = [
  ["Deployment", names.K8S_DEPLOYMENT_NAME, names.K8S_DEPLOYMENT_UID],
  ["ReplicaSet", names.K8S_REPLICASET_NAME, names.K8S_REPLICASET_UID],
  ["StatefulSet", names.K8S_STATEFULSET_NAME, names.K8S_STATEFULSET_UID],
  ["DaemonSet", names.K8S_DAEMONSET_NAME, names.K8S_DAEMONSET_UID],
  ["CronJob", names.K8S_CRONJOB_NAME, names.K8S_CRONJOB_UID],
  ["Job", names.K8S_JOB_NAME, names.K8S_JOB_UID],
] as const;

export interface AttributeOptions {
  /** Whether the container is known to have a variable, which `spec.resource.attributes` may refer to as `$(VAR)`. */
  isDefined(name: string): boolean;
  /** The version of the semantic conventions to write derived names in, if not the pinned one. */
  version?: string;
}

export function deriveAttributes(
  settings: V1beta1Resource | undefined,
  workload: Workload,
  { isDefined, version }: AttributeOptions,
): Attributes {
  const { k8sMetadata, serviceMetadata } = settings ?? {};
  const derived: Entries = [
    ...(k8sMetadata?.enabled === false ? [] : kubernetesAttributes(workload, k8sMetadata?.includeUIDs === true)),
    ...(serviceMetadata?.enabled === false ? [] : serviceAttributes(workload, serviceMetadata?.enabled === true)),
  ];
  const withVariables = (text: string): Template =>
    parseKubernetesText(text, (name) => isDefined(name) || /^[A-Za-z_]\w*$/.test(name)).map((part) =>
      typeof part === "string" || isDefined(part.variable) ? part : { ...part, unseen: true },
    );
  const lowestFirst: Entries = [
    ...Object.entries(settings?.attributes ?? {}).map(([key, text]): Entries[number] => [key, withVariables(text)]),
    ...derived.map(([key, value]): Entries[number] => [nameIn(version, key), value]),
    ...annotatedAttributes(workload.pod),
  ];
  return new Map(
    lowestFirst.flatMap(([key, value]) => (key && value ? [[key, typeof value === "string" ? [value] : value]] : [])),
  );
}

export function annotatedAttributes(pod: Pod): [string, string][] {
  return Object.entries(pod.metadata?.annotations ?? {})
    .filter(([key]) => key.startsWith(ANNOTATION_PREFIX))
    .map(([key, text]) => [key.slice(ANNOTATION_PREFIX.length), text]);
}

/** The operator passes values on unescaped, so Kubernetes expands them and SDKs decode them. Users may rely on that. */
export function literalTextWarnings(settings: V1beta1Resource | undefined, pod: Pod): string[] {
  const ENCODED = /%[\dA-Fa-f]{2}/;
  const warning = (place: string, found: string | undefined): string[] =>
    found ? [`${place}: ${found} stays as it is written, though the operator alone would replace it`] : [];
  return [
    ...Object.entries(settings?.attributes ?? {}).flatMap(([key, text]) =>
      warning(`the attribute ${key}`, ENCODED.exec(text)?.[0]),
    ),
    ...annotatedAttributes(pod).flatMap(([key, text]) =>
      warning(`the annotation ${ANNOTATION_PREFIX}${key}`, (/\$\([\w.-]+\)/.exec(text) ?? ENCODED.exec(text))?.[0]),
    ),
  ];
}

/** What a written attribute is called in a version of the conventions. */
function nameIn(version: string | undefined, name: string): string {
  if (version === undefined) return name;
  return (
    names.formerNames.findLast((former) => former.name === name && compareVersions(version, former.before) < 0)?.was ??
    name
  );
}

const namespaceOf = ({ namespace }: Workload): Template => [namespace ?? { variable: NAMESPACE }];
const ownerOf = ({ owners }: Workload, kind: string): Owner | undefined => owners.find((owner) => owner.kind === kind);

function kubernetesAttributes(workload: Workload, withUids: boolean): Entries {
  return [
    [names.K8S_NAMESPACE_NAME, namespaceOf(workload)],
    [names.K8S_NODE_NAME, [{ variable: NODE_NAME }]],
    [names.K8S_POD_NAME, [{ variable: POD_NAME }]],
    [names.K8S_POD_UID, withUids ? [{ variable: POD_UID }] : undefined],
    [names.K8S_CONTAINER_NAME, workload.application.name],
    ...OWNERS.flatMap(
      ([kind, name, uid]): Entries => [
        [name, ownerOf(workload, kind)?.name],
        [uid, withUids ? ownerOf(workload, kind)?.uid : undefined],
      ],
    ),
  ];
}

/** Follows the semantic conventions' rules for service attributes on Kubernetes. */
function serviceAttributes(workload: Workload, withLabels: boolean): Entries {
  const { pod, application: container } = workload;
  const label = (name: string): string | undefined =>
    withLabels ? own(pod.metadata?.labels ?? {}, `app.kubernetes.io/${name}`) : undefined;
  // Argo's Rollout stands where a Deployment does, above ReplicaSets that have a hash in their names.
  const owner = ["Rollout", ...OWNERS.map(([kind]) => kind)].map((kind) => ownerOf(workload, kind)?.name).find(Boolean);
  return [
    // A generated pod name would make each replica a service of its own.
    [names.SERVICE_NAME, label("instance") || label("name") || owner || pod.metadata?.name || container.name],
    [names.SERVICE_NAMESPACE, namespaceOf(workload)],
    [names.SERVICE_VERSION, label("version") || imageVersion(container.image ?? "")],
    [names.SERVICE_INSTANCE_ID, [...namespaceOf(workload), ".", { variable: POD_NAME }, `.${container.name}`]],
  ];
}

/** `tag`, `digest` or `tag@digest`. A colon before the last slash belongs to the registry's port. */
function imageVersion(image: string): string {
  const [name = "", digest] = image.split("@");
  return [/:([^:/]+)$/.exec(name)?.[1], digest].filter(Boolean).join("@");
}
