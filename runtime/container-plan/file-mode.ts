/** Configures an SDK through a mounted file. */

import type { AttributeNameValue, DeclarativeConfig } from "../../generated/config.js";
import { SCHEMA_FAMILY, SCHEMA_VERSIONS, SERVICE_NAME } from "../../generated/semconv/written.js";
import { compareText } from "../../helpers/data/data.js";
import { collect } from "../findings/finding.js";
import { AGENTS } from "../kubernetes/agents.js";
import type { PodEnvVar } from "../kubernetes/pod.js";
import { forConfig, type Template } from "../kubernetes/template.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import { parseAttributeList, percentEncode } from "../sdk-config/attribute-list.js";
import { referencesIn } from "../sdk-config/references.js";
import { type Environment, substitute } from "../sdk-config/substitution.js";
import { checkIgnoredVariables, usedVariables } from "../validation/variable-checks.js";
import type { Attributes } from "./attributes.js";
import { CONFIG_FILE_PATH } from "./config-mount.js";
import { findVariable } from "./env.js";

/** Text with the variables put in whose values the pod spells out. Another prefix's values are never known. */
function resolveKnown(text: string | null | undefined, env: readonly PodEnvVar[]): string {
  if (!text?.includes("$")) return text ?? "";
  const values: Environment = Object.fromEntries(env.map(({ name, value }) => [name, value]));
  const prefixes = Object.fromEntries(referencesIn(text).map(({ prefix }) => [prefix, () => undefined]));
  return substitute(text, values, { prefixes });
}

/** The version of the semantic conventions that `resource.schema_url` names, if it is one that is known here. */
export function conventionsOf(config: DeclarativeConfig, env: readonly PodEnvVar[]): string | undefined {
  const url = resolveKnown(config.resource?.schema_url, env);
  return SCHEMA_VERSIONS.find((version) => url === `${SCHEMA_FAMILY}/${version}`);
}

/**
 * The config with the attributes that it does not set itself, and all of its attributes as the SDK will have them.
 * The container's `own` variables are not copied in; the file refers to the two that set attributes.
 */
export function mergeAttributes(
  config: DeclarativeConfig,
  derived: Attributes,
  { env, own, language }: { env: readonly PodEnvVar[]; own: readonly PodEnvVar[]; language: InjectionLanguage },
): { config: DeclarativeConfig; attributes: Attributes } {
  const resource = { ...config.resource };
  if (findVariable(own, "OTEL_RESOURCE_ATTRIBUTES")) resource.attributes_list ??= "${OTEL_RESOURCE_ATTRIBUTES}";
  const listed = parseAttributeList(resolveKnown(resource.attributes_list, env));
  const ours: Attributes = new Map([...derived].filter(([key]) => !listed.has(key)));
  const name = findVariable(own, "OTEL_SERVICE_NAME");
  if (name?.value || name?.valueFrom) ours.set(SERVICE_NAME, [{ variable: name.name }]);

  // An entry whose value is null is ignored by the SDK, so it sets nothing.
  const written = (resource.attributes ?? []).filter(({ value }) => value !== null);
  const theirs: Attributes = new Map(written.map((entry) => [resolveKnown(entry.name, env), [String(entry.value)]]));
  const added = [...ours].filter(([key]) => !theirs.has(key)).sort(([a], [b]) => compareText(a, b));
  const [encoded, plain] = [[] as string[], [] as AttributeNameValue[]];
  for (const [key, value] of added) {
    if (language === "java" && stopsJava(value))
      encoded.push(`${percentEncode(key)}=${forConfig(value, percentEncode)}`);
    else plain.push({ name: forConfig([key]), value: forConfig(value) });
  }
  if (plain.length > 0) resource.attributes = [...(resource.attributes ?? []), ...plain];
  if (encoded.length > 0) resource.attributes_list = [...encoded, resource.attributes_list].filter(Boolean).join(",");
  const fromList = [...listed].map(([key, value]) => [key, [value]] as const);
  return {
    config: Object.keys(resource).length > 0 ? { ...config, resource } : config,
    attributes: new Map([...fromList, ...added, ...theirs]),
  };
}

/**
 * The Java SDK parses a value as YAML again if substitution changed it, an escape included, and does not start if
 * that fails. Percent-encoded in `attributes_list`, the same text is harmless.
 */
function stopsJava(value: Template): boolean {
  const text = forConfig(value);
  return /\$[${]/.test(text) && /^[^\w$/]|[^ -~]|:(?: |$)/.test(text);
}

/** What makes a language's agent read the mounted file. */
export function fileVariables(language: InjectionLanguage): PodEnvVar[] {
  const name = AGENTS[language].fileSwitch;
  return [{ name: "OTEL_CONFIG_FILE", value: CONFIG_FILE_PATH }, ...(name ? [{ name, value: "true" }] : [])];
}

/** Where a container's variables do not have the effect that their author expects. The file refers to `referenced`. */
export function variableWarnings(
  env: readonly PodEnvVar[],
  own: readonly PodEnvVar[],
  referenced: ReadonlySet<string>,
  language: InjectionLanguage,
): string[] {
  const warnings = fileVariables(language)
    .filter(({ name, value }) => findVariable(env, name)?.value !== value)
    .map(({ name }) => `${name} is already set, so the SDK will not read the mounted file`);
  const list = findVariable(env, "OTEL_RESOURCE_ATTRIBUTES");
  if (list?.valueFrom && referenced.has(list.name)) {
    warnings.push(`${list.name} cannot be read at admission, so derived attributes win over its entries`);
  }
  if (list && own.includes(list) && !referenced.has(list.name)) {
    warnings.push(`the SDK ignores the container's ${list.name}: the config has an attributes_list`);
  }
  return warnings;
}

/** The container's own settings that an SDK reads only without a file. The two for attributes are merged instead. */
export function ignoredVariables(config: DeclarativeConfig, own: readonly PodEnvVar[], language: string): string[] {
  const variables = own.map(({ name, value }) => ({ name, value, path: [] }));
  const used = new Set([...usedVariables({}, variables), "OTEL_SERVICE_NAME", "OTEL_RESOURCE_ATTRIBUTES"]);
  return collect((report) => checkIgnoredVariables(config, variables, { used, language }, report)).map(
    ({ message }) => message,
  );
}
