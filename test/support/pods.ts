// Pods on their way through admission, without a cluster.
import { mapValues } from "../../helpers/data/data.js";
import { containerEnvironment } from "./kubelet.js";

const keyed = (list = [], key, fields = (_entry) => ({})) =>
  Object.fromEntries(list.map((entry) => [`k:${JSON.stringify({ [key]: entry[key] })}`, fields(entry)]));

/** A pod with the `managedFields` that the API server adds before admission, as far as they are about containers. */
export function asSubmitted(pod, time = "2026-01-01T00:00:00Z") {
  const fields = ({ env, volumeMounts }) => ({
    "f:env": keyed(env, "name"),
    "f:volumeMounts": keyed(volumeMounts, "mountPath"),
  });
  const spec = {
    ...Object.fromEntries(Object.keys(pod.spec).map((name) => [`f:${name}`, {}])),
    "f:containers": keyed(pod.spec.containers, "name", fields),
    "f:initContainers": keyed(pod.spec.initContainers, "name", fields),
  };
  return { ...pod, metadata: { ...pod.metadata, managedFields: [{ time, fieldsV1: { "f:spec": spec } }] } };
}

export const containerOf = ({ spec }, name) =>
  [...spec.containers, ...(spec.initContainers ?? [])].find((one) => one.name === name);

const decode = (text) => decodeURIComponent(text.trim().replace(/%(?![\dA-F]{2})/gi, "%25"));

/** What a process and its SDK see of a container: variables, the resource, arguments and mounts. */
export function effectOf(pod, name, podFields = {}) {
  const { env = [], envFrom, args = [], volumeMounts = [] } = containerOf(pod, name);
  // Every source holds the same made-up content.
  const sources = new Proxy({}, { get: (_target, key) => `secret.${String(key)}=1` });
  const inherited = envFrom ? [{ name: "CLUSTER", value: "from-env-from" }] : [];
  const words = args.map((value, index) => ({ name: `argument ${index}`, value }));
  const fields = {
    "metadata.labels['app']": "from-label",
    "spec.nodeName": pod.spec.nodeName ?? "node-1",
    ...podFields,
  };
  const all = containerEnvironment([...inherited, ...env, ...words], sources, fields);
  const { OTEL_RESOURCE_ATTRIBUTES: list = "", OTEL_SERVICE_NAME: service, ...variables } = all;
  const pairs = list.split(",").filter((pair) => pair.includes("="));
  const resource = Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s).slice(0, 2).map(decode)));
  const sourceOf = (mount) =>
    mapValues(pod.spec.volumes?.find((volume) => volume.name === mount.name) ?? {}, (value, key) =>
      key === "name" ? /^[a-z0-9-]+$/.test(value) : value,
    );
  return {
    // These only carry values into the resource.
    variables: Object.fromEntries(
      Object.entries(variables).filter(([key]) => !key.startsWith("OTEL_RESOURCE_ATTRIBUTES_")),
    ),
    resource: { ...resource, ...(service && { "service.name": service }) },
    mounts: Object.fromEntries(volumeMounts.map((mount) => [mount.mountPath, sourceOf(mount)])),
  };
}
