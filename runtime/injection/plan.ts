import { isDeepStrictEqual } from "node:util";
import type { DeclarativeConfig } from "../../generated/config.js";
import type { V1beta1InstrumentationSpec } from "../../generated/instrumentation.js";
import { renderConfig } from "../config/config-file.js";
import { describeFinding, isError } from "../finding.js";
import { type AnyInstrumentation, convert, DECLARATIVE_LANGUAGES, type Language } from "../instrumentation.js";
import type { Checks } from "../validation/checks.js";
import { referencedVariables } from "../validation/spec-checks.js";
import { validateInstrumentation } from "../validation/validate.js";
import { type Attributes, deriveAttributes, type Workload } from "./attributes.js";
import { CONFIG_FILE_PATH, conventionsOf, mergeAttributes, mountConfig, variableWarnings } from "./declarative-mode.js";
import { DOWNWARD_VARIABLES } from "./downward.js";
import { findVariable, hasValue, mergeEnv, orderEnv, toPodEnvVar, withDownwardVariables } from "./env.js";
import { attributesSetBy, settingVariables, withAttributeVariables } from "./env-mode.js";
import { type ConfigMap, findContainer, type Owner, type Pod, type PodEnvVar } from "./pod.js";
import { forKubernetes } from "./template.js";
import { type Mounts, tlsFiles } from "./volumes.js";

export interface InjectionRequest {
  instrumentation: AnyInstrumentation;
  pod: Pod;
  language: Language;
  /** The name of a container or init container. Default: the first container. */
  container?: string;
  /** The controllers above the pod's own `ownerReferences`, such as a ReplicaSet's Deployment. */
  owners?: readonly Owner[];
  /** For a pod that does not state its namespace, as is usual at admission. */
  namespace?: string;
  /** The languages whose agents read a config file. Default: Java and Python. */
  declarativeLanguages?: readonly Language[];
  checks?: readonly Checks[];
}

export interface InjectionPlan extends Mounts {
  /** Why the container gets nothing, or `false`. */
  skipped: string | false;
  container: string;
  /** All of the container's variables, its own included, in an order in which `$(VAR)` resolves. */
  env: PodEnvVar[];
  /** The config file, and the ConfigMap that must exist before the pod starts. Null in env mode. */
  file: { path: string; content: string } | null;
  configMap: ConfigMap | null;
  /** The resource attributes that result, for display. `$(VAR)` stands for a value known only in the container. */
  attributes: Record<string, string>;
  warnings: string[];
}

type Outcome = Omit<InjectionPlan, "skipped" | "container" | "attributes"> & { attributes: Attributes };

/** What a container needs so that its SDK is configured as the Instrumentation says. An invalid one is skipped. */
export function planInjection(request: InjectionRequest): InjectionPlan {
  const { instrumentation, pod, language, checks, declarativeLanguages = DECLARATIVE_LANGUAGES } = request;
  const container = findContainer(pod, request.container);
  const skip = (skipped: string): InjectionPlan => {
    const nothing = {
      env: [],
      file: null,
      volumes: [],
      volumeMounts: [],
      configMap: null,
      attributes: {},
      warnings: [],
    };
    return { skipped, container: container?.name ?? request.container ?? "", ...nothing };
  };
  if (!container)
    return skip(`the pod has no container${request.container === undefined ? "" : ` named ${request.container}`}`);
  const findings = validateInstrumentation(instrumentation, {
    language,
    checks,
    variables: container.env?.map(({ name }) => name),
  });
  if (findings.some(isError))
    return skip(`the Instrumentation is invalid: ${findings.filter(isError).map(describeFinding).join("; ")}`);
  const spec = convert(instrumentation, "v1beta1").spec ?? {};
  if (spec.declarativeConfig && !declarativeLanguages.includes(language)) {
    return skip(
      `${language} is not among the languages that read a declarativeConfig (${declarativeLanguages.join(", ")})`,
    );
  }

  const owners = [...(pod.metadata?.ownerReferences ?? []), ...(request.owners ?? [])];
  const workload = { pod, container, owners, namespace: pod.metadata?.namespace || request.namespace };
  const given = mergeEnv(
    ...[spec[language]?.env, spec.env, spec.envConfig?.env].map((list) => (list ?? []).map(toPodEnvVar)),
  );
  const outcome = spec.declarativeConfig
    ? withFile(spec, spec.declarativeConfig, language, workload, given)
    : withVariables(spec, language, workload, given);

  const { env, unresolved } = orderEnv(outcome.env);
  const cycle = unresolved.length > 0 ? [`${unresolved.join(", ")} depend on $(VAR) references that form a cycle`] : [];
  const attributes = Object.fromEntries(
    [...outcome.attributes].map(([key, value]) => [key, forKubernetes(value, (text) => text)]),
  );
  const warnings = [...findings.map(describeFinding), ...outcome.warnings, ...cycle];
  return { skipped: false, container: container.name, ...outcome, env, attributes, warnings };
}

function definedIn(env: readonly PodEnvVar[]): (name: string) => boolean {
  const names = new Set([...env.map(({ name }) => name), ...DOWNWARD_VARIABLES.keys()]);
  return (name) => names.has(name);
}

function withVariables(
  spec: V1beta1InstrumentationSpec,
  language: Language,
  workload: Workload,
  given: PodEnvVar[],
): Outcome {
  const user = mergeEnv(workload.container.env ?? [], given);
  const derived = deriveAttributes(spec.resource, workload, { isDefined: definedIn(user) });
  const env = withAttributeVariables(mergeEnv(user, settingVariables(spec.envConfig, user, language)), derived);
  const { volumes, volumeMounts } = tlsFiles(spec.envConfig?.exporter?.tls);
  const attributes = new Map([...derived, ...attributesSetBy(user)]);
  return {
    env: withDownwardVariables(env, []),
    file: null,
    volumes,
    volumeMounts,
    configMap: null,
    attributes,
    warnings: [],
  };
}

function withFile(
  spec: V1beta1InstrumentationSpec,
  original: DeclarativeConfig,
  language: Language,
  workload: Workload,
  given: PodEnvVar[],
): Outcome {
  const { container, namespace } = workload;
  const user = mergeEnv(container.env ?? [], given);
  // What an earlier injection copied from the Instrumentation is not the container's own.
  const own = (container.env ?? []).filter(
    (variable) => !isDeepStrictEqual(variable, findVariable(given, variable.name)),
  );
  const version = conventionsOf(original, user);
  const derived = deriveAttributes(spec.resource, workload, { isDefined: definedIn(user), version });
  const { config, attributes } = mergeAttributes(original, derived, { env: user, own, language });

  const referenced = referencedVariables(config);
  const env = withDownwardVariables(
    mergeEnv(user, [{ name: "OTEL_CONFIG_FILE", value: CONFIG_FILE_PATH }]),
    referenced,
  );
  const set = new Map(env.map((variable) => [variable.name, hasValue(variable)]));
  const content = renderConfig(config, (name) => set.get(name) === true);

  const warnings = variableWarnings(env, own, referenced);
  if (original.resource?.schema_url && !version) {
    warnings.push("resource.schema_url is not a known version, so derived attributes have their current names");
  }
  return {
    env,
    file: { path: CONFIG_FILE_PATH, content },
    ...mountConfig(content, container.name, namespace),
    attributes,
    warnings,
  };
}
