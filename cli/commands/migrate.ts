import type { Command } from "commander";
import { migrateConfig } from "../../runtime/migration/migrate.js";
import { migrateInstrumentation } from "../../runtime/migration/migrate-instrumentation.js";
import { type AnyInstrumentation, CONFIG_PATH, versionOf } from "../../runtime/objects/instrumentation.js";
import { checkEnvelope } from "../../runtime/validation/validate.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { addRewriteOptions, type Edit, type RewriteFlags, rewriteFiles } from "../repository/rewrite.js";

export function define(command: Command, io: Io): void {
  addRewriteOptions(command);
  command.action((args: string[], flags: RewriteFlags) =>
    rewriteFiles(io, args, flags, { moves: [], reshapes: [CONFIG_PATH], apply, applyToConfig }),
  );
  addExamples(command, "examples/old-config.yaml", "clusters/ --write");
}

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
