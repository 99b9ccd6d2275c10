export type * from "../generated/config.js";
// By name, since the build loses an `export *` of a generated module when it moves this file into a shared chunk.
export { plugin } from "../generated/config.js";
export { toV1alpha1, toV1beta1 } from "../generated/conversion.js";
export type * from "../generated/instrumentation.js";
export { parseJson, stringifyJson } from "../generated/json.js";
export { FILE_FORMAT } from "../generated/shapes.js";
export {
  isDeclarativeConfig,
  isV1alpha1Instrumentation,
  isV1beta1Instrumentation,
  type SchemaError,
  type Validator,
} from "../generated/validators.js";
export type { Path } from "../helpers/data/data.js";
export type { Move } from "../helpers/data/moves.js";
export { InputError } from "../helpers/errors/errors.js";
export { applyInjection } from "./container-plan/apply.js";
export type { Delivery } from "./container-plan/config-mount.js";
export { type InjectionPlan, type InjectionRequest, planInjection } from "./container-plan/plan.js";
export { type DeclarativeOptions, type DeclarativeResult, toDeclarative } from "./env-to-config/to-declarative.js";
export type { Checks } from "./findings/checks.js";
export type { Finding, FindingCode, Report, Severity } from "./findings/finding.js";
export type { ConfigMap, Container, Namespace, Owner, Pod, PodEnvVar, Volume, VolumeMount } from "./kubernetes/pod.js";
export { type MigrationResult, migrateConfig } from "./migration/migrate.js";
export { migrateInstrumentation } from "./migration/migrate-instrumentation.js";
export { withoutConversionAnnotations } from "./objects/conversion-annotations.js";
export {
  type AnyInstrumentation,
  type ApiVersion,
  convert,
  DECLARATIVE_LANGUAGES,
  INJECTION_LANGUAGES,
  type InjectionLanguage,
  LANGUAGES,
  type Language,
  versionOf,
} from "./objects/instrumentation.js";
export { type Component, componentOf, type PluginSettings, pluginSettings } from "./sdk-config/components.js";
export { renderConfig } from "./sdk-config/config-file.js";
export {
  type Environment,
  SubstitutionError,
  type SubstitutionOptions,
  substitute,
  substituteYaml,
} from "./sdk-config/substitution.js";
export { wrapConfig } from "./sdk-config/wrap.js";
export {
  type InjectionTarget,
  type Notice,
  type Selection,
  type SelectionRequest,
  selectInjections,
} from "./selection/selection.js";
export { MAX_CONFIG_BYTES } from "./validation/storage-checks.js";
export { type ValidateOptions, validate, validateConfig, validateInstrumentation } from "./validation/validate.js";
export { type JoinEntry, type Joined, joinWorkloads, type Use } from "./workloads/join.js";
