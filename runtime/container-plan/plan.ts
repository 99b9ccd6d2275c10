import { isDeepStrictEqual } from "node:util";
import type { DeclarativeConfig } from "../../generated/config.js";
import type { V1beta1InstrumentationSpec } from "../../generated/instrumentation.js";
import { own, textAt } from "../../helpers/data/data.js";
import { configFor } from "../agents/config-for.js";
import { agentIn, ignoresFile } from "../agents/images.js";
import type { Checks } from "../findings/checks.js";
import { describeFinding, isError } from "../findings/finding.js";
import { GO_EXECUTABLE, SIDECAR } from "../kubernetes/agents.js";
import { DOWNWARD_VARIABLES } from "../kubernetes/downward.js";
import {
  type ConfigMap,
  type Container,
  findContainer,
  type Owner,
  type Pod,
  type PodEnvVar,
} from "../kubernetes/pod.js";
import { forKubernetes, kubernetesReferences } from "../kubernetes/template.js";
import {
  type AnyInstrumentation,
  convert,
  DECLARATIVE_LANGUAGES,
  type InjectionLanguage,
  type Language,
  unreadConfig,
} from "../objects/instrumentation.js";
import { referencedVariables } from "../validation/variable-checks.js";
import { type Attributes, deriveAttributes, literalTextWarnings, type Workload } from "./attributes.js";
import { CONFIG_FILE_PATH, type Delivery, mountConfig } from "./config-mount.js";
import { configText } from "./config-text.js";
import { withEntities } from "./entities.js";
import {
  findVariable,
  givenVariables,
  hasValue,
  literalValues,
  mergeEnv,
  orderEnv,
  withDownwardVariables,
} from "./env.js";
import { attributesSetBy, settingVariables, withAttributeVariables } from "./env-mode.js";
import { conventionsOf, fileVariables, ignoredVariables, mergeAttributes, variableWarnings } from "./file-mode.js";
import { AS_STORED, planFindings } from "./plan-findings.js";
import { variableProblem } from "./variable-problems.js";
import { certificateMounts, type Mounts, mergeMounts, tlsFiles } from "./volumes.js";

export interface InjectionRequest<L extends InjectionLanguage = Language> {
  instrumentation: AnyInstrumentation;
  pod: Pod;
  language: L;
  /** The name of a container or init container. Default: the first container. */
  container?: string;
  /** The container that gets the settings in its place, as for Go. It need not be in the pod yet. */
  sidecar?: string;
  /** How a config file reaches the container. Default: a ConfigMap. */
  delivery?: Delivery;
  /** The controllers above the pod's own `ownerReferences`, such as a ReplicaSet's Deployment. */
  owners?: readonly Owner[];
  /** For a pod that does not state its namespace, as is usual at admission. */
  namespace?: string;
  /** The languages whose agents read a config file. Default: Java and Python. */
  declarativeLanguages?: readonly L[];
  /** Also set `OTEL_ENTITIES`, with each entity that the attributes identify. */
  entities?: boolean;
  checks?: readonly Checks[];
}

export interface InjectionPlan extends Mounts {
  /** Why the container gets nothing, or `false`. */
  skipped: string | false;
  container: string;
  /** All of the container's variables, its own included, in an order in which `$(VAR)` resolves. */
  env: PodEnvVar[];
  /** The config file. Null in env mode. */
  file: { path: string; content: string } | null;
  /** What holds the file: a ConfigMap that must exist before the pod starts, or else annotations for the pod. */
  configMap: ConfigMap | null;
  annotations?: Record<string, string>;
  /** The resource attributes that result, for display. `$(VAR)` stands for a value known only in the container. */
  attributes: Record<string, string>;
  warnings: string[];
}

type Outcome = Omit<InjectionPlan, "skipped" | "container" | "attributes"> & { attributes: Attributes };

