// What the operator's stand-in does for each language, besides the settings that all of them get.
import { dirname } from "node:path/posix";

const NAME = "opentelemetry-auto-instrumentation";
export const find = (container, name) => container.env?.find((variable) => variable.name === name);

export function addMissing(container, variables = []) {
  for (const variable of variables)
    if (!find(container, variable.name)) container.env = [...(container.env ?? []), structuredClone(variable)];
}

export const literals = (record) => Object.entries(record).flatMap(([name, value]) => (value ? { name, value } : []));
export const field = (name, fieldPath) => ({ name, valueFrom: { fieldRef: { fieldPath } } });
export const addresses = [field("OTEL_POD_IP", "status.podIP"), field("OTEL_NODE_IP", "status.hostIP")];

export function push(holder, list, ...items) {
  holder[list] = [...(holder[list] ?? []), ...items];
}

/** Sets a variable to `alone`, or to what `extend` makes of the value that it has. */
function load(container, name, alone, extend) {
  const present = find(container, name);
  if (!present) addMissing(container, [{ name, value: alone }]);
  else if (!present.valueFrom) present.value = extend(present.value ?? "");
}

/** An agent that an init container copies into a volume. `early` runs before `spec.env` is added, `late` after. */
function copied(language, { guards, source, mountSuffix = () => "", early, late }) {
  const [name, folder] = [`${NAME}-${language}`, `/otel-auto-instrumentation-${language}`];
  return {
    initContainers: true,
    prepare(container) {
      if (guards.some((guard) => find(container, guard)?.valueFrom)) return false;
      if (language === "dotnet" && find(container, "OTEL_DOTNET_AUTO_HOME")) return false;
      return true;
    },
    early(container) {
      push(container, "volumeMounts", { name, mountPath: folder + mountSuffix(container) });
      early?.(container, folder);
    },
    late: (container) => late(container, folder + mountSuffix(container)),
    finish(pod, settings, [first]) {
      push(pod.spec, "volumes", { name, emptyDir: { sizeLimit: settings.volumeLimitSize ?? "200Mi" } });
      const command = source ? ["cp", source, folder + source] : ["cp", "-r", "/autoinstrumentation/.", folder];
      const resources = settings.resources ?? settings.resourceRequirements;
      const list = pod.spec.initContainers ?? [];
      const installer = {
        name,
        image: settings.image,
        command,
        resources,
        volumeMounts: [{ name, mountPath: folder }],
      };
      pod.spec.initContainers = list.toSpliced(list.includes(first) ? list.indexOf(first) : list.length, 0, installer);
    },
  };
}

function webServer(kind, idVariable, size, configFolder, early) {
  const [agent, conf, home] = [`otel-${kind}-agent`, `otel-${kind}-conf-dir`, "/opt/opentelemetry-webserver"];
  const mounts = [
    { name: agent, mountPath: `${home}/agent` },
    { name: conf, mountPath: `${home}/source-conf` },
  ];
  return {
    early(container, pod, settings, spec) {
      if (pod.spec.volumes?.some(({ name }) => name === agent)) return;
      push(pod.spec, "volumes", ...[conf, agent].map((name) => ({ name, emptyDir: size })));
      const { image, env, volumeMounts = [] } = structuredClone(container);
      const resources = settings.resourceRequirements;
      const installer = { name: `otel-agent-attach-${kind}`, image: settings.image, resources, volumeMounts: mounts };
      addMissing(installer, [
        ...(settings.env ?? []),
        ...(spec.env ?? []),
        ...addresses,
        field(idVariable, "metadata.name"),
      ]);
      const clone = { name: "otel-agent-source-container-clone", image, env, resources };
      push(pod.spec, "initContainers", { ...clone, volumeMounts: [...volumeMounts, mounts[1]] }, installer);
      const own = volumeMounts.find(({ mountPath }) => mountPath.includes(configFolder(settings)));
      container.volumeMounts = [
        ...volumeMounts.filter((mount) => mount !== own),
        mounts[0],
        { name: conf, mountPath: configFolder(settings) },
      ];
      early?.(container, `${home}/agent/sdk_lib/lib`);
    },
  };
}

