/** Takes a container that the operator has instrumented apart, into what its author wrote and what starts an agent. */

import type { V1beta1InstrumentationSpec } from "../../generated/instrumentation.js";
import { SERVICE_NAME } from "../../generated/semconv/written.js";
import { compact, own } from "../../helpers/data/data.js";
import { annotatedAttributes, type Workload } from "../container-plan/attributes.js";
import { ATTRIBUTES, findVariable, givenVariables } from "../container-plan/env.js";
import { settingVariables } from "../container-plan/env-mode.js";
import { tlsFiles } from "../container-plan/volumes.js";
import { AGENTS, COLLECTOR } from "../kubernetes/agents.js";
import { DOWNWARD_VARIABLES, NAMESPACE, POD_NAME } from "../kubernetes/downward.js";
import type { Container, Pod, PodEnvVar } from "../kubernetes/pod.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import { parseAttributeList } from "../sdk-config/attribute-list.js";
import { wroteMount, wroteVariable } from "./authorship.js";
import { withoutOperatorAttributes } from "./operator-attributes.js";

export interface Installation {
  language: InjectionLanguage;
  spec: V1beta1InstrumentationSpec;
  workload: Workload;
}

export interface AgentVariable {
  language: InjectionLanguage;
  variable: PodEnvVar;
  /** Adds the agent to a value, for a loader that held nothing else. */
  around?: (value: string) => string;
  /** Adds to a value only what other webhooks have put around the agent. */
  without?: (value: string | undefined) => string | undefined;
}

export interface Parts {
  /** The container as it was before the operator, except that it still mounts the agents. */
  authored: Container;
  agents: AgentVariable[];
  /** The operator's downward-API variables. One of them is how it recognises its own work. */
  downward: PodEnvVar[];
  /** The variables that stay although the author did not write them. */
  foreign: string[];
}

/** The operator adds this variable to every container that it configures, even to one that has it. */
export function hasOperatorSettings(pod: Pod, { name, env = [] }: Container): boolean {
  const count = env.filter((variable) => variable.name === POD_NAME).length;
  return name !== COLLECTOR && count > Number(wroteVariable(pod, name, POD_NAME));
}

/** A webhook can extend a variable with a second entry that refers to the first. This makes one entry of the two. */
function folded(env: readonly PodEnvVar[], names: readonly string[]): PodEnvVar[] {
  return env.reduce<PodEnvVar[]>((list, variable) => {
    const { name, value = "" } = variable;
    const first = names.includes(name) && value.includes(`$(${name})`) ? findVariable(list, name) : undefined;
    if (first?.value === undefined) return list.concat(variable);
    return list.filter((one) => one !== first).concat({ name, value: value.split(`$(${name})`).join(first.value) });
  }, []);
}

/**
 * A variable is the operator's if the author did not write it and the operator would have. So what another webhook
 * has added counts as the container's own, as it does for the operator.
 */
export function takeApart(pod: Pod, container: Container, installations: readonly Installation[]): Parts {
  const isAuthors = (name: string): boolean => wroteVariable(pod, container.name, name);
  const expected = installations.flatMap((installation) => operatorVariables(container, installation));
  const isExpected = ({ name, value = "", valueFrom }: PodEnvVar): boolean =>
    !isAuthors(name) &&
    expected.some((other) => other.name === name && (other.value ?? "") === value && !other.valueFrom === !valueFrom);

  const parts = { agents: [] as AgentVariable[], downward: [] as PodEnvVar[] };
  const extended = [
    ATTRIBUTES,
    ...installations.flatMap(({ language }) => Object.keys(AGENTS[language].loaders ?? {})),
  ];
  const written = folded(container.env ?? [], extended);
  const list = findVariable(written, ATTRIBUTES);
  const earlier = (variable: PodEnvVar): PodEnvVar | undefined => {
    const { name, valueFrom } = variable;
    if (name !== NAMESPACE && valueFrom?.fieldRef && valueFrom.fieldRef.fieldPath === DOWNWARD_VARIABLES.get(name)) {
      if (isAuthors(name) && container.env?.find((other) => other.name === name) === variable) return variable;
      parts.downward.push(variable);
      return undefined;
    }
    if (variable === list)
      return earlierList(variable, installations, isAuthors(name) || expected.some((other) => other.name === name));
    const agent = splitAgent(variable, installations, isAuthors(name));
    if (agent) parts.agents.push(agent);
    return agent ? agent.earlier : variable;
  };
  const env = written.flatMap((variable) => earlier(variable) ?? []).filter((one) => !isExpected(one));

  const certificates = installations.flatMap(({ spec }) => tlsFiles(spec.envConfig?.exporter?.tls).volumeMounts);
  const volumeMounts = container.volumeMounts?.filter(
    ({ mountPath }) =>
      wroteMount(pod, container.name, mountPath) || !certificates.some((one) => one.mountPath === mountPath),
  );
  const foreign = env.map(({ name }) => name).filter((name) => !isAuthors(name));
  return { ...parts, foreign, authored: { ...container, env, volumeMounts } };
}

/** What the operator sets from the fields that v1alpha1 has. */
function operatorVariables(container: Container, { language, spec, workload }: Installation): PodEnvVar[] {
  const { exporter, ...envConfig } = spec.envConfig ?? {};
  const { pod, application, owners } = workload;
  const listed = parseAttributeList(findVariable(container.env ?? [], ATTRIBUTES)?.value ?? "");
  const serviceNames = [
    new Map(annotatedAttributes(pod)).get(SERVICE_NAME),
    ...["instance", "name"].map((label) => own(pod.metadata?.labels, `app.kubernetes.io/${label}`)),
    ...[...listed].map(([key, value]) => (/^k8s\.\w+\.name$/.test(key) ? value : undefined)),
    ...owners.map(({ name }) => name),
    pod.metadata?.name,
    application.name,
  ];
  return [
    ...givenVariables({ ...spec, envConfig: undefined }, language),
    ...settingVariables({ ...envConfig, exporter: { ...exporter, protocol: undefined } }, [], language),
    ...serviceNames.flatMap((value) => (value ? { name: "OTEL_SERVICE_NAME", value } : [])),
  ];
}

function earlierList(
  variable: PodEnvVar,
  installations: readonly Installation[],
  existed: boolean,
): PodEnvVar | undefined {
  const value = installations.reduceRight<string | undefined>(
    (list, { spec, workload }) => list && withoutOperatorAttributes(list, spec.resource, workload, existed),
    variable.value,
  );
  return value === undefined && !variable.valueFrom ? undefined : compact({ ...variable, value: value || undefined });
}

function splitAgent(
  variable: PodEnvVar,
  installations: readonly Installation[],
  isAuthors: boolean,
): (AgentVariable & { earlier?: PodEnvVar }) | undefined {
  const { name, value = "" } = variable;
  for (const { language } of installations) {
    const { loaders, switches } = AGENTS[language];
    if (switches?.includes(name) && !isAuthors) return { language, variable };
    const loader = own(loaders, name);
    const { head = "", before, earlier, after, tail = "" } = loader?.pattern.exec(value)?.groups ?? {};
    if (after === undefined) continue;
    // An empty entry in a path would stand for the working directory.
    const without = (text: string | undefined): string | undefined =>
      text ? head + text + tail : [head.slice(0, -1), tail.slice(1)].filter(Boolean).join(loader?.separator) || text;
    if (earlier || isAuthors) return { language, variable, without, earlier: { name, value: earlier ?? "" } };
    const around = (text: string): string =>
      head + [before, text, after].filter(Boolean).join(loader?.separator) + tail;
    return { language, variable, without, around };
  }
  return undefined;
}
