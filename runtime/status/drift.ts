/** Compares a container that has no record of its origin with what its object says now. */

import type { V1beta1InstrumentationSpec } from "../../generated/instrumentation.js";
import { K8S_POD_UID } from "../../generated/semconv/written.js";
import { isSameData, own, textAt } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { annotatedAttributes } from "../container-plan/attributes.js";
import { configAnnotation } from "../container-plan/config-mount.js";
import { ATTRIBUTES, findVariable, givenVariables, mergeEnv } from "../container-plan/env.js";
import { AGENT_DEFAULTS, SETTING_NAMES, settingVariables } from "../container-plan/env-mode.js";
import { planInjection } from "../container-plan/plan.js";
import { AGENTS, CLONE, GO_EXECUTABLE, isInstaller, SIDECAR } from "../kubernetes/agents.js";
import { DOWNWARD_VARIABLES, POD_NAME } from "../kubernetes/downward.js";
import { allContainers, type Container, findContainer, type Owner, type Pod } from "../kubernetes/pod.js";
import { convert, type InjectionLanguage } from "../objects/instrumentation.js";
import { hasReceipt } from "../pod-amendment/receipt.js";
import { languagesIn } from "../pod-amendment/survey.js";
import { parseAttributeList } from "../sdk-config/attribute-list.js";
import type { InjectionTarget } from "../selection/selection.js";

export interface Sight {
  pod: Pod;
  owners: readonly Owner[];
  /** Whether the pod's author wrote a variable of a container. `undefined` if that cannot be told. */
  isAuthors(container: string, variable: string): boolean | undefined;
  /** If not, what differs in a way that another webhook could explain is that webhook's work. */
  hasChangedSince: boolean;
}

/** The image that installs a language's agent, or that is its sidecar. */
export function agentImage(pod: Pod, language: InjectionLanguage): string | undefined {
  const { volumes } = AGENTS[language];
  return allContainers(pod).find(
    ({ name, volumeMounts = [] }) =>
      (name === SIDECAR || (isInstaller(name) && name !== CLONE)) &&
      volumeMounts.some((mount) => volumes.includes(mount.name)),
  )?.image;
}

/** The names of what differs. */
export function driftOf(target: InjectionTarget, sight: Sight): string[] {
  const { pod, hasChangedSince } = sight;
  const container = findContainer(pod, target.sidecar ?? target.container) ?? { name: target.container };
  const spec = convert(target.instrumentation, "v1beta1").spec ?? {};
  const [installed, image] = [agentImage(pod, target.language), textAt(spec, [target.language, "image"])];
  const file = own(pod.metadata?.annotations, configAnnotation(container.name));
  if ((file === undefined) !== (spec.declarativeConfig === undefined)) return ["declarativeConfig"];
  return [
    ...(hasChangedSince && installed && image && installed !== image ? ["the agent's image"] : []),
    ...variableDrift(container, spec, target.language, sight),
    ...(file === undefined
      ? attributeDrift(container, spec, sight)
      : hasChangedSince
        ? fileDrift(file, target, sight)
        : []),
  ];
}

function fileDrift(file: string, target: InjectionTarget, { pod, owners }: Sight): string[] {
  const plan = planInjection({
    ...target,
    pod,
    owners,
    declarativeLanguages: [target.language],
    delivery: "annotation",
  });
  const data = (text = ""): unknown => parseDocuments(text, "the config")[0]?.value;
  try {
    return isSameData(data(file), data(plan.file?.content)) ? [] : ["declarativeConfig"];
  } catch (error) {
    if (error instanceof InputError) return ["declarativeConfig"];
    throw error;
  }
}

/** What the operator or a plan sets whatever the object says. */
const ALWAYS = ["OTEL_SERVICE_NAME", "OTEL_CONFIG_FILE", GO_EXECUTABLE.name, ...DOWNWARD_VARIABLES.keys()];

