/**
 * Works out which containers use which Instrumentation in which language. The objects may be only a part of what a
 * cluster will have, so what is missing from them is no finding.
 */

import type { Path } from "../../helpers/data/data.js";
import { append, formatPath, textAt, valueAt } from "../../helpers/data/data.js";
import { findVariable } from "../container-plan/env.js";
import type { Finding, Report } from "../findings/finding.js";
import { below, finding } from "../findings/finding.js";
import { AGENTS, injectName } from "../kubernetes/agents.js";
import type { Container, Pod } from "../kubernetes/pod.js";
import { findContainer } from "../kubernetes/pod.js";
import { titleOf } from "../objects/any-object.js";
import type { AnyInstrumentation, InjectionLanguage } from "../objects/instrumentation.js";
import { DECLARATIVE_LANGUAGES, unreadConfig, versionOf } from "../objects/instrumentation.js";
import { isAlreadyInjected } from "../selection/obstacles.js";
import { optIns } from "../selection/opt-in.js";
import { requestedTargets, selectInjections } from "../selection/selection.js";
import type { ValidateOptions } from "../validation/validate.js";
import { checkAnnotationsOf } from "./annotation-checks.js";
import { podOf, templatePath } from "./templates.js";

export interface JoinEntry {
  /** Any Kubernetes object. Those that matter are Instrumentations, Namespaces, ConfigMaps and whatever has a pod template. */
  object: unknown;
  /** Entries of one group, such as a folder, are taken to reach the same cluster. */
  group?: string;
  /** A patch, or an object that something out of sight adds containers to. */
  isPartial?: boolean;
}

export interface Use<E extends JoinEntry = JoinEntry> {
  /** A workload, or a Namespace that asks for all of its pods. */
  user: E;
  instrumentation: E;
  language: InjectionLanguage;
  /** Missing if it is not in sight. */
  container?: Container;
}

export interface Joined<E extends JoinEntry = JoinEntry> {
  uses: Use<E>[];
  /** Warnings about workloads and Namespaces, with paths in their objects. */
  findings: { entry: E; finding: Finding }[];
}

const kindOf = ({ object }: JoinEntry): string => textAt(object, ["kind"]) ?? "";
const nameIn = ({ object }: JoinEntry): string => textAt(object, ["metadata", "name"]) ?? "";
/** Empty where an overlay or `kubectl` will say. */
const namespaceIn = (entry: JoinEntry): string =>
  kindOf(entry) === "Namespace" ? nameIn(entry) : (textAt(entry.object, ["metadata", "namespace"]) ?? "");

/** Whether an object can matter to a join. */
export function isJoinable(object: unknown): boolean {
  return /^(?:Namespace|ConfigMap)$/.test(textAt(object, ["kind"]) ?? "") || templatePath(object) !== undefined;
}

