/** Configures an SDK through `OTEL_*` variables. */
import type { V1beta1EnvConfig } from "../../generated/instrumentation.js";
import { SERVICE_NAME } from "../../generated/semconv/written.js";
import { compareText } from "../../helpers/data/data.js";
import type { PodEnvVar } from "../kubernetes/pod.js";
import { forKubernetes, kubernetesReferences } from "../kubernetes/template.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import { parseAttributeList, percentEncode } from "../sdk-config/attribute-list.js";
import type { Attributes } from "./attributes.js";
import { ATTRIBUTES, findVariable, mergeEnv } from "./env.js";
import { tlsFiles } from "./volumes.js";

/** Takes over the source of the user's own list when that comes from a Secret or ConfigMap. */
const OWN_ATTRIBUTES = "OTEL_RESOURCE_ATTRIBUTES_OWN";

/** What an agent needs unless the user says otherwise. Python's image has no gRPC, and Node starts no metrics unasked. */
export const AGENT_DEFAULTS: Readonly<Partial<Record<InjectionLanguage, Readonly<Record<string, string>>>>> = {
  nodejs: { OTEL_METRICS_EXPORTER: "otlp" },
  python: {
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
    OTEL_TRACES_EXPORTER: "otlp",
    OTEL_METRICS_EXPORTER: "otlp",
    OTEL_LOGS_EXPORTER: "otlp",
  },
};

/** The variables that the operator makes from an object's fields. */
export const SETTING_NAMES = settingVariables(
  {
    exporter: { endpoint: "-", tls: { secretName: "-", ca_file: "-", cert_file: "-", key_file: "-" } },
    propagators: ["none"],
    sampler: { type: "traceidratio", argument: "1" },
  },
  [],
).map(({ name }) => name);

/** The variables that stand for the fields of `envConfig`. `env` is what the user has set. */
export function settingVariables(
  config: V1beta1EnvConfig | undefined,
  env: readonly PodEnvVar[],
  language?: InjectionLanguage,
): PodEnvVar[] {
  const { exporter, propagators, sampler } = config ?? {};
  const { paths } = tlsFiles(exporter?.tls);
  // A sampler and its argument belong together, so one that the user set keeps both of ours out.
  const samples =
    sampler?.type && !env.some(({ name }) => name === "OTEL_TRACES_SAMPLER" || name === "OTEL_TRACES_SAMPLER_ARG");
  const values = {
    ...(language && AGENT_DEFAULTS[language]),
    OTEL_EXPORTER_OTLP_ENDPOINT: exporter?.endpoint,
    ...(exporter?.protocol && { OTEL_EXPORTER_OTLP_PROTOCOL: exporter.protocol }),
    OTEL_EXPORTER_OTLP_CERTIFICATE: paths.ca_file,
    OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: paths.cert_file,
    OTEL_EXPORTER_OTLP_CLIENT_KEY: paths.key_file,
    OTEL_PROPAGATORS: propagators?.join(","),
    OTEL_TRACES_SAMPLER: samples ? sampler.type : undefined,
    OTEL_TRACES_SAMPLER_ARG: samples ? sampler.argument : undefined,
  };
  return Object.entries(values).flatMap(([name, value]) => (value ? { name, value } : []));
}

/** The attributes that a container's own variables set, as far as their values can be read here. */
export function attributesSetBy(env: readonly PodEnvVar[]): Attributes {
  const listed = parseAttributeList(findVariable(env, ATTRIBUTES)?.value ?? "");
  const attributes: Attributes = new Map([...listed].map(([key, value]) => [key, [value]]));
  const name = findVariable(env, "OTEL_SERVICE_NAME");
  if (name?.value || name?.valueFrom) attributes.set(SERVICE_NAME, [name.value || { variable: name.name }]);
  return attributes;
}

/** Adds the attributes that the user's variables do not set. The user's list goes last, where it wins. */
export function withAttributeVariables(env: readonly PodEnvVar[], attributes: Attributes): PodEnvVar[] {
  const taken = attributesSetBy(env);
  const ours = new Map([...attributes].filter(([key]) => !taken.has(key)).sort(([a], [b]) => compareText(a, b)));
  const own = findVariable(env, ATTRIBUTES);
  // `OTEL_SERVICE_NAME` would beat a name in a list that cannot be read here, so then the name goes into the list.
  const unreadable =
    own?.valueFrom || own?.value?.split(",").some((part) => part.includes("$(") && !part.includes("="));
  const name = unreadable || findVariable(env, "OTEL_SERVICE_NAME") ? undefined : ours.get(SERVICE_NAME);
  if (name) ours.delete(SERVICE_NAME);
  const named = mergeEnv(env, name ? [{ name: "OTEL_SERVICE_NAME", value: forKubernetes(name) }] : []);
  if (ours.size === 0) return named;

  const pairs = [...ours].map(([key, value]) => `${percentEncode(key)}=${forKubernetes(value, percentEncode)}`);
  const theirs = own?.valueFrom ? `$(${OWN_ATTRIBUTES})` : own?.value;
  // The user's entry stays where another variable is made from it.
  const isUsed = named.some((other) => other !== own && kubernetesReferences(other.value).includes(ATTRIBUTES));
  const others = named.filter((variable) => isUsed || variable !== own);
  const source = own?.valueFrom ? [{ ...own, name: OWN_ATTRIBUTES }] : [];
  return [...others, ...source, { name: ATTRIBUTES, value: [...pairs, ...(theirs ? [theirs] : [])].join(",") }];
}