function variableDrift(
  { name: container, env = [] }: Container,
  spec: V1beta1InstrumentationSpec,
  language: InjectionLanguage,
  sight: Sight,
): string[] {
  const { loaders = {}, switches = [], fileSwitch } = AGENTS[language];
  // The operator writes its settings directly before and after this variable, and the author's come earlier.
  const mark = env.findLastIndex(({ name }) => name === POD_NAME);
  const start = env.findLastIndex(({ name }, index) => index < mark && !SETTING_NAMES.includes(name));
  const isOperators = (name: string): boolean =>
    !hasReceipt(sight.pod) &&
    mark >= 0 &&
    SETTING_NAMES.includes(name) &&
    env.findLastIndex((one) => one.name === name) > start;
  const isAuthors = (name: string): boolean | undefined =>
    sight.isAuthors(container, name) ??
    (SETTING_NAMES.includes(name) && !hasReceipt(sight.pod) ? !isOperators(name) : undefined);

  const user = mergeEnv(
    env.filter(({ name }) => isAuthors(name)),
    givenVariables(spec, language),
  );
  const expected = mergeEnv(
    user,
    settingVariables(spec.envConfig, user, spec.declarativeConfig ? undefined : language),
  );
  const differing = expected.filter(({ name, value = "", valueFrom }) => {
    const found = findVariable(env, name);
    // The operator adds to the values of these.
    const isSame =
      name === ATTRIBUTES || name in loaders ? found?.value?.includes(value) : (found?.value ?? "") === value;
    return (
      !found ||
      (!(isSame && !found.valueFrom === !valueFrom) && !isAuthors(name) && (isOperators(name) || sight.hasChangedSince))
    );
  });
  const known = [
    ...ALWAYS,
    ...switches,
    fileSwitch,
    ...Object.values(AGENT_DEFAULTS)
      .flatMap(Object.keys)
      .filter((name) => isOfAnyAgent(name)),
  ];
  const extra = env.filter(
    ({ name }) =>
      !findVariable(expected, name) &&
      (isOperators(name) ||
        (sight.hasChangedSince &&
          isAuthors(name) === false &&
          name.startsWith("OTEL_") &&
          !name.startsWith(ATTRIBUTES) &&
          !known.includes(name))),
  );
  return [...differing, ...extra].map(({ name }) => name);

  /** A container with two agents has the defaults of both. */
  function isOfAnyAgent(name: string): boolean {
    return languagesIn(findContainer(sight.pod, container) ?? { name: container }).some((one) =>
      own(AGENT_DEFAULTS[one], name),
    );
  }
}

function attributeDrift(
  { name, env = [] }: Container,
  { resource, env: given = [] }: V1beta1InstrumentationSpec,
  sight: Sight,
): string[] {
  const listed = parseAttributeList(findVariable(env, ATTRIBUTES)?.value ?? "");
  const wanted = new Map([
    ...parseAttributeList(given.find((one) => one.name === ATTRIBUTES)?.value ?? ""),
    ...Object.entries(resource?.attributes ?? {}),
  ]);
  const annotated = new Map(annotatedAttributes(sight.pod));
  const isAuthors = sight.isAuthors(name, ATTRIBUTES);
  const isFree = (key: string): boolean =>
    sight.hasChangedSince && !annotated.has(key) && !/^k8s\.\w+\.(?:name|uid)$|^service\./.test(key);
  const hasUid = resource?.k8sMetadata?.enabled !== false && resource?.k8sMetadata?.includeUIDs === true;
  return [
    ...[...wanted]
      .filter(
        ([key, value]) =>
          !listed.has(key) || (!isAuthors && isFree(key) && !/[,=%$]/.test(value) && listed.get(key) !== value.trim()),
      )
      .map(([key]) => key),
    ...[...listed.keys()].filter(
      (key) =>
        isAuthors === false &&
        isFree(key) &&
        !wanted.has(key) &&
        ![...wanted.values()].some((value) => value.includes(`${key}=`)),
    ),
    ...(listed.has(K8S_POD_UID) !== hasUid && !isAuthors && sight.hasChangedSince ? [K8S_POD_UID] : []),
  ].map((key) => `the attribute ${key}`);
}
