import { createHash } from "node:crypto";
import type { V1beta1Certificates, V1beta1EnvConfigExporterTls } from "../../generated/instrumentation.js";
import type { Container, Volume, VolumeMount } from "../kubernetes/pod.js";

export interface Mounts {
  volumes: Volume[];
  volumeMounts: VolumeMount[];
}

export function digest(text: string, length: number): string {
  return createHash("sha256").update(text).digest("hex").slice(0, length);
}

/** A name that a volume may have. One that is too long or holds a dot gets a digest, so that it stays distinct. */
export function volumeName(wanted: string): string {
  if (/^[a-z0-9-]{1,63}$/.test(wanted)) return wanted;
  return `${wanted.replace(/[^a-z0-9-]/g, "-").slice(0, 54)}-${digest(wanted, 8)}`;
}

export interface TlsFiles extends Mounts {
  /** The absolute path of each file that is set. */
  paths: { ca_file?: string; cert_file?: string; key_file?: string };
}

/** The volumes and paths for an exporter's certificates, under the names that the operator uses. */
export function tlsFiles(tls: V1beta1EnvConfigExporterTls | undefined): TlsFiles {
  const { secretName, configMapName, ca_file, cert_file, key_file } = tls ?? {};
  const secretFolder = `/otel-auto-instrumentation-secret-${secretName ?? ""}`;
  const configMapFolder = `/otel-auto-instrumentation-configmap-${configMapName}`;
  const sources = [
    ...(secretName ? [{ name: volumeName(`otel-auto-secret-${secretName}`), secret: { secretName } }] : []),
    ...(configMapName
      ? [{ name: volumeName(`otel-auto-configmap-${configMapName}`), configMap: { name: configMapName } }]
      : []),
  ];
  const inside = (folder: string, file: string | undefined): string | undefined =>
    file && !file.startsWith("/") ? `${folder}/${file}` : file || undefined;
  return {
    volumes: sources,
    volumeMounts: sources.map((volume) => ({
      name: volume.name,
      mountPath: "secret" in volume ? secretFolder : configMapFolder,
      readOnly: true,
    })),
    paths: {
      ca_file: inside(configMapName ? configMapFolder : secretFolder, ca_file),
      cert_file: inside(secretFolder, cert_file),
      key_file: inside(secretFolder, key_file),
    },
  };
}

/**
 * `spec.certificates`, at the same paths. They are optional: the operator skips a pod whose Secret is missing, but
 * that takes reading Secrets, and a required volume would keep the application from starting.
 */
export function certificateMounts(certificates: readonly V1beta1Certificates[] = []): Mounts {
  const all = certificates.map(tlsFiles);
  const optional = ({ name, secret, configMap }: Volume): Volume =>
    secret ? { name, secret: { ...secret, optional: true } } : { name, configMap: { ...configMap, optional: true } };
  return {
    volumes: all.flatMap(({ volumes }) => volumes.map(optional)),
    volumeMounts: all.flatMap(({ volumeMounts }) => volumeMounts),
  };
}

/** A path may be mounted only once: the container's own mount comes first, and then the first of these. */
export function mergeMounts(container: Container, ...all: Mounts[]): Mounts {
  const wanted = all.flatMap(({ volumeMounts }) => volumeMounts);
  const volumeMounts = wanted.filter(
    (mount, index) =>
      wanted.findIndex(({ mountPath }) => mountPath === mount.mountPath) === index &&
      !container.volumeMounts?.some(({ name, mountPath }) => mountPath === mount.mountPath && name !== mount.name),
  );
  const volumes = all.flatMap((mounts) => mounts.volumes);
  return {
    volumes: volumeMounts.flatMap((mount) => volumes.find(({ name }) => name === mount.name) ?? []),
    volumeMounts,
  };
}
