/** Replaces the operator's settings in one container with those of `planInjection`, and keeps its agents. */
import type { DeclarativeConfig } from "../../generated/config.js";
import { SERVICE_NAME } from "../../generated/semconv/written.js";
import { applyInjection } from "../injection/apply.js";
import { findVariable, mergeEnv } from "../injection/env.js";
import { namespaceName } from "../injection/opt-in.js";
import { type InjectionPlan, planInjection } from "../injection/plan.js";
import {
  type Container,
  findContainer,
  type Namespace,
  type Owner,
  type Pod,
  type PodEnvVar,
  withContainer,
} from "../injection/pod.js";
import { type InjectionTarget, type Notice, skipNotice } from "../injection/selection.js";
import { type AnyInstrumentation, convert, type InjectionLanguage } from "../objects/instrumentation.js";
import { annotationBytes, MAX_ANNOTATION_BYTES } from "../validation/storage-checks.js";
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
): Pod {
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
  const { authored, agents, downward } = takeApart(pod, container, installations);

  let result = withContainer(pod, authored);
  const installed = new Set<InjectionLanguage>();
  const warn = (text: string): void =>
    notify({ reason: "InjectionWarning", message: `container ${container.name}: ${text}` });
  let mounted: AnyInstrumentation | undefined;
  for (const target of installations) {
    const request = { ...target, pod: result, owners, namespace, declarativeLanguages };
    const plan = planInjection({ ...request, delivery: "annotation" });
    const problem = plan.skipped || (mounted ? undefined : sizeProblem(result, plan));
    if (problem) {
      notify(invalidNotice(target.instrumentation) ?? skipNotice(target, problem));
      result = removeAgent(result, container.name, target.language);
      continue;
    }
    installed.add(target.language);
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
  if (!configured || installed.size === 0) return result;
  const needed = agents.filter(({ language }) => installed.has(language));
  const env = mergeEnv(withAgents(configured.env ?? [], needed, warn), ...downward.map((variable) => [variable]));
  return withContainer(result, { ...configured, env });
}

/** A plan and the operator name a service differently in a few cases, which docs/injection.md lists. */
function renaming(
  { env = [] }: Container,
  { attributes }: InjectionPlan,
  config: DeclarativeConfig | undefined,
): string[] {
  const [before, after] = [findVariable(env, "OTEL_SERVICE_NAME")?.value, attributes[SERVICE_NAME]];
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
