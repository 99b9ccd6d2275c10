import { v1beta1Annotation } from "../../generated/conversion.js";
import { nestsDeeperThan } from "../../generated/json.js";
import { isV1alpha1Instrumentation, isV1beta1Instrumentation } from "../../generated/validators.js";
import { formatPath, isRecord, type Path, startsWith, valueAt, withValueAt } from "../../helpers/data/data.js";
import { LIMITS, TOO_DEEP } from "../../helpers/limits/limits.js";
import type { Checks } from "../findings/checks.js";
import { below, collect, type Finding, finding, type Report } from "../findings/finding.js";
import { didYouMean } from "../findings/suggest.js";
import { DOWNWARD_VARIABLES } from "../kubernetes/downward.js";
import {
  type AnyInstrumentation,
  API_VERSIONS,
  CONFIG_PATH,
  convert,
  GROUP,
  pathIn,
  versionOf,
} from "../objects/instrumentation.js";
import { needsV1beta1 } from "../objects/needs-v1beta1.js";
import { show } from "../schema-errors/scalars.js";
import { checkStructure } from "../schema-errors/schema-errors.js";
import type { Environment } from "../sdk-config/substitution.js";
import { checkImages } from "./agent-checks.js";
import { audienceOf, languagesInSight } from "./audience.js";
import { checkConfig } from "./config.js";
import { checkOrder, checkStandardVariables, checkUndefinedReferences } from "./env-checks.js";
import { checkManifest } from "./manifest-checks.js";
import { placeOf } from "./misplaced-fields.js";
import { checkSampler } from "./sampler-checks.js";
import { checkEnvConfig, checkPullPolicy, checkVolumes } from "./spec-checks.js";
import { checkAnnotations, checkListLengths, checkOwners, checkSize } from "./storage-checks.js";
import {
  checkIgnoredVariables,
  checkVariables,
  environmentsOf,
  usedVariables,
  variablesOf,
} from "./variable-checks.js";

export interface ValidateOptions {
  /** A language block of `spec`, or an SDK that upstream has a support table for. */
  language?: string;
  /** Variables that the container sets itself. */
  variables?: readonly string[];
  /** The container takes more from `envFrom`, so any `$(VAR)` may be defined. */
  hasUnseenVariables?: boolean;
  /** Without `language`: the languages of the containers that are known to use the object. */
  usedFor?: readonly string[];
  /** The values of those that the pod spells out. */
  values?: Environment;
  /** With `language`: the agent's image, where the pod shows it. Default: the object's, or else the operator's. */
  image?: string;
  checks?: readonly Checks[];
  /** The value is a manifest that has yet to be applied, so it needs a name and may lose its nulls. */
  manifest?: boolean;
  /** `false` leaves out what only the released operator's validating webhook refuses. */
  operatorRules?: boolean;
  /** The object has been admitted, perhaps by a later release, so what its newer `file_format` may allow is a warning. */
  isStored?: boolean;
}

const TOO_DEEP_FINDING = finding("too-large", [], TOO_DEEP);

/** Whether a value is meant as a Kubernetes object rather than as a bare SDK config. */
export function isManifest(value: unknown): boolean {
  return (
    isRecord(value) && !("file_format" in value) && Object.keys(value).some((key) => /^(?:apiversion|kind)$/i.test(key))
  );
}

/** All findings for an Instrumentation of either version, or for a bare SDK config. Takes any value; never throws. */
export function validate(value: unknown, options: ValidateOptions = {}): Finding[] {
  return isManifest(value) ? validateInstrumentation(value, options) : validateConfig(value, options);
}

export function validateConfig(config: unknown, options: ValidateOptions = {}): Finding[] {
  if (nestsDeeperThan(config, LIMITS.nesting)) return [TOO_DEEP_FINDING];
  const values = options.values ?? {};
  const known = {
    ...options,
    defined: options.variables && new Set(options.variables),
    values,
    environments: [values],
  };
  const context = { ...known, audience: audienceOf(undefined, known) };
  return collect((report) => checkConfig(config, context, report));
}