const appended = (name, text) => (container, folder) =>
  load(container, name, text(folder), (value) => value + text(folder));

/** In the order in which they are installed. */
export const AGENTS = {
  java: copied("java", {
    guards: ["JAVA_TOOL_OPTIONS"],
    source: "/javaagent.jar",
    mountSuffix: ({ name }) => `-${name}`,
    late: appended("JAVA_TOOL_OPTIONS", (folder) => ` -javaagent:${folder}/javaagent.jar`),
  }),
  nodejs: copied("nodejs", {
    guards: ["NODE_OPTIONS"],
    late(container, folder) {
      appended("NODE_OPTIONS", () => ` --require ${folder}/autoinstrumentation.js`)(container);
      addMissing(container, literals({ OTEL_METRICS_EXPORTER: "otlp" }));
    },
  }),
  python: copied("python", {
    guards: ["PYTHONPATH"],
    early(container, folder) {
      const first = `${folder}/opentelemetry/instrumentation/auto_instrumentation`;
      load(container, "PYTHONPATH", `${first}:${folder}`, (value) => `${first}:${value}:${folder}`);
    },
    late(container) {
      const exporters = ["TRACES", "METRICS", "LOGS"].map((signal) => ({
        name: `OTEL_${signal}_EXPORTER`,
        value: "otlp",
      }));
      addMissing(container, [{ name: "OTEL_EXPORTER_OTLP_PROTOCOL", value: "http/protobuf" }, ...exporters]);
    },
  }),
  dotnet: copied("dotnet", {
    guards: ["DOTNET_STARTUP_HOOKS", "DOTNET_ADDITIONAL_DEPS", "DOTNET_SHARED_STORE"],
    late(container, folder) {
      const list = (name, path) => load(container, name, folder + path, (value) => `${value}:${folder}${path}`);
      const profiler = {
        CORECLR_ENABLE_PROFILING: "1",
        CORECLR_PROFILER: "{918728DD-259F-4A6A-AC2B-B85E1B658318}",
        CORECLR_PROFILER_PATH: `${folder}/linux/OpenTelemetry.AutoInstrumentation.Native.so`,
      };
      addMissing(container, literals(profiler));
      list("DOTNET_STARTUP_HOOKS", "/net/OpenTelemetry.AutoInstrumentation.StartupHook.dll");
      list("DOTNET_ADDITIONAL_DEPS", "/AdditionalDeps");
      addMissing(container, literals({ OTEL_DOTNET_AUTO_HOME: folder }));
      list("DOTNET_SHARED_STORE", "/store");
    },
  }),
  go: {
    /** Adds the container that gets the settings in the application's place. */
    sidecar(pod, settings, spec) {
      const executable = pod.metadata.annotations?.["instrumentation.opentelemetry.io/otel-go-auto-target-exe"];
      const env = literals({ OTEL_GO_AUTO_TARGET_EXE: executable });
      const all = { env: [...env, ...(settings.env ?? []), ...(spec.env ?? [])] };
      if (pod.spec.shareProcessNamespace === false || !find(all, "OTEL_GO_AUTO_TARGET_EXE")) return undefined;
      const [name, path] = ["kernel-debug", "/sys/kernel/debug"];
      const { image, resourceRequirements: resources, securityContext = { privileged: true, runAsUser: 0 } } = settings;
      const sidecar = { name: NAME, image, env, resources, securityContext, volumeMounts: [{ name, mountPath: path }] };
      pod.spec.shareProcessNamespace = true;
      push(pod.spec, "containers", sidecar);
      push(pod.spec, "volumes", { name, hostPath: { path } });
      return sidecar;
    },
  },
  apacheHttpd: webServer(
    "apache",
    "APACHE_SERVICE_INSTANCE_ID",
    { sizeLimit: "200Mi" },
    ({ configPath }) => configPath,
  ),
  nginx: webServer(
    "nginx",
    "OTEL_NGINX_SERVICE_INSTANCE_ID",
    {},
    ({ configFile }) => dirname(configFile),
    (container, folder) => load(container, "LD_LIBRARY_PATH", folder, (value) => `${value}:${folder}`),
  ),
  sdk: { initContainers: true },
};
