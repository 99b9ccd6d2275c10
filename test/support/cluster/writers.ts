// Seeded writes by several managers in both versions, each also in the form that a CRD with one version takes.
import { valueAt } from "../../../helpers/data/data.js";
import { convert } from "../../../runtime/index.js";
import { alpha, beta, crdFile, readYaml } from "../objects.js";

const CONFIG = "declarativeConfig";
/** The path on the CRD with one version, the paths in v1alpha1 and in v1beta1 where it is a field, and values. */
// biome-ignore format: a table
const SETTINGS = [
  ["java.image", "java.image", "java.image", ["a", "b"]],
  ["java.volumeLimitSize", "java.volumeLimitSize", undefined, ["1Gi", "2Gi"]],
  ["python.volumeLimitSize", "python.volumeLimitSize", undefined, ["1Gi", "2Gi"]],
  ["resource.attributes.team", "resource.resourceAttributes.team", "resource.attributes.team", ["a", "b"]],
  ["resource.k8sMetadata.enabled", undefined, "resource.k8sMetadata.enabled", [true, false]],
  ["resource.serviceMetadata.enabled", "defaults.useLabelsForResourceAttributes", "resource.serviceMetadata.enabled", [true]],
  ["envConfig.exporter.endpoint", "exporter.endpoint", "envConfig.exporter.endpoint", ["http://a", "http://b"]],
  ["envConfig.exporter.protocol", undefined, "envConfig.exporter.protocol", ["grpc", "http/protobuf"]],
  ["envConfig.propagators", "propagators", "envConfig.propagators", [["b3"], ["baggage"]]],
  ["envConfig.env", undefined, "envConfig.env", [[{ name: "A", value: "a" }]]],
  ...Object.entries({
    disabled: [true, false],
    log_level: ["warn", "debug"],
    "attribute_limits.attribute_count_limit": [1, 2],
    logger_provider: [{ processors: [{ simple: { exporter: { console: {} } } }] }],
  }).map(([key, values]) => [`${CONFIG}.${key}`, undefined, `${CONFIG}.${key}`, values]),
].map(([one, v1alpha1, v1beta1, values]) => ({ one, v1alpha1, v1beta1, values }));
const FORMAT = { one: `${CONFIG}.file_format`, v1beta1: `${CONFIG}.file_format`, values: ["1.0"] };

/** v1beta1 with the sizes that only v1alpha1 has, in another group and without a webhook. */
export function oneVersionCrd() {
  const [{ spec }] = readYaml(crdFile("standard"));
  const [old, now] = spec.versions.map(({ schema }) => schema.openAPIV3Schema.properties.spec.properties);
  for (const name of ["java", "python"]) now[name].properties.volumeLimitSize = old[name].properties.volumeLimitSize;
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name: "singles.example.com" },
    spec: {
      group: "example.com",
      scope: "Namespaced",
      names: { kind: "Single", plural: "singles" },
      versions: [{ ...spec.versions[1], name: "v1" }],
    },
  };
}

function nested(pairs) {
  const root = {};
  for (const [path, value] of pairs) {
    const keys = path.split(".");
    const home = keys.slice(0, -1).reduce((map, key) => Object.assign(map, { [key]: map[key] ?? {} })[key], root);
    if (value !== undefined) home[keys.at(-1)] = value;
  }
  return root;
}

/** The settings of an object of either CRD, by their path on the one with one version. */
export function settingsOf(object) {
  const read = ({ one, v1alpha1, v1beta1 }) => {
    const [view, path] =
      object.kind === "Single"
        ? [object, one]
        : [convert(object, v1beta1 ? "v1beta1" : "v1alpha1"), v1beta1 ?? v1alpha1];
    return [one, valueAt(view.spec, path.split("."))];
  };
  return Object.fromEntries([...SETTINGS, FORMAT].map(read).filter(([, value]) => value !== undefined));
}

/** The next write: how it is sent, by whom, in which version, and its body for `ours` and for the `single` CRD. */
export function nextWrite({ pick, chance }, name, state, isFirst) {
  const how = isFirst
    ? pick("apply", "apply", "client")
    : pick("apply", "apply", "apply", "apply", "client", "patch", "patch", "label");
  const version = pick("v1alpha1", "v1beta1");
  const manager = { apply: pick("helm", "helm", "flux"), client: "kubectl-client-side-apply" }[how] ?? "manager";
  if (chance(12) || !state.mode) state.mode = pick(CONFIG, "envConfig");
  const inMode = [...SETTINGS, FORMAT].filter(({ one }) => one.startsWith(state.mode) || !/^\w+Config/.test(one));
  const write = { how, version, manager, force: chance(70) };
  if (how === "label") {
    const body = { metadata: { labels: { a: pick("a", "b") } } };
    return { ...write, ours: body, single: body };
  }
  if (how === "patch") {
    const setting = pick(...inMode.filter((one) => one[version] && one !== FORMAT));
    const value = chance(25) ? null : pick(...setting.values);
    return {
      ...write,
      ours: { spec: nested([[setting[version], value]]) },
      single: { spec: nested([[setting.one, value]]) },
    };
  }
  // A manifest has only its own version's fields, or is what `convert` prints, with the others in the annotation.
  const isConverted = chance(25);
  const chosen = inMode.filter((one) => one !== FORMAT && (isConverted || one[version]) && chance(45));
  const pairs = [...chosen, ...(chosen.some(({ one }) => one.startsWith(CONFIG)) ? [FORMAT] : [])].map((one) => [
    one,
    pick(...one.values),
  ]);
  // Client-side apply removes a block as a whole, and the versions have different blocks, so these manifests keep all.
  if (how === "client")
    pairs.push(...inMode.filter(({ one }) => !one.startsWith(CONFIG)).map((one) => [one, undefined]));
  const specIn = (key, among = pairs) =>
    nested(among.filter(([one]) => one[key]).map(([one, value]) => [one[key], value]));
  const [make, makeOther, other] = version === "v1beta1" ? [beta, alpha, "v1alpha1"] : [alpha, beta, "v1beta1"];
  const converted = convert(
    makeOther(
      specIn(
        other,
        pairs.filter(([one, value]) => !one[version] && value !== undefined),
      ),
      { name },
    ),
    version,
  );
  const ours = make(specIn(version), converted.metadata);
  if (isConverted) ours.spec = { ...converted.spec, ...ours.spec };
  return {
    ...write,
    ours,
    single: { apiVersion: "example.com/v1", kind: "Single", metadata: { name }, spec: specIn("one") },
  };
}
