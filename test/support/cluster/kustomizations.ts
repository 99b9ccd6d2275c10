// Seeded repositories: a base, a component, and overlays that change its Instrumentations in each way that kustomize has.
import { stringify } from "yaml";
import { dice } from "../dice.js";
import { alpha, beta } from "../objects.js";

/** Objects from before the rewrite, and the fields that overlays set, each with its values. */
export const ENV_MODE = {
  version: "v1alpha1",
  spec: ({ some, pick }) => ({
    exporter: { endpoint: pick("http://collector:4318", "http://collector:4317") },
    ...some(60, {
      propagators: ["tracecontext", "baggage"],
      sampler: { type: "parentbased_traceidratio", argument: "1" },
      resource: some(70, { resourceAttributes: { team: "a" }, addK8sUIDAttributes: true }),
      env: [{ name: "REGION", value: "eu" }],
      java: { image: "java:1", ...some(40, { volumeLimitSize: "300Mi", resources: { limits: { cpu: "1" } } }) },
      nodejs: { resourceRequirements: { limits: { cpu: "1" } }, env: [{ name: "A", value: "b" }] },
    }),
    ...some(15, { defaults: { useLabelsForResourceAttributes: true } }),
  }),
  fields: {
    "exporter/endpoint": ["http://prod:4318", "https://prod"],
    exporter: [{ endpoint: "http://other:4318" }],
    "sampler/argument": ["0.01", "0.5"],
    sampler: [{ type: "always_off" }, { type: "traceidratio", argument: "0.1" }],
    propagators: [["b3"]],
    "propagators/0": ["b3multi"],
    "propagators/-": ["b3"],
    "resource/resourceAttributes/tier": ["gold"],
    "resource/addK8sUIDAttributes": [true, false],
    env: [[{ name: "OTEL_LOGS_EXPORTER", value: "none" }]],
    "env/0/value": ["us"],
    "java/image": ["java:2"],
    "java/volumeLimitSize": ["1Gi"],
    "nodejs/resourceRequirements/limits/cpu": ["2"],
    nodejs: [{ resourceRequirements: { requests: { memory: "1Mi" } } }],
  },
  replaced: ["exporter.endpoint", "env.[name=REGION].value", "resource.resourceAttributes.team", "java.image"],
};

const EXPORTER = "declarativeConfig/tracer_provider/processors/0/batch/exporter/otlp";
export const OLD_CONFIG = {
  version: "v1beta1",
  spec: ({ some, pick }) => ({
    declarativeConfig: {
      file_format: "0.3",
      tracer_provider: {
        processors: [
          {
            batch: { exporter: { otlp: { protocol: pick("grpc", "http/protobuf"), endpoint: "http://c/v1/traces" } } },
          },
        ],
        ...some(60, { sampler: { trace_id_ratio_based: { ratio: 1 } } }),
      },
      ...some(70, { propagator: { composite: ["tracecontext"] } }),
    },
    java: { image: "java:1" },
  }),
  fields: {
    [`${EXPORTER}/endpoint`]: ["http://prod/v1/traces"],
    [`${EXPORTER}/compression`]: ["gzip"],
    [`${EXPORTER}/protocol`]: ["grpc"],
    "declarativeConfig/tracer_provider/sampler/trace_id_ratio_based/ratio": [0.01],
    "declarativeConfig/propagator/composite": [["b3", "baggage"]],
    "declarativeConfig/propagator/composite/-": ["b3"],
    "declarativeConfig/disabled": [true],
    "java/image": ["java:2"],
  },
  replaced: [`${EXPORTER}/endpoint`.replaceAll("/", "."), "java.image"],
};

const at = (value, keys) => keys.reduce((now, key) => now?.[key], value);

