/** Tells an SDK through `OTEL_ENTITIES` which entities its resource attributes stand for. */
import { SCHEMA_FAMILY, SCHEMA_VERSIONS } from "../../generated/semconv/written.js";
import { groupEntities } from "../entities/grouping.js";
import { ENTITIES_VARIABLE, encodeEntityValue, formatEntities } from "../entities/variable.js";
import type { PodEnvVar } from "../kubernetes/pod.js";
import { forKubernetes } from "../kubernetes/template.js";
import type { Attributes } from "./attributes.js";
import { ATTRIBUTES, findVariable, withDownwardVariables } from "./env.js";

/** The variables with that one added, unless the user has set it. An entity outranks an attribute, so it must agree. */
export function withEntities(
  env: PodEnvVar[],
  attributes: Attributes,
  hasFile: boolean,
): { env: PodEnvVar[]; warnings: string[] } {
  if (findVariable(env, ENTITIES_VARIABLE)) return { env, warnings: [] };
  const isUnread = ({ name, value, valueFrom }: PodEnvVar): boolean =>
    name === ATTRIBUTES && (valueFrom !== undefined || /(?:^|,)\$\([^=,]*(?:,|$)/.test(value ?? ""));
  if (env.some(isUnread))
    return {
      env,
      warnings: [
        `${ENTITIES_VARIABLE} is not set: it could contradict ${ATTRIBUTES}, which cannot be read at admission`,
      ],
    };
  // The user's own text may hold references that only Kubernetes or the SDK fills in, and not every key can be written.
  const known = [...attributes].filter(
    ([key, value]) => /^[\w.-]+$/.test(key) && !value.some((part) => typeof part === "string" && /\$[({]/.test(part)),
  );
  const { entities } = groupEntities(Object.fromEntries(known), `${SCHEMA_FAMILY}/${SCHEMA_VERSIONS.at(-1)}`);
  if (entities.length === 0) return { env, warnings: [] };
  const value = formatEntities(entities, (template) => forKubernetes(template, encodeEntityValue));
  return {
    env: withDownwardVariables([...env, { name: ENTITIES_VARIABLE, value }], []),
    warnings: hasFile
      ? [`an SDK with a config file reads ${ENTITIES_VARIABLE} only through a detector that the file names`]
      : [],
  };
}
