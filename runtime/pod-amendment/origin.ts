/** What a container was made from, in a form that tells later whether its object still says the same for it. */

import { stringifyJson } from "../../generated/json.js";
import { compact, isRecord, mapValues, sortKeys, valueAt } from "../../helpers/data/data.js";
import { givenVariables, mergeEnv } from "../container-plan/env.js";
import { settingVariables } from "../container-plan/env-mode.js";
import { digest } from "../container-plan/volumes.js";
import type { Container } from "../kubernetes/pod.js";
import { type AnyInstrumentation, convert, type InjectionLanguage } from "../objects/instrumentation.js";
import type { InjectionTarget } from "../selection/selection.js";
import { nameOf } from "./survey.js";

/** What became of one container in one language. Receipts hold these, so the members keep their names and meanings. */
export interface Outcome {
  container: string;
  language: InjectionLanguage;
  /** As `namespace/name`. */
  object: string;
  digest: string;
  /** The container's own variables that can win over the object's. */
  own?: string[];
  /** Why the container has no agent. */
  skipped?: string;
}

/** These fields of a language's block decide only how the agent is copied. */
const INSTALLATION = ["env", "resources", "volumeClaimTemplate"];

/** Without empty blocks, which clients and defaulting add. In a config they have a meaning. */
function ordered(value: unknown, keepsEmpty: boolean): unknown {
  if (Array.isArray(value))
    return value.length > 0 || keepsEmpty ? value.map((item) => ordered(item, keepsEmpty)) : undefined;
  if (!isRecord(value)) return value;
  const members = compact(mapValues(sortKeys(value), (member) => ordered(member, keepsEmpty)));
  return Object.keys(members).length > 0 || keepsEmpty ? members : undefined;
}

const configDigests = new WeakMap<object, string>();

/** A digest of all in an object that reaches a container with these variables of its own. */
export function digestOf(
  instrumentation: AnyInstrumentation,
  language: InjectionLanguage,
  own: readonly string[] = [],
): string {
  const spec = convert(instrumentation, "v1beta1").spec ?? {};
  const { declarativeConfig: config, envConfig, resource, certificates } = spec;
  const user = mergeEnv(
    own.map((name) => ({ name })),
    givenVariables(spec, language),
  );
  const agent = Object.entries(valueAt(spec, [language]) ?? {}).filter(([key]) => !INSTALLATION.includes(key));
  if (config && !configDigests.has(config)) configDigests.set(config, digest(stringifyJson(ordered(config, true)), 16));
  const parts = {
    variables: Object.fromEntries(
      mergeEnv(user, settingVariables(envConfig, user))
        .slice(own.length)
        .map(({ name, ...source }) => [name, source]),
    ),
    config: config && configDigests.get(config),
    agent: Object.fromEntries(agent),
    tls: envConfig?.exporter?.tls,
    resource,
    certificates,
  };
  return digest(stringifyJson(ordered(parts, false) ?? {}), 16);
}

const MAX_REASON = 200;

export function recordOf(
  { instrumentation, language, container }: InjectionTarget,
  { env = [] }: Container,
  skipped?: string,
): Outcome {
  const given = givenVariables(convert(instrumentation, "v1beta1").spec ?? {}, language).map(({ name }) => name);
  const own = [...new Set(env.map(({ name }) => name))].filter(
    (name) => name.startsWith("OTEL_") || given.includes(name),
  );
  return {
    container,
    language,
    object: nameOf(instrumentation),
    digest: digestOf(instrumentation, language, own),
    ...(own.length > 0 && { own }),
    ...(skipped && { skipped: skipped.slice(0, MAX_REASON) }),
  };
}