/** Returns the files by path. The overlays are `one`, and `two`, which builds on `one` or on the base. */
export function repository(seed, { version, spec, fields, replaced }) {
  const die = dice(seed);
  const { pick, chance, below } = die;
  const make = version === "v1alpha1" ? alpha : beta;
  const objects = ["first", "second"]
    .slice(0, 1 + below(2))
    .map((name) => make(spec(die), { name, labels: { app: name } }));
  const settings = {
    apiVersion: "v1",
    kind: "ConfigMap",
    metadata: { name: "s" },
    data: { url: "http://copied:4318" },
  };
  const yaml = (value) => stringify(value, { indentSeq: chance(50), aliasDuplicateObjects: false });
  const files = {
    "base/objects.yaml": [...objects, settings].map(yaml).join("---\n"),
    "base/kustomization.yaml": yaml({ resources: ["objects.yaml"] }),
  };

  const selector = (name) => ({
    kind: "Instrumentation",
    ...die.some(60, { group: "opentelemetry.io", version }),
    ...(name ? { name } : pick({}, { labelSelector: "app=first" })),
  });
  function mergePatch(name) {
    const patch = make({}, { name });
    for (let count = 1 + below(2); count > 0; count--) {
      const path = pick(...Object.keys(fields).filter((one) => !/\/(?:\d|-)/.test(one)));
      const [keys, value] = [path.split("/"), pick(...fields[path])];
      const isMap = typeof value === "object" && !Array.isArray(value);
      const home = keys
        .slice(0, -1)
        .reduce((now, key) => Object.assign(now, { [key]: { ...now[key] } })[key], patch.spec);
      home[keys.at(-1)] = isMap
        ? pick(value, { ...value, $patch: "replace" }, { $patch: "delete" })
        : pick(value, value, value, null);
    }
    return patch;
  }
  function jsonPatch(object) {
    const hasHome = (path) => at(object.spec, path.split("/").slice(0, -1));
    return Array.from({ length: 1 + below(2) }, () => {
      const path = pick(...Object.keys(fields).filter(hasHome));
      const op = at(object.spec, path.split("/")) === undefined ? "add" : pick("add", "replace", "replace", "remove");
      return { op, path: `/spec/${path}`, ...(op !== "remove" && { value: pick(...fields[path]) }) };
    });
  }
  function changes(folder) {
    const result = {};
    const add = (key, entry) => Object.assign(result, { [key]: [...(result[key] ?? []), entry] });
    for (let count = 1 + below(3); count > 0; count--) {
      const object = pick(...objects);
      const { name } = object.metadata;
      const inFile = (value) => {
        files[`${folder}/${count}.yaml`] = yaml(value);
        return `${count}.yaml`;
      };
      const held = (patch) => (chance(50) ? { path: inFile(patch) } : { patch: yaml(patch) });
      pick(
        () => add("patches", held(mergePatch(name))),
        () => add("patches", { target: selector(pick(name, undefined)), ...held(mergePatch("any")) }),
        () => add("patchesStrategicMerge", inFile(mergePatch(name))),
        () => add("patches", { target: selector(name), ...held(jsonPatch(object)) }),
        () => add("patchesJson6902", { target: selector(name), ...held(jsonPatch(object)) }),
        () => {
          const exists = (path) => at(object.spec, path.replace("[name=REGION]", "0").split("."));
          const targets = [{ select: selector(name), fieldPaths: [`spec.${pick(...replaced.filter(exists))}`] }];
          const replacement = { source: { kind: "ConfigMap", name: "s", fieldPath: "data.url" }, targets };
          add("replacements", chance(50) ? replacement : { path: inFile([replacement]) });
        },
      )();
    }
    return result;
  }

  const component = { apiVersion: "kustomize.config.k8s.io/v1alpha1", kind: "Component" };
  const components = chance(40) ? { components: ["../part"] } : {};
  if (components.components) files["part/kustomization.yaml"] = yaml({ ...component, ...changes("part") });
  const renames = die.some(25, { namePrefix: "p-", namespace: "shop", commonAnnotations: { owner: "us" } });
  files["one/kustomization.yaml"] = yaml({ resources: ["../base"], ...components, ...renames, ...changes("one") });
  files["two/kustomization.yaml"] = yaml({ resources: [pick("../base", "../one")], ...changes("two") });
  return files;
}