export function joinWorkloads<E extends JoinEntry>(
  entries: readonly E[],
  { declarativeLanguages = DECLARATIVE_LANGUAGES }: { declarativeLanguages?: readonly InjectionLanguage[] } = {},
): Joined<E> {
  const [named, objects] = [new Map<string, E[]>(), entries.filter(({ object }) => versionOf(object))];
  for (const entry of entries) append(named, `${kindOf(entry)} ${nameIn(entry)}`, entry);
  /** Those that surely are in a namespace, or else those that may be. */
  const within = (all: readonly E[], namespace: string): E[] => {
    const sure = all.filter((one) => namespaceIn(one) === namespace);
    return sure.length > 0 ? sure : all.filter((one) => !namespace || !namespaceIn(one));
  };
  const joined: Joined<E> = { uses: [], findings: [] };

  for (const user of entries) {
    const isNamespace = kindOf(user) === "Namespace";
    const path = isNamespace ? [] : versionOf(user.object) ? undefined : templatePath(user.object);
    if (!path) continue;
    const said = new Set<string>();
    const report: Report = (code, place, message) => {
      if (said.size < said.add(message + formatPath(place)).size)
        joined.findings.push({ entry: user, finding: finding(code, place, message) });
    };
    const home = namespaceIn(user);
    const pod = podOf(valueAt(user.object, path), home);
    const patches = (named.get(`${kindOf(user)} ${nameIn(user)}`) ?? [])
      .filter((one) => one !== user && (one.isPartial || user.isPartial))
      .map(({ object }) => podOf(valueAt(object, path), home));
    checkAnnotationsOf(
      user.object,
      path,
      patches.flatMap(({ metadata }) => Object.keys({ ...metadata.labels, ...metadata.annotations })),
      report,
    );
    const [space] = isNamespace ? [] : (named.get(`Namespace ${home}`) ?? []);
    const namespace = { metadata: { ...podOf(space?.object, home).metadata, name: home || UNSTATED } };
    const placeOf = (name: string): Path => [
      ...path,
      "metadata",
      pod.metadata.labels?.[name] ? "labels" : "annotations",
      name,
    ];
    const wishes = optIns(pod, namespace).map(({ language, name, namespace: wanted }) => {
      const candidates = within(
        name === undefined ? objects : (named.get(`Instrumentation ${name}`) ?? []),
        wanted === UNSTATED ? "" : wanted,
      );
      const near = candidates.filter(({ group }) => group === user.group);
      const found = near.length > 0 ? near : candidates;
      const names = [
        ...new Set(
          found
            .filter(
              (one) => namespaceIn(one) === home && (home ? one.group === found[0]?.group : one.group === user.group),
            )
            .map(nameIn),
        ),
      ];
      const place = placeOf(injectName(language));
      if (name === undefined && names.length > 1)
        report(
          "not-injected",
          place,
          `true needs exactly one Instrumentation in the namespace, but there are ${names.join(", ")}; name one`,
        );
      // Selection needs an object for each wish, and gets an empty one for what is out of sight.
      const standIn = {
        ...(found[0]?.object ?? EMPTY),
        metadata: { name: language, namespace: namespace.metadata.name },
      };
      return { language, found, place, standIn: standIn as AnyInstrumentation };
    });
    if (wishes.length === 0) continue;

    const asked = Object.fromEntries(wishes.map(({ language }) => [injectName(language), language]));
    const isWhole = !isNamespace && !user.isPartial && patches.length === 0 && pod.spec.containers.length > 0;
    const request = {
      pod: {
        ...pod,
        metadata: { annotations: pod.metadata.annotations, labels: { ...pod.metadata.labels, ...asked } },
      },
      namespace,
      instrumentations: wishes.map(({ standIn }) => standIn),
    };
    // A pod from a cluster has been instrumented already, and only its annotations count.
    const { targets, skipped } = isAlreadyInjected(pod)
      ? { ...requestedTargets(request), skipped: [] }
      : selectInjections(request);
    for (const { message } of skipped) {
      const isAboutNames = /no such container|container names/.test(message);
      const isKnown =
        !/\bgo injection/.test(message) || wishes.some(({ language, found }) => language === "go" && found.length > 0);
      if (isWhole ? isKnown : !isAboutNames && message.includes("valueFrom"))
        report("not-injected", placeOfSkip(message, pod, path) ?? wishes[0]?.place ?? path, message);
    }
    for (const { language, found, place } of wishes) {
      const containers = targets.flatMap(
        (target) => (target.language === language && findContainer(pod, target.container)) || [],
      );
      for (const instrumentation of found) {
        joined.uses.push(
          ...(containers.length > 0 || isWhole ? containers : [undefined]).map((container) => ({
            user,
            instrumentation,
            language,
            container,
          })),
        );
        const unread = unreadConfig(instrumentation.object as AnyInstrumentation, language, declarativeLanguages);
        if (unread) report("not-injected", place, `${titleOf(instrumentation.object)}: ${unread}`);
      }
      for (const container of containers)
        checkHiddenLoaders(
          container,
          language,
          (name) => within(named.get(`ConfigMap ${name}`) ?? [], home),
          below(pathOf(container, pod, path), report),
        );
    }
  }
  return joined;
}

/** No namespace can have this name. */
const UNSTATED = "?";
const EMPTY = { apiVersion: "opentelemetry.io/v1beta1", kind: "Instrumentation" };

function pathOf(container: Container, { spec }: Required<Pod>, template: Path): Path {
  const list = spec.containers.includes(container) ? "containers" : "initContainers";
  return [...template, "spec", list, spec[list]?.indexOf(container) ?? 0];
}

/** The variable or the list of names that a skip is about. */
function placeOfSkip(message: string, pod: Required<Pod>, template: Path): Path | undefined {
  const [, name, variable] = /^container (\S*) gets .*?(?:its (\w+) comes from valueFrom|$)/.exec(message) ?? [];
  const container = name === undefined ? undefined : findContainer(pod, name);
  if (container && variable)
    return [...pathOf(container, pod, template), "env", container.env?.findIndex((one) => one.name === variable) ?? 0];
  const [key] =
    Object.entries(pod.metadata.annotations ?? {}).find(
      ([one, names]) => one.endsWith("container-names") && (name === undefined || names.split(",").includes(name)),
    ) ?? [];
  return key && !container ? [...template, "metadata", "annotations", key] : undefined;
}

/** The operator cannot see into `envFrom`, so it sets the loader anew, and `env` wins. */
function checkHiddenLoaders(
  { env = [], envFrom = [] }: Container,
  language: InjectionLanguage,
  configMapsNamed: (name: string) => readonly JoinEntry[],
  report: Report,
): void {
  const loaders = Object.keys(AGENTS[language].loaders ?? {}).filter((name) => !findVariable(env, name));
  for (const [index, source] of envFrom.entries()) {
    const [name = "", prefix = ""] = [textAt(source, ["configMapRef", "name"]), textAt(source, ["prefix"])];
    const has = (loader: string): boolean =>
      loader.startsWith(prefix) &&
      configMapsNamed(name).some(({ object }) => textAt(object, ["data", loader.slice(prefix.length)]));
    for (const loader of loaders.filter(has))
      report(
        "hidden-variable",
        ["envFrom", index],
        `the operator's ${loader} hides that of the ConfigMap ${name}; put its value into the container's env, where the agent is added to it`,
      );
  }
}

/** What `validate` should know of the containers that use one object. */
export function sightOf(uses: readonly Use[]): Pick<ValidateOptions, "usedFor" | "variables" | "hasUnseenVariables"> {
  return {
    usedFor: uses.map(({ language }) => language),
    variables: uses.flatMap(({ container }) => container?.env?.map(({ name }) => String(name)) ?? []),
    hasUnseenVariables: uses.some(({ container }) => container?.envFrom?.length),
  };
}