export function validateInstrumentation(value: unknown, options: ValidateOptions = {}): Finding[] {
  const version = versionOf(value);
  if (!version) return [unknownKind(value)];
  const source = value as AnyInstrumentation;
  const object = convert(source, "v1beta1");
  if (nestsDeeperThan(object, LIMITS.nesting)) return [TOO_DEEP_FINDING];

  return collect((report) => {
    const inSource = version === "v1beta1" ? report : inV1alpha1(report);
    const spec: unknown = object.spec;
    const config = valueAt(object, CONFIG_PATH);
    checkFields(source, report);
    if (version === "v1alpha1") checkVolumes(source.spec, below(["spec"], report));
    checkAnnotations(source.metadata, report);
    checkOwners(source, report);
    const fits = checkSize(object, inSource);
    if (options.manifest) checkManifest(source, version, report);
    const [inSpec, variables] = [below(["spec"], inSource), variablesOf(spec, options.language)];
    const sight = {
      languages: languagesInSight(object, options),
      variables: options.variables,
      hasUnseenVariables: options.hasUnseenVariables,
    };
    checkEnvConfig(object, sight, inSpec);
    checkUndefinedReferences(spec, options.language, sight, inSpec);
    if (!needsV1beta1(object)) checkOrder(spec, options.language, sight, inSpec);
    if (!isRecord(config))
      checkStandardVariables(spec, variables, { used: usedVariables(spec, variables), ...sight }, inSpec);
    checkSampler(valueAt(spec, ["envConfig", "sampler"]), options.operatorRules ?? true, inSpec);
    checkVariables(spec, variables, inSpec);
    checkPullPolicy(spec, inSpec);
    for (const checks of options.checks ?? []) checks.spec?.(spec, inSpec);
    if (!isRecord(config) || !fits) return;

    if (isRecord(valueAt(spec, ["envConfig"]))) {
      const origin = version === "v1alpha1" ? ". In v1alpha1, exporter, sampler and propagators make up envConfig" : "";
      inSource(
        "both-modes",
        CONFIG_PATH,
        `declarativeConfig and envConfig are mutually exclusive: set only one of them${origin}`,
      );
    }
    const defined = new Set([
      ...variables.map(({ name }) => name),
      ...(options.variables ?? []),
      ...DOWNWARD_VARIABLES.keys(),
    ]);
    const audience = audienceOf(object, { defined, ...options });
    const environments = environmentsOf(spec, options);
    const { language, checks, isStored } = options;
    const context = {
      language,
      checks,
      isStored,
      isInObject: true,
      defined,
      audience,
      environments,
      values: environments[0] ?? {},
    };
    checkConfig(config, context, below(CONFIG_PATH, inSource));
    checkImages(audience, inSource);
    checkListLengths(config, below(CONFIG_PATH, inSource));
    checkIgnoredVariables(
      config,
      variables,
      { used: usedVariables(spec, variables), language: options.language },
      inSpec,
    );
  });
}

/** Only the errors in an object's own fields, leaving its config aside. Without any, it converts without loss. */
export function checkEnvelope(value: unknown): Finding[] {
  return versionOf(value)
    ? collect((report) => checkFields(value as AnyInstrumentation, report))
    : [unknownKind(value)];
}

function checkFields(source: AnyInstrumentation, outer: Report): void {
  const report: Report = (code, path, message) => {
    const place = code === "unknown-field" ? placeOf(path, versionOf(source) ?? "v1beta1") : undefined;
    outer(code, path, place ? `unknown field; ${place}` : message);
  };
  if (source.apiVersion === "opentelemetry.io/v1alpha1") {
    checkStructure(source, isV1alpha1Instrumentation, "V1alpha1Instrumentation", report);
    return;
  }
  const envelope = isRecord(valueAt(source, CONFIG_PATH)) ? withValueAt(source, CONFIG_PATH, undefined) : source;
  checkStructure(envelope, isV1beta1Instrumentation, "V1beta1Instrumentation", report);
}

/** Reports what was found in the v1beta1 form at the place where a v1alpha1 object has it. */
function inV1alpha1(report: Report): Report {
  return (code, path: Path, message) => {
    const saved = Object.values(v1beta1Annotation.paths).some((field) => startsWith(path, field.split(".")));
    if (saved) report(code, ["metadata", "annotations", v1beta1Annotation.name], `${formatPath(path)}: ${message}`);
    else report(code, pathIn("v1alpha1", path), message);
  };
}

function unknownKind(value: unknown): Finding {
  const [key, known] =
    valueAt(value, ["kind"]) === "Instrumentation"
      ? ["apiVersion", API_VERSIONS.map((version) => `${GROUP}/${version}`)]
      : ["kind", ["Instrumentation"]];
  const found = valueAt(value, [key]);
  const miswritten = Object.keys(isRecord(value) ? value : {}).find(
    (other) => other !== key && other.toLowerCase() === key.toLowerCase(),
  );
  if (miswritten) return finding("unknown-field", [miswritten], `unknown field${didYouMean(miswritten, [key])}`);
  const hint = typeof found === "string" ? didYouMean(found, known) : "";
  return finding(
    "unknown-kind",
    [key],
    `expected ${known.join(" or ")}, but found ${found === undefined ? "nothing" : show(found)}${hint}`,
  );
}
