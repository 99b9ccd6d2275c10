// The variables and mounts that the operator's stand-in gives a container of any language.
import { addMissing, field, find, literals, push } from "./agents.js";

const [ATTRIBUTES, POD, UID, NODE] = ["", "_POD_NAME", "_POD_UID", "_NODE_NAME"].map(
  (suffix) => `OTEL_RESOURCE_ATTRIBUTES${suffix}`,
);
const KINDS = ["deployment", "replicaset", "statefulset", "daemonset", "cronjob", "job"];

function imageVersion(image) {
  const [, name, tag, digest] = /^(.*?)(?::([^:/@]+))?(?:@(.+))?$/.exec(image);
  return /[A-Z][^/]*$/.test(name) ? "" : [tag, digest].filter(Boolean).join("@");
}

function addCertificates(pod, container, tls = {}) {
  const folder = (kind, name = "") => `/otel-auto-instrumentation-${kind}-${name}`;
  const [secrets, maps] = [folder("secret", tls.secretName), folder("configmap", tls.configMapName)];
  const path = (base, file) => (!file || file.startsWith("/") ? file : `${base}/${file}`);
  const files = {
    OTEL_EXPORTER_OTLP_CERTIFICATE: path(tls.configMapName ? maps : secrets, tls.ca_file),
    OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: path(secrets, tls.cert_file),
    OTEL_EXPORTER_OTLP_CLIENT_KEY: path(secrets, tls.key_file),
  };
  addMissing(container, literals(files));
  for (const [source, mountPath, volume] of [
    [tls.secretName, secrets, { secret: { secretName: tls.secretName } }],
    [tls.configMapName, maps, { configMap: { name: tls.configMapName } }],
  ]) {
    if (!source) continue;
    const name = mountPath.replace("/otel-auto-instrumentation", "otel-auto").slice(0, 63);
    const lacks = (list = []) => !list.some((entry) => entry.name === name);
    if (lacks(pod.spec.volumes)) push(pod.spec, "volumes", { name, ...volume });
    if (lacks(container.volumeMounts)) push(container, "volumeMounts", { name, mountPath, readOnly: true });
  }
}

/** `container` gets the settings, and `app` is the one that they describe. They differ for a sidecar. */
export function addSettings(pod, container, app, spec, { namespace, owners }) {
  const { annotations = {}, labels = {}, ownerReferences = [] } = pod.metadata;
  const withUids = spec.resource?.addK8sUIDAttributes;
  const noted = (key) => annotations[`resource.opentelemetry.io/${key}`];
  const label = (key) => spec.defaults?.useLabelsForResourceAttributes && labels[`app.kubernetes.io/${key}`];
  const known = [...ownerReferences, ...owners].map((owner) => ({ ...owner, kind: owner.kind.toLowerCase() }));
  const derived = {
    "k8s.namespace.name": namespace.name,
    "k8s.container.name": app.name,
    "k8s.pod.name": pod.metadata.name,
    "k8s.node.name": pod.spec.nodeName,
    "service.instance.id": `${namespace.name}.$(${POD}).${app.name}`,
  };
  for (const { kind, name, uid } of known.filter((owner) => KINDS.includes(owner.kind)))
    Object.assign(derived, { [`k8s.${kind}.name`]: name, [`k8s.${kind}.uid`]: withUids && uid });
  const attributes = new Map([
    ...Object.entries(spec.resource?.resourceAttributes ?? {}),
    ...Object.entries(derived).filter(([, value]) => value),
    ...Object.entries(annotations)
      .filter(([key]) => /^resource\.opentelemetry\.io\/(?!service\.name$)/.test(key))
      .map(([key, value]) => [key.split("/")[1], value]),
    ["service.namespace", noted("service.namespace") || namespace.name],
  ]);
  for (const pair of find(app, ATTRIBUTES)?.value?.split(",") ?? [])
    if (pair.split("=").length === 2) attributes.delete(pair.trim().split("=")[0]);

  const workload = [...KINDS, "pod"].map((kind) => attributes.get(`k8s.${kind}.name`)).find(Boolean);
  const service = noted("service.name") || label("instance") || label("name") || workload || app.name;
  addMissing(container, literals({ OTEL_SERVICE_NAME: service, OTEL_EXPORTER_OTLP_ENDPOINT: spec.exporter?.endpoint }));
  addCertificates(pod, container, spec.exporter?.tls);

  const downward = (key, name, path) => {
    push(container, "env", field(name, path));
    attributes.set(key, `$(${name})`);
  };
  downward("k8s.pod.name", POD, "metadata.name");
  if (withUids && !attributes.get("k8s.pod.uid")) downward("k8s.pod.uid", UID, "metadata.uid");
  if (!attributes.get("k8s.node.name")) downward("k8s.node.name", NODE, "spec.nodeName");
  const own = find(container, ATTRIBUTES);
  const version = noted("service.version") || label("version") || imageVersion(app.image);
  if (version && !own?.value?.includes("service.version")) attributes.set("service.version", version);

  addMissing(container, literals({ OTEL_PROPAGATORS: spec.propagators?.join(",") }));
  const { type, argument } = spec.sampler ?? {};
  if (type && !find(container, "OTEL_TRACES_SAMPLER") && !find(container, "OTEL_TRACES_SAMPLER_ARG"))
    addMissing(container, literals({ OTEL_TRACES_SAMPLER: type, OTEL_TRACES_SAMPLER_ARG: argument }));

  const list = [...attributes.keys()].sort().map((key) => `${key}=${attributes.get(key)}`);
  const value = (own ? (own.value ?? "").replace(/,?$/, ",") : "") + list.join(",");
  container.env = [...container.env.filter((variable) => variable !== own), { ...own, name: ATTRIBUTES, value }];
}
