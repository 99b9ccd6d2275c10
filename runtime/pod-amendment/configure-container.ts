/** Replaces the operator's settings in one container with those of `planInjection`, and keeps its agents. */

import type { DeclarativeConfig } from "../../generated/config.js";
import { SERVICE_NAME } from "../../generated/semconv/written.js";
import { applyInjection } from "../container-plan/apply.js";
import { findVariable, mergeEnv } from "../container-plan/env.js";
import { type InjectionPlan, planInjection } from "../container-plan/plan.js";
import {
  type Container,
  findContainer,
  type Namespace,
  type Owner,
  type Pod,
  type PodEnvVar,
  withContainer,
} from "../kubernetes/pod.js";
import { kubernetesReferences } from "../kubernetes/template.js";
import { type AnyInstrumentation, convert, type InjectionLanguage } from "../objects/instrumentation.js";
import { namespaceName } from "../selection/opt-in.js";
import { type InjectionTarget, type Notice, skipNotice } from "../selection/selection.js";
import { annotationBytes, MAX_ANNOTATION_BYTES } from "../validation/storage-checks.js";
import { mixWarnings } from "./mixed-versions.js";
import type { Outcome } from "./origin.js";
import { recordOf } from "./origin.js";
import { MAX_RECEIPT_BYTES } from "./receipt.js";
import { removeAgent } from "./remove-agent.js";
import { invalidNotice } from "./survey.js";
import { type AgentVariable, takeApart } from "./take-apart.js";

/** What is known of a pod's cluster. */
export interface PodContext {
  namespace?: Namespace;
  /** At least the objects that the pod's annotations can mean. */
  instrumentations: readonly AnyInstrumentation[];
  /** The controllers above the pod's own `ownerReferences`. */
  owners?: readonly Owner[];
  declarativeLanguages?: readonly InjectionLanguage[];
  /** What could not be read, and so may be missing or out of date here. */
  problems?: readonly string[];
}

/** For the receipt, and as much again for the webhooks that come later. */
const RESERVED_BYTES = 2 * MAX_RECEIPT_BYTES;

/** `targets` are all those whose settings go to `container`. Where they disagree, the first wins. */
export function configureContainer(
  pod: Pod,
  container: Container,
  targets: readonly InjectionTarget[],
  context: PodContext,
  notify: (notice: Notice) => void,
): { pod: Pod; outcomes: Outcome[] } {
  const { owners = [], declarativeLanguages } = context;
  const namespace = namespaceName(pod, context.namespace);
  const installations = targets.map((target) => ({
    ...target,
    spec: convert(target.instrumentation, "v1beta1").spec ?? {},
    workload: {
      pod,
      container,
      application: findContainer(pod, target.container) ?? container,
      owners: [...(pod.metadata?.ownerReferences ?? []), ...owners],
      namespace,
    },
  }));
  const { authored, agents, downward, foreign } = takeApart(pod, container, installations);

  let result = withContainer(pod, authored);
  const installed = new Set<InjectionLanguage>();
  const warn = (text: string): void =>
    notify({ reason: "InjectionWarning", message: `container ${container.name}: ${text}` });
  let mounted: AnyInstrumentation | undefined;
  const outcomes: Outcome[] = [];
  for (const target of installations) {
    const request = { ...target, pod: result, owners, namespace, declarativeLanguages };
    const plan = planInjection({ ...request, delivery: "annotation" });
    const problem = plan.skipped || (mounted ? undefined : sizeProblem(result, plan));
    outcomes.push(recordOf(target, authored, problem || undefined));
    if (problem) {
      notify(invalidNotice(target.instrumentation) ?? skipNotice(target, problem));
      result = removeAgent(result, container.name, target.language);
      continue;
    }
    installed.add(target.language);
    for (const warning of mixWarnings(pod, authored, target, foreign)) warn(warning);
    if (mounted && plan.file) {
      if (mounted !== target.instrumentation)
        warn(`it has one config file, so ${target.language} reads the first language's`);
      result = applyInjection(result, { ...plan, annotations: undefined });
      continue;
    }
    for (const warning of [...plan.warnings, ...renaming(container, plan, target.spec.declarativeConfig)])
      warn(warning);
    if (plan.file) mounted = target.instrumentation;
    result = applyInjection(result, plan);
  }

  const configured = findContainer(result, container.name);
  if (!configured) return { pod: result, outcomes };
  const isInstalled = ({ language }: AgentVariable): boolean => installed.has(language);
  const loaded = withAgents(
    withoutAgents(
      configured.env ?? [],
      agents.filter((one) => !isInstalled(one)),
    ),
    agents.filter(isInstalled),
    warn,
  );
  // Kubernetes expands only what comes earlier, and what another webhook has added may refer to these.
  const referenced = new Set(loaded.flatMap(({ value }) => kubernetesReferences(value)));
  const missing = mergeEnv(...downward.map((one) => [one])).filter(({ name }) => !findVariable(loaded, name));
  const front = missing.filter(({ name }) => referenced.has(name));
  const env = mergeEnv(front, loaded, installed.size > 0 ? missing : []);
  return { pod: withContainer(result, { ...configured, env }), outcomes };
}

/** A plan and the operator name a service differently in a few cases, which docs/reference/injection.md lists. */
function renaming({ env = [] }: Container, plan: InjectionPlan, config: DeclarativeConfig | undefined): string[] {
  const before = findVariable(env, "OTEL_SERVICE_NAME")?.value;
  // A file refers to the container's own variable.
  const planned = plan.attributes[SERVICE_NAME];
  const after = planned === "$(OTEL_SERVICE_NAME)" ? findVariable(plan.env, "OTEL_SERVICE_NAME")?.value : planned;
  const isChosen =
    config?.resource?.attributes_list || config?.resource?.attributes?.some(({ name }) => name === SERVICE_NAME);
  if (!before || !after || before === after || isChosen) return [];
  return [`its service is named ${after}, where the operator alone would name it ${before}`];
}

/** The API server refuses a pod whose annotations are too large. */
function sizeProblem(pod: Pod, plan: InjectionPlan): string | undefined {
  if (!plan.annotations) return undefined;
  const bytes = annotationBytes({ annotations: { ...pod.metadata?.annotations, ...plan.annotations } });
  const limit = MAX_ANNOTATION_BYTES - RESERVED_BYTES;
  return bytes > limit
    ? `with its config file the pod's annotations would take ${bytes} bytes, over the limit of ${limit}`
    : undefined;
}

/** Leaves in the loader of an agent that is gone what other webhooks have put around it. */
function withoutAgents(env: readonly PodEnvVar[], agents: readonly AgentVariable[]): PodEnvVar[] {
  return agents.reduce(
    (list, { variable: { name }, without }) => {
      const own = findVariable(list, name);
      const value = without?.(own?.value);
      if (value === undefined || own?.valueFrom) return list;
      return own ? list.with(list.indexOf(own), { name, value }) : list.concat({ name, value });
    },
    [...env],
  );
}

/** Puts each variable that starts an agent where the plan has that name, or else at the end. */
function withAgents(
  env: readonly PodEnvVar[],
  agents: readonly AgentVariable[],
  warn: (text: string) => void,
): PodEnvVar[] {
  const list = [...env];
  for (const { variable, around } of agents) {
    const index = list.findIndex(({ name }) => name === variable.name);
    const planned = list[index];
    if (around && planned?.valueFrom) warn(`${variable.name} loads the agent, so it cannot come from valueFrom`);
    list[planned ? index : list.length] =
      around && planned?.value ? { ...variable, value: around(planned.value) } : variable;
  }
  return list;
}
