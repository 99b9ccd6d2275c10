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
  configMap?: { name?: string };
  secret?: { secretName?: string };
}

export interface Container {
  name: string;
  image?: string;
  env?: PodEnvVar[];
  volumeMounts?: VolumeMount[];
}

export interface Pod {
  metadata?: ObjectMeta;
  spec?: { containers: Container[]; initContainers?: Container[]; volumes?: Volume[] };
}

/** A controller above a pod. An `OwnerReference` fits. */
export interface Owner {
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
  const { containers = [], initContainers } = pod.spec ?? {};
  return name === undefined
    ? containers[0]
    : [...containers, ...(initContainers ?? [])].find((container) => container.name === name);
}
