export {
  type AttributeDefinition,
  attributes,
  type EntityDefinition,
  entities,
  type Lifecycle,
  metrics,
  SEMCONV_VERSION,
} from "../../generated/semconv/registry.js";
export {
  parseTelemetrySchema,
  type SchemaChange,
  type TelemetrySchema,
} from "../../helpers/telemetry-schema/schema.js";
export { type Entity, InvalidEntity } from "../entities/entity.js";
export { checkEntities, type EntityGrouping, groupEntities } from "../entities/grouping.js";
export { formatEntities, parseEntities } from "../entities/variable.js";
export { semconvChecks } from "./checks.js";
export { attributeDefinition, type Obsolete, obsoleteAttribute, obsoleteMetric, pinnedSchema } from "./names.js";
export { MalformedPayload } from "./otlp.js";
export {
  type MergedResource,
  type MergeOptions,
  mergeResources,
  SchemaUrlConflict,
  type TelemetryResource,
} from "./resource.js";
export { type AttributeTranslation, translateAttributes } from "./translate-attributes.js";
export { type PayloadTranslation, translateOtlp } from "./translate-otlp.js";
export {
  emitAttributes,
  parseOptIn,
  requestedSemconv,
  SEMCONV_DOMAINS,
  type SemconvRequest,
  type SemconvSelection,
  type SemconvSupport,
  selectSemconv,
} from "./version-selection.js";
