// Prepares a pod's container as the kubelet would, in a folder that stands for its file system.
import assert from "node:assert";
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { mapValues } from "../../../helpers/data/data.js";
import { containerEnvironment } from "../kubelet.js";

/** The keys of a Secret or ConfigMap. */
async function contentOf(cluster, namespace, plural, name, optional) {
  const { status, json, text } = await cluster.request("GET", `/api/v1/namespaces/${namespace}/${plural}/${name}`);
  assert(status === 200 || optional, text);
  return mapValues(json.data ?? {}, (value) => (plural === "secrets" ? atob(value) : value));
}

export function filesOf(cluster, { metadata }, { secret, configMap, downwardAPI }) {
  if (secret) return contentOf(cluster, metadata.namespace, "secrets", secret.secretName, secret.optional);
  if (configMap) return contentOf(cluster, metadata.namespace, "configmaps", configMap.name, configMap.optional);
  const read = ({ path, fieldRef }) => [
    path,
    metadata.annotations[/^metadata\.annotations\['(.*)'\]$/.exec(fieldRef.fieldPath)[1]],
  ];
  return Object.fromEntries((downwardAPI?.items ?? []).map(read));
}

/**
 * Returns the container's `command` and `env`. There is no mount namespace, so each mount's path is replaced wherever it
 * is named, and so is each key of `hosts`. `images` has, by the end of an image's name, the file or folder to copy.
 */
export async function prepareContainer(cluster, pod, name, { images = {}, hosts = {} } = {}) {
  const folder = mkdtempSync(join(cluster.folder, "container-"));
  const { containers, initContainers = [], volumes = [] } = pod.spec;
  const container = containers.find((one) => one.name === name);
  const mounts = container.volumeMounts ?? [];
  const places = { ...hosts, ...Object.fromEntries(mounts.map(({ mountPath }) => [mountPath, folder + mountPath])) };
  const pattern = Object.keys(places)
    .sort((a, b) => b.length - a.length)
    .join("|");
  const localise = (text) =>
    pattern ? text.replace(new RegExp(`(?<![\\w-])(?:${pattern})(?![\\w.-])`, "g"), (found) => places[found]) : text;

  for (const { name: volume, mountPath } of mounts) {
    const installer = initContainers.find(
      ({ volumeMounts }) => volumeMounts?.[0].name === volume && volume.startsWith("opentelemetry"),
    );
    if (installer) {
      const source = images[installer.image.split("/").at(-1)];
      assert(source, `no image ${installer.image}`);
      const target = folder + installer.command.at(-1).replace(installer.volumeMounts[0].mountPath, mountPath);
      mkdirSync(dirname(target), { recursive: true });
      symlinkSync(source, target);
      continue;
    }
    mkdirSync(folder + mountPath, { recursive: true });
    for (const [file, content] of Object.entries(
      await filesOf(
        cluster,
        pod,
        volumes.find((one) => one.name === volume),
      ),
    ))
      writeFileSync(join(folder + mountPath, file), file.endsWith(".yaml") ? localise(content) : content);
  }

  const secrets = {};
  for (const { secretKeyRef } of (container.env ?? []).map(({ valueFrom = {} }) => valueFrom))
    if (secretKeyRef)
      Object.assign(secrets, await contentOf(cluster, pod.metadata.namespace, "secrets", secretKeyRef.name));
  const fields = Object.fromEntries(["name", "namespace", "uid"].map((key) => [`metadata.${key}`, pod.metadata[key]]));
  return {
    command: [...(container.command ?? []), ...(container.args ?? [])].map(localise),
    env: mapValues(containerEnvironment(container.env ?? [], secrets, fields), localise),
  };
}
