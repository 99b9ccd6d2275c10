/** Merges and orders a container's variables. */

import type { EnvVar, V1beta1InstrumentationSpec } from "../../generated/instrumentation.js";
import { append } from "../../helpers/data/data.js";
import { ADDRESSES, DOWNWARD_VARIABLES } from "../kubernetes/downward.js";
import type { PodEnvVar } from "../kubernetes/pod.js";
import { kubernetesReferences } from "../kubernetes/template.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import type { Environment } from "../sdk-config/substitution.js";

export const ATTRIBUTES = "OTEL_RESOURCE_ATTRIBUTES";

function toPodEnvVar(variable: EnvVar): PodEnvVar {
  const selector = variable.valueFrom?.resourceFieldRef;
  if (typeof selector?.divisor !== "number") return variable as PodEnvVar;
  return {
    ...variable,
    valueFrom: { ...variable.valueFrom, resourceFieldRef: { ...selector, divisor: String(selector.divisor) } },
  };
}

/** The variables that a spec lists, for one language or for all. Of two with one name, the first counts. */
export function givenVariables(spec: V1beta1InstrumentationSpec, language?: InjectionLanguage): PodEnvVar[] {
  const own = language === undefined || language === "sdk" ? undefined : spec[language]?.env;
  return mergeEnv(
    ...[own, spec.env, spec.envConfig?.env].flatMap((list = []) => list.map((one) => [toPodEnvVar(one)])),
  );
}

/** Each list adds the names that no list before it has. Repeats within a list stay, as Kubernetes allows them. */
export function mergeEnv(...lists: (readonly PodEnvVar[])[]): PodEnvVar[] {
  const taken = new Set<string>();
  return lists.flatMap((list) => {
    const added = list.filter(({ name }) => !taken.has(name));
    for (const { name } of added) taken.add(name);
    return added;
  });
}

/** The entry that decides a variable's value: the last one with its name. */
export function findVariable(env: readonly PodEnvVar[], name: string): PodEnvVar | undefined {
  return env.findLast((variable) => variable.name === name);
}

/** The values that the entries spell out, with nothing for Kubernetes to expand. */
export function literalValues(env: readonly PodEnvVar[]): Environment {
  return Object.fromEntries(env.map(({ name, value }) => [name, value?.includes("$") ? undefined : value]));
}

/** Whether a variable is sure to be set and not empty, taking a key of a Secret or ConfigMap to hold something. */
export function hasValue({ value, valueFrom }: PodEnvVar): boolean {
  if (!valueFrom) return Boolean(value);
  return !(valueFrom.secretKeyRef ?? valueFrom.configMapKeyRef ?? valueFrom.fileKeyRef)?.optional;
}

/** Puts the addresses in front, and the other downward-API variables that a value or `alsoNeeded` refers to. */
export function withDownwardVariables(env: readonly PodEnvVar[], alsoNeeded: Iterable<string>): PodEnvVar[] {
  const needed = new Set([...ADDRESSES, ...alsoNeeded, ...env.flatMap(({ value }) => kubernetesReferences(value))]);
  const missing = [...DOWNWARD_VARIABLES].filter(([name]) => needed.has(name) && !findVariable(env, name));
  return [...missing.map(([name, fieldPath]) => ({ name, valueFrom: { fieldRef: { fieldPath } } })), ...env];
}

/**
 * Moves each variable behind those it refers to, since Kubernetes expands only names that come earlier; all else
 * keeps its order. The container's `own` never move, which would change their values, except its list of attributes.
 * `unresolved` names the variables that depend on a cycle. They go last, in their own order.
 */
export function orderEnv(
  env: readonly PodEnvVar[],
  own: readonly PodEnvVar[],
): { env: PodEnvVar[]; unresolved: string[] } {
  const fixed = new Set(own.filter(({ name }) => name !== ATTRIBUTES));
  const first = new Map(env.map(({ name }, index) => [name, index] as const).reverse());
  const latest = new Map<string, number>();
  const needs = env.map((variable, index) => {
    const { name, value } = variable;
    const others = fixed.has(variable) ? [] : kubernetesReferences(value).filter((other) => other !== name);
    const found = [latest.get(name), ...others.map((other) => latest.get(other) ?? first.get(other))];
    latest.set(name, index);
    return found.filter((needed) => needed !== undefined);
  });

  const placed = new Set<number>();
  const waitingFor = new Map<number, number[]>();
  for (const start of env.keys()) {
    const ready = [start];
    for (const index of ready) {
      const missing = needs[index]?.find((needed) => !placed.has(needed));
      if (missing === undefined) {
        placed.add(index);
        for (const waiting of waitingFor.get(index) ?? []) ready.push(waiting);
      } else append(waitingFor, missing, index);
    }
  }
  const stuck = env.filter((_variable, index) => !placed.has(index));
  return {
    env: [...[...placed].flatMap((index) => env[index] ?? []), ...stuck],
    unresolved: stuck.map(({ name }) => name),
  };
}