/** What a container needs so that its SDK is configured as the Instrumentation says. An invalid one is skipped. */
export function planInjection(request: InjectionRequest<InjectionLanguage>): InjectionPlan {
  const { instrumentation, pod, language, checks, declarativeLanguages = DECLARATIVE_LANGUAGES } = request;
  const application = findContainer(pod, request.container);
  const container = request.sidecar === undefined ? application : sidecarOf(pod, request.sidecar);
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
  if (!container || !application)
    return skip(`the pod has no container${request.container === undefined ? "" : ` named ${request.container}`}`);
  // The operator may have another default than ours, or have seen another version of the object.
  const installed = findContainer(pod, `${SIDECAR}-${language}`)?.image;
  const findings = planFindings(instrumentation, {
    image: installed,
    hasUnseenVariables: Boolean(container.envFrom?.length),
    values: literalValues(container.env ?? []),
    language,
    checks,
    ...AS_STORED,
    variables: container.env?.map(({ name }) => name),
  });
  if (findings.some(isError))
    return skip(`the Instrumentation is invalid: ${findings.filter(isError).map(describeFinding).join("; ")}`);
  const unread = unreadConfig(instrumentation, language, declarativeLanguages);
  if (unread) return skip(unread);

  const spec = convert(instrumentation, "v1beta1").spec ?? {};
  const agent = agentIn(language, installed ?? textAt(spec, [language, "image"]));
  if (spec.declarativeConfig && agent && ignoresFile(agent))
    return skip(`${agent.name} does not read a declarativeConfig`);

  const owners = [...(pod.metadata?.ownerReferences ?? []), ...(request.owners ?? [])];
  const workload = { pod, container, application, owners, namespace: pod.metadata?.namespace || request.namespace };
  const refused: string[] = [];
  const given = givenVariables(spec, language).filter((variable) => {
    const problem = variableProblem(variable);
    if (problem) refused.push(`the variable ${variable.name} is left out, since no pod may have it: ${problem}`);
    return !problem;
  });
  const outcome = spec.declarativeConfig
    ? withFile(
        spec,
        agent ? configFor(agent, spec.declarativeConfig).config : spec.declarativeConfig,
        language,
        workload,
        given,
        request.delivery,
      )
    : withVariables(spec, language, workload, given);

  const added = request.entities ? withEntities(outcome.env, outcome.attributes, outcome.file !== null) : undefined;
  const { env, unresolved } = orderEnv((added ?? outcome).env, container.env ?? []);
  const cycle = unresolved.length > 0 ? [`${unresolved.join(", ")} depend on $(VAR) references that form a cycle`] : [];
  const attributes = Object.fromEntries(
    [...outcome.attributes].map(([key, value]) => [key, forKubernetes(value, (text) => text)]),
  );
  const warnings = [
    ...findings.map(describeFinding),
    ...refused,
    ...outcome.warnings,
    ...(added?.warnings ?? []),
    ...literalTextWarnings(spec.resource, pod),
    ...cycle,
  ];
  const mounts = mergeMounts(container, outcome, certificateMounts(spec.certificates));
  return { skipped: false, container: container.name, ...outcome, ...mounts, env, attributes, warnings };
}

/** The pod's sidecar, or the one that the operator is going to add. */
function sidecarOf(pod: Pod, name: string): Container {
  const value = own(pod.metadata?.annotations, GO_EXECUTABLE.annotation);
  return findContainer(pod, name) ?? { name, env: value === undefined ? [] : [{ name: GO_EXECUTABLE.name, value }] };
}

function definedIn(env: readonly PodEnvVar[]): (name: string) => boolean {
  const names = new Set([...env.map(({ name }) => name), ...DOWNWARD_VARIABLES.keys()]);
  return (name) => names.has(name);
}

function usedByCommand({ container: { command = [], args = [] } }: Workload): string[] {
  return [...command, ...args].flatMap((text) => kubernetesReferences(text));
}

function withVariables(
  spec: V1beta1InstrumentationSpec,
  language: InjectionLanguage,
  workload: Workload,
  given: PodEnvVar[],
): Outcome {
  const user = mergeEnv(workload.container.env ?? [], given);
  const derived = deriveAttributes(spec.resource, workload, { isDefined: definedIn(user) });
  const env = withAttributeVariables(mergeEnv(user, settingVariables(spec.envConfig, user, language)), derived);
  const { volumes, volumeMounts } = tlsFiles(spec.envConfig?.exporter?.tls);
  const attributes = new Map([...derived, ...attributesSetBy(user)]);
  return {
    env: withDownwardVariables(env, usedByCommand(workload)),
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
  language: InjectionLanguage,
  workload: Workload,
  given: PodEnvVar[],
  delivery: Delivery = "configMap",
): Outcome {
  const { container } = workload;
  const user = mergeEnv(container.env ?? [], given);
  // What an earlier injection copied from the Instrumentation is not the container's own.
  const theirs = (container.env ?? []).filter(
    (variable) => !isDeepStrictEqual(variable, findVariable(given, variable.name)),
  );
  const version = conventionsOf(original, user);
  const derived = deriveAttributes(spec.resource, workload, { isDefined: definedIn(user), version });
  const { config, attributes } = mergeAttributes(original, derived, { env: user, own: theirs, language });

  const referenced = referencedVariables(config);
  const env = withDownwardVariables(mergeEnv(user, fileVariables(language)), [
    ...referenced,
    ...usedByCommand(workload),
  ]);
  const set = [...referenced].filter((name) => hasValue(findVariable(env, name) ?? { name }));
  const content = configText(config, set, delivery);

  const warnings = [
    ...variableWarnings(env, theirs, referenced, language),
    ...ignoredVariables(config, theirs, language),
  ];
  if (original.resource?.schema_url && !version) {
    warnings.push("resource.schema_url is not a known version, so derived attributes have their current names");
  }
  return {
    env,
    file: { path: CONFIG_FILE_PATH, content },
    ...mountConfig(content, delivery, workload),
    attributes,
    warnings,
  };
}
