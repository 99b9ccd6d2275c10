/** Tells of a running pod whether it has what it would get if it were created now. */

import { textAt, valueAt } from "../../helpers/data/data.js";
import { configAnnotation } from "../container-plan/config-mount.js";
import { injectName, SIDECAR } from "../kubernetes/agents.js";
import { allContainers, findContainer, type Owner, type Pod } from "../kubernetes/pod.js";
import {
  type AnyInstrumentation,
  DECLARATIVE_LANGUAGES,
  type InjectionLanguage,
  unreadConfig,
} from "../objects/instrumentation.js";
import { needsV1beta1 } from "../objects/needs-v1beta1.js";
import { lastWritten, wroteVariable } from "../pod-amendment/authorship.js";
import { digestOf } from "../pod-amendment/origin.js";
import { hasReceipt, outcomesOf, recordedNotices } from "../pod-amendment/receipt.js";
import { invalidNotice, languagesIn, nameOf, survey } from "../pod-amendment/survey.js";
import { obstacle } from "../selection/obstacles.js";
import { optIns } from "../selection/opt-in.js";
import { findObject, type InjectionTarget, requestedTargets, type SelectionRequest } from "../selection/selection.js";
import { agentImage, driftOf } from "./drift.js";

export type State = "current" | "stale" | "not reached" | "skipped";

export interface ContainerStatus {
  container?: string | undefined;
  language: InjectionLanguage;
  /** The Instrumentation, as `namespace/name`. */
  object?: string | undefined;
  /** The image that the agent came from. */
  agent?: string | undefined;
  state: State;
  reason?: string | undefined;
}

export interface StatusRequest extends SelectionRequest {
  owners: readonly Owner[];
  /** The template that the pod was made from. It tells the author's variables where `managedFields` are missing. */
  template?: Pod | undefined;
  declarativeLanguages?: readonly InjectionLanguage[] | undefined;
}

/** A pod that is created this soon after a change may still have got the object from before it. */
const CACHE_LAG_MS = 5000;

/** `undefined` if the objects do not tell. */
function hasChangedSince(object: AnyInstrumentation, pod: Pod): boolean | undefined {
  const isFirst = valueAt(object, ["metadata", "generation"]) === 1;
  const written = Date.parse(isFirst ? (textAt(object, ["metadata", "creationTimestamp"]) ?? "") : lastWritten(object));
  const created = Date.parse(textAt(pod, ["metadata", "creationTimestamp"]) ?? "");
  return Number.isNaN(written - created) ? undefined : written > created - (isFirst ? 0 : CACHE_LAG_MS);
}

/** An agent that was taken out has its opt-in switched off, so that the operator does not put it back. */
function asWritten(pod: Pod): Pod {
  const annotations = { ...pod.metadata?.annotations };
  for (const { language, object, skipped } of outcomesOf(pod))
    if (skipped && annotations[injectName(language)] === "false") annotations[injectName(language)] = object;
  return { ...pod, metadata: { ...pod.metadata, annotations } };
}

export function podStatus(given: StatusRequest): ContainerStatus[] {
  const request = { ...given, pod: asWritten(given.pod) };
  const { pod, namespace } = request;
  const wishes = optIns(pod, namespace);
  const { targets: reached } = survey(request);
  const { targets: asked, skipped } = requestedTargets(request);
  const outcomes = outcomesOf(pod);

  const rows = wishes.flatMap((wish): ContainerStatus | ContainerStatus[] => {
    const { language } = wish;
    const [instrumentation, agent] = [findObject(wish, request), agentImage(pod, language)];
    if (typeof instrumentation === "string")
      return {
        language,
        agent,
        state: "skipped",
        reason: agent ? `${instrumentation}; a new pod would get no agent` : instrumentation,
      };
    const ours = <T extends { language: InjectionLanguage }>(all: readonly T[]): T[] =>
      all.filter((one) => one.language === language);
    const sidecar = language === "go" ? SIDECAR : undefined;
    // Where the operator has picked other containers than the annotations name, it will do so again.
    const acted = [...ours(outcomes), ...ours(reached)].map(({ container }) => container);
    const isAsAsked = acted.every((name) => ours(asked).some(({ container }) => container === name));
    const names = new Set([...acted, ...(isAsAsked ? ours(asked).map(({ container }) => container) : [])]);
    const object = nameOf(instrumentation);
    const missing = skipped.filter(
      ({ message }) => names.size === 0 || (isAsAsked && message.includes(` no ${language} injection`)),
    );
    return [
      ...[...names].map((container): ContainerStatus => {
        const target = { instrumentation, language, container, sidecar };
        const [state, reason] = stateOf(target, request, acted.includes(container));
        return { container, language, object, agent, state, reason };
      }),
      ...missing.map(({ message }): ContainerStatus => ({ language, object, state: "skipped", reason: message })),
    ];
  });
  const unasked = allContainers(pod).flatMap((container) =>
    languagesIn(container)
      .filter(
        (language) =>
          !wishes.some((wish) => wish.language === language) && (language !== "go" || container.name === SIDECAR),
      )
      .map(
        (language): ContainerStatus => ({
          container: container.name,
          language,
          agent: agentImage(pod, language),
          state: "stale",
          reason: "nothing asks for this agent any longer",
        }),
      ),
  );
  return [...rows, ...unasked];
}

function stateOf(target: InjectionTarget, request: StatusRequest, isReached: boolean): [State, string?] {
  const { pod, namespace, owners, template, declarativeLanguages = DECLARATIVE_LANGUAGES } = request;
  const { instrumentation, language, container } = target;
  const outcome = outcomesOf(pod).find((one) => one.language === language && one.container === container);
  if (outcome?.digest === digestOf(instrumentation, language, outcome?.own))
    return outcome.skipped ? ["skipped", outcome.skipped] : ["current"];

  // Neither of these would a restart mend.
  const invalid = needsV1beta1(instrumentation) ? invalidNotice(instrumentation) : undefined;
  if (invalid) return ["skipped", invalid.message];
  const unread = unreadConfig(instrumentation, language, declarativeLanguages);
  if (unread && !isConfigured(pod, target)) return ["skipped", unread];
  if (outcome)
    return [
      "stale",
      outcome.object === nameOf(instrumentation) ? "the object has changed" : `it was made from ${outcome.object}`,
    ];

  const isNewer = hasChangedSince(instrumentation, pod);
  if (!isReached && !isConfigured(pod, target)) {
    const recorded = recordedNotices(pod).find(({ message }) =>
      message.startsWith(`container ${container} gets no ${language} `),
    );
    const why = obstacle(target, pod, namespace) ?? (isNewer ? undefined : recorded?.message);
    return why ? ["skipped", why] : ["not reached", "the operator has not instrumented it"];
  }
  if (needsV1beta1(instrumentation) && !hasReceipt(pod))
    return isNewer
      ? ["stale", "the object has changed, and has settings that only v1beta1 has"]
      : ["not reached", "it has only what the operator gives; the pod webhook has not seen it"];

  const isAuthors = (name: string, variable: string): boolean | undefined => {
    if (lastWritten(pod)) return wroteVariable(pod, name, variable);
    return template && (findContainer(template, name)?.env?.some((one) => one.name === variable) ?? false);
  };
  const drift = driftOf(target, { pod, owners, isAuthors, hasChangedSince: isNewer ?? true });
  return drift.length > 0 ? ["stale", `the object has changed: ${drift.join(", ")}`] : ["current"];
}

const isConfigured = ({ metadata }: Pod, { container, sidecar }: InjectionTarget): boolean =>
  metadata?.annotations?.[configAnnotation(sidecar ?? container)] !== undefined;
