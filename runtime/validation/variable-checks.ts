/** Checks the variables that `spec`, in its v1beta1 form, lists. Each check passes over values of the wrong type. */

import { isRecord, listAt, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import { ENTITIES_VARIABLE, parseEntities } from "../entities/variable.js";
import type { Report } from "../findings/finding.js";
import { kubernetesReferences } from "../kubernetes/template.js";
import { LANGUAGES } from "../objects/instrumentation.js";
import { rootField, walkFields } from "../sdk-config/fields.js";
import { formatOf } from "../sdk-config/formats.js";
import { referencesIn } from "../sdk-config/references.js";
import { SIGNALS, STANDARD_VARIABLES } from "../sdk-config/standard-variables.js";
import type { Environment } from "../sdk-config/substitution.js";
import { checkBasePath, checkScheme, checkSignalPath } from "./endpoint-checks.js";

const SHARED_LISTS = [["env"], ["envConfig", "env"]];
const ALL_LISTS = [...LANGUAGES.map((language) => [language, "env"]), ...SHARED_LISTS];

export interface Variable {
  name: string;
  value: string | undefined;
  path: Path;
}

/** The variables that `spec` sets for one language, or for any; the highest rank first. */
export function variablesOf(spec: unknown, language: string | undefined): Variable[] {
  const variables: Variable[] = [];
  for (const list of language === undefined ? ALL_LISTS : [[language, "env"], ...SHARED_LISTS]) {
    listAt(spec, list).forEach((entry, index) => {
      variables.push({ name: textAt(entry, ["name"]) ?? "", value: textAt(entry, ["value"]), path: [...list, index] });
    });
  }
  return variables;
}

/**
 * The values that a container is sure to get: for one language, or else for all and then for each that has variables
 * of its own. The container's `variables` win, and only `values` tells what they hold.
 */
export function environmentsOf(
  spec: unknown,
  { language, variables = [], values }: { language?: string; variables?: readonly string[]; values?: Environment },
): Environment[] {
  const languages = language ? [language] : ["", ...LANGUAGES.filter((one) => listAt(spec, [one, "env"]).length > 0)];
  return languages.map((one) => {
    const given = variablesOf(spec, one).filter(({ name }) => !variables.includes(name));
    const known = given.reverse().map(({ name, value }) => [name, value?.includes("$") ? undefined : value]);
    return { ...Object.fromEntries(known), ...values };
  });
}

/** The variables that a config refers to. */
export function referencedVariables(config: unknown): Set<string> {
  const names = new Set<string>();
  walkFields(rootField(config), ({ value }) => {
    if (typeof value === "string") for (const { name } of referencesIn(value)) names.add(name);
  });
  return names;
}

function fixedAttributes(spec: unknown): [string, string][] {
  const attributes = valueAt(spec, ["resource", "attributes"]);
  return isRecord(attributes)
    ? Object.entries(attributes).filter((entry): entry is [string, string] => typeof entry[1] === "string")
    : [];
}

/** The variables that a `$(VAR)` of another variable or of a fixed attribute uses. */
export function usedVariables(spec: unknown, variables: readonly Variable[]): Set<string> {
  const texts = [...variables.map(({ value }) => value), ...fixedAttributes(spec).map(([, text]) => text)];
  return new Set(texts.filter((text) => text?.includes("$(")).flatMap((text) => kubernetesReferences(text)));
}

export function checkVariables(spec: unknown, variables: readonly Variable[], report: Report): void {
  const seen = new Set<string>();
  for (const { name, value, path } of variables) {
    const key = `${path[0]} ${name}`;
    if (name && seen.has(key))
      report("duplicate-variable", path, `this list already has ${name}, and the first one counts`);
    seen.add(key);
    if (!name.startsWith("OTEL_")) continue;
    const place = [...path, "value"];
    checkBraces(value, place, report);
    // A part that is only a `$(VAR)` may hold anything.
    const entities =
      name === ENTITIES_VARIABLE
        ? parseEntities(value?.replace(/(?<=^|;)\$\([^)]*\)(?=;|$)|@\$\([^;]*/g, "") ?? "")
        : undefined;
    for (const { code, message } of entities?.findings ?? []) report(code, place, message);
    const [isEndpoint, word] = /^OTEL_EXPORTER_OTLP_(?:([A-Z]+)_)?ENDPOINT$/.exec(name) ?? [];
    const signal = SIGNALS.find((one) => one.toUpperCase() === word);
    if (isEndpoint) checkScheme(value, place, report);
    if (isEndpoint && !word) checkBasePath(value, place, report);
    // Without a path, only the port tells HTTP from gRPC, which needs none.
    if (signal && /\/v1\/|:4318\b/.test(value ?? "")) checkSignalPath(value, signal, place, report);
  }
  for (const [key, text] of fixedAttributes(spec)) checkBraces(text, ["resource", "attributes", key], report);
}

/** For text that Kubernetes expands, and no SDK. */
export function checkBraces(text: string | undefined, path: Path, report: Report): void {
  const [found, name] = (text?.includes("${") && /\$\{(?:env:)?([A-Za-z_]\w*)[^}]*\}/.exec(text)) || [];
  if (found) report("unexpanded-reference", path, `nothing in a cluster expands ${found} here; write $(${name})`);
}

/** Variables that an agent reads by itself, or that the operator's own helpers do. */
const READ_ANYWAY =
  /^OTEL_(?:(?:EXPERIMENTAL_)?CONFIG_FILE|EXPERIMENTAL_FILE_BASED_CONFIGURATION_ENABLED|JAVAAGENT_(?:ENABLED|DEBUG|EXTENSIONS|LOGGING)|(?:DOTNET|GO)_AUTO_.*|NODE_IP|POD_IP|NODE_(?:EN|DIS)ABLED_INSTRUMENTATIONS|PYTHON_(?!ID_GENERATOR|LOGGING_AUTO_).*|RESOURCE_ATTRIBUTES_.+)$/;
/** Python's instrumentations read these themselves. The Java agent takes them from the file. */
const READ_BY_PYTHON = /^OTEL_(?:INSTRUMENTATION_.+|SEMCONV_STABILITY_OPT_IN)$/;

/** `used` names the variables that others are made from. */
export function checkIgnoredVariables(
  config: unknown,
  variables: readonly Variable[],
  { used, language }: { used: ReadonlySet<string>; language?: string },
  report: Report,
): void {
  const candidates = variables.filter(
    ({ name, path }) =>
      name.startsWith("OTEL_") &&
      !READ_ANYWAY.test(name) &&
      !used.has(name) &&
      !((language ?? path[0]) === "python" && READ_BY_PYTHON.test(name)),
  );
  if (candidates.length === 0) return;
  const referenced = referencedVariables(config);
  const detectors = listAt(config, ["resource", formatOf(config).keys["Resource.detection"], "detectors"]);
  if (detectors.some((detector) => valueAt(detector, ["service"]) !== undefined)) referenced.add("OTEL_SERVICE_NAME");
  for (const { name, path } of candidates.filter((variable) => !referenced.has(variable.name))) {
    const kind = STANDARD_VARIABLES.get(name);
    const remedy = kind?.selects
      ? "choose that component by its key in the config"
      : `set it in the config${kind ? `, or refer to it there as \${${name}}` : ""}`;
    report("ignored-variable", path, `an SDK with a config file ignores ${name}; ${remedy}`);
  }
}
