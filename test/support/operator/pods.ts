// Stands in for the operator's pod webhook. It shares no code with the product, and is held to the recordings.
import { AGENTS, addMissing, addresses, field, find } from "./agents.js";
import { addSettings } from "./settings.js";

function isInjected({ spec }) {
  return (
    spec.initContainers?.some(({ name }) => /^(opentelemetry-auto-instrumentation-|otel-agent-)/.test(name)) ||
    spec.containers.some(
      (container) =>
        container.name === "opentelemetry-auto-instrumentation" ||
        (container.name !== "otc-container" && find(container, "OTEL_RESOURCE_ATTRIBUTES_NODE_NAME")),
    )
  );
}

/** For each language that is asked for, its spec and its containers' names. Nothing, if any part is wrong. */
function wishes(pod, { namespace, instrumentations, disabled = [], isMulti = true, isMissing = () => false }) {
  const read = (name) => {
    const [own, shared] = [pod.metadata, namespace].map(
      ({ annotations }) => annotations?.[`instrumentation.opentelemetry.io/${name}`] ?? "",
    );
    return own === "" || (/^true$/i.test(own) && !/^(false|)$/i.test(shared)) ? shared : own;
  };
  const found = [];
  for (const language of Object.keys(AGENTS)) {
    const word = language.replace("Httpd", "-httpd");
    const value = read(`inject-${word}`);
    if (/^(false|)$/i.test(value)) continue;
    const [name, home = namespace.name] = value.split("/").reverse();
    const matches = instrumentations.filter(
      ({ metadata }) => metadata.namespace === home && (/^true$/i.test(value) || metadata.name === name),
    );
    if (matches.length !== 1) return [];
    const lists = [
      read("container-names"),
      isMulti && read(`${language === "nginx" ? "inject-" : ""}${word}-container-names`),
    ];
    const names = lists.filter(Boolean).flatMap((list) => list.split(","));
    if (!disabled.includes(language)) found.push({ language, spec: matches[0].spec, names });
  }
  const isWrong = ({ spec, names }) =>
    isMissing(spec.exporter?.tls ?? {}) ||
    /[^a-zA-Z0-9,-]/.test(names.join("")) ||
    new Set(names).size < names.length ||
    (names.length === 0 && found.length > 1);
  return found.some(isWrong) ? [] : found;
}

/** Without native sidecars, the collector is a container, and it is added before any agent. */
function addCollector({ metadata, spec }) {
  if (
    !metadata.annotations?.["sidecar.opentelemetry.io/inject"] ||
    spec.containers.some(({ name }) => name === "otc-container")
  )
    return;
  const env = [
    field("OTEL_RESOURCE_ATTRIBUTES_POD_NAME", "metadata.name"),
    field("OTEL_RESOURCE_ATTRIBUTES_NODE_NAME", "spec.nodeName"),
  ];
  spec.containers.push({ name: "otc-container", image: "collector", env });
}

/**
 * `world` has the pod's `namespace` (name and annotations), its further `owners` and the defaulted `instrumentations`.
 * `isMulti: false` stands for `--enable-multi-instrumentation=false`.
 */
export function operatorPod(original, world) {
  const pod = structuredClone(original);
  addCollector(pod);
  if (isInjected(pod)) return pod;
  for (const { language, spec, names } of wishes(pod, world)) {
    const [agent, settings] = [AGENTS[language], spec[language] ?? {}];
    const { containers, initContainers = [] } = pod.spec;
    const named = (list) => list.filter(({ name }) => (names.length > 0 ? names : [containers[0].name]).includes(name));
    const apps = agent.sidecar
      ? [named(containers)[0] ?? containers[0]].filter(() => named(initContainers).length === 0)
      : named([...(agent.initContainers ? initContainers : []), ...containers]);
    for (const app of apps) {
      const container = agent.sidecar ? agent.sidecar(pod, settings, spec) : app;
      if (!container || agent.prepare?.(container) === false) continue;
      addMissing(container, settings.env);
      agent.early?.(container, pod, settings, spec);
      for (const address of addresses)
        if (!find(container, address.name)) container.env = [address, ...(container.env ?? [])];
      addMissing(container, spec.env);
      agent.late?.(container);
      addSettings(pod, container, app, spec, world);
    }
    if (apps.length > 0) agent.finish?.(pod, settings, apps);
  }
  return pod;
}
