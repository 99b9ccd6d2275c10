/** The parts of a Kubernetes pod that injection reads and writes. `V1Pod` of `@kubernetes/client-node` fits. */
import type { EnvVarValueFrom, EnvVarValueFromResourceFieldRef, ObjectMeta } from "../../generated/instrumentation.js";

/** An `EnvVar` as a pod holds it, where a quantity is always text. */
export interface PodEnvVar {
  name: string;
  value?: string;
  valueFrom?: Omit<EnvVarValueFrom, "resourceFieldRef"> & {
    resourceFieldRef?: Omit<EnvVarValueFromResourceFieldRef, "divisor"> & { divisor?: string };
  };
}

export interface VolumeMount {
  name: string;
  mountPath: string;
  readOnly?: boolean;
}

export interface Volume {
  name: string;
  configMap?: { name?: string; optional?: boolean };
  secret?: { secretName?: string; optional?: boolean };
  downwardAPI?: { items?: { path: string; fieldRef?: { fieldPath: string } }[] };
}

export interface Container {
  name: string;
  image?: string;
  command?: string[];
  args?: string[];
  env?: PodEnvVar[];
  envFrom?: { prefix?: string; configMapRef?: { name?: string } }[];
  volumeMounts?: VolumeMount[];
}

export interface Pod {
  metadata?: ObjectMeta;
  spec?: {
    containers: Container[];
    initContainers?: Container[];
    volumes?: Volume[];
    shareProcessNamespace?: boolean;
    nodeName?: string;
  };
}

/** `V1Namespace` fits. */
export interface Namespace {
  metadata?: ObjectMeta;
}

/** A controller above a pod. An `OwnerReference` fits. */
export interface Owner {
  apiVersion?: string;
  kind: string;
  name: string;
  uid?: string;
}

export interface ConfigMap {
  apiVersion: "v1";
  kind: "ConfigMap";
  metadata: { name: string; namespace?: string; labels: Record<string, string> };
  immutable: true;
  data: Record<string, string>;
}

/** The container or init container with a name; without one, the first container. */
export function findContainer(pod: Pod, name: string | undefined): Container | undefined {
  return name === undefined
    ? pod.spec?.containers?.[0]
    : allContainers(pod).find((container) => container.name === name);
}

export function allContainers({ spec }: Pod): Container[] {
  return [...(spec?.containers ?? []), ...(spec?.initContainers ?? [])];
}

/** A copy of a pod in which `container` replaces the one that has its name. */
export function withContainer<P extends Pod>(pod: P, container: Container): P {
  const { spec } = pod;
  if (!spec) return pod;
  const list = spec.containers.some(({ name }) => name === container.name) ? "containers" : "initContainers";
  const replaced = spec[list]?.map((other) => (other.name === container.name ? container : other));
  return replaced ? { ...pod, spec: { ...spec, [list]: replaced } } : pod;
}
