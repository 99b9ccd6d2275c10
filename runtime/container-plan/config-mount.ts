/** The two ways in which a config file reaches a container. */

import type { ConfigMap, Container, Pod, Volume } from "../kubernetes/pod.js";
import { allContainers } from "../kubernetes/pod.js";
import { digest, type Mounts, volumeName } from "./volumes.js";

const FOLDER = "/otel-auto-instrumentation-config";
const FILE = "otel-config.yaml";

export const CONFIG_FILE_PATH = `${FOLDER}/${FILE}`;

/** A ConfigMap that the caller creates, or an annotation of the pod itself, mounted through the downward API. */
export type Delivery = "configMap" | "annotation";

export interface ConfigMount extends Mounts {
  configMap: ConfigMap | null;
  annotations?: Record<string, string>;
}

export const configAnnotation = (container: string): string => `config.instrumentation.opentelemetry.io/${container}`;

/** The containers whose file is empty, since the pod is a copy that has lost its annotations. */
export function containersWithoutFile({ spec, metadata }: Pod): string[] {
  const fields = (spec?.volumes ?? [])
    .flatMap(({ downwardAPI }) => downwardAPI?.items ?? [])
    .map(({ fieldRef }) => fieldRef?.fieldPath);
  return allContainers({ spec })
    .map(({ name }) => name)
    .filter(
      (name) =>
        fields.includes(`metadata.annotations['${configAnnotation(name)}']`) &&
        !metadata?.annotations?.[configAnnotation(name)],
    );
}

export function mountConfig(
  content: string,
  delivery: Delivery,
  { pod, container, namespace }: { pod: Pod; container: Container; namespace: string | undefined },
): ConfigMount {
  const name = freeVolumeName(pod, container);
  const mounts = (source: Omit<Volume, "name">): Mounts => ({
    volumes: [{ name, ...source }],
    volumeMounts: [{ name, mountPath: FOLDER, readOnly: true }],
  });
  if (delivery === "annotation") {
    const key = configAnnotation(container.name);
    const items = [{ path: FILE, fieldRef: { fieldPath: `metadata.annotations['${key}']` } }];
    return { ...mounts({ downwardAPI: { items } }), configMap: null, annotations: { [key]: content } };
  }
  // Named by its content, so pods that get the same file share one, and none is ever updated.
  const metadata = {
    name: `otel-config-${digest(content, 20)}`,
    ...(namespace && { namespace }),
    labels: { "app.kubernetes.io/component": "opentelemetry-sdk-config" },
  };
  return {
    ...mounts({ configMap: { name: metadata.name } }),
    configMap: { apiVersion: "v1", kind: "ConfigMap", metadata, immutable: true, data: { [FILE]: content } },
  };
}

/** The usual name, unless the pod's author uses it for something else. */
function freeVolumeName({ spec }: Pod, { name, volumeMounts }: Container): string {
  const usual = volumeName(`otel-config-${name}`);
  const isOurs = volumeMounts?.some((mount) => mount.name === usual && mount.mountPath === FOLDER);
  return isOurs || !spec?.volumes?.some((volume) => volume.name === usual) ? usual : volumeName(`${usual}.file`);
}
