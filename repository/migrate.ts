/** What `migrate` does to each object and config. */

import { migrateConfig } from "../runtime/migration/migrate.js";
import { migrateInstrumentation } from "../runtime/migration/migrate-instrumentation.js";
import { type AnyInstrumentation, CONFIG_PATH, versionOf } from "../runtime/objects/instrumentation.js";
import { checkEnvelope } from "../runtime/validation/validate.js";
import type { Edit, Job } from "./rewrite/plan.js";

export const MIGRATION: Job = { moves: [], reshapes: [CONFIG_PATH], apply, applyToConfig };

function applyToConfig(value: unknown): Edit {
  const { config, ...rest } = migrateConfig(value);
  return { value: config, ...rest };
}

function apply(value: unknown): Edit {
  if (!versionOf(value)) return { value, moves: [], findings: checkEnvelope(value) };
  const { object, ...rest } = migrateInstrumentation(value as AnyInstrumentation);
  // A v1alpha1 object is migrated by way of v1beta1, which would lose a field that the schema does not know.
  const unknown = object !== value && versionOf(value) === "v1alpha1" ? checkEnvelope(value) : [];
  return { value: object, moves: rest.moves, findings: [...unknown, ...rest.findings] };
}
