import type { V1beta1Instrumentation } from "../../generated/instrumentation.js";
import type { Move } from "../../helpers/data/moves.js";
import { type Finding, relocate } from "../findings/finding.js";
import { type AnyInstrumentation, CONFIG_PATH, convert, versionOf } from "../objects/instrumentation.js";
import { migrateConfig } from "./migrate.js";

/** Migrates the config of an Instrumentation, also one that a v1alpha1 object carries in its annotation. */
export function migrateInstrumentation(source: AnyInstrumentation): {
  object: AnyInstrumentation;
  findings: Finding[];
  moves: Move[];
} {
  const beta = convert(source, "v1beta1");
  const before = beta.spec?.declarativeConfig;
  if (!before) return { object: source, findings: [], moves: [] };
  const { config, findings, moves } = migrateConfig(before);
  const migrated = { ...beta, spec: { ...beta.spec, declarativeConfig: config } } as V1beta1Instrumentation;
  return {
    object: config === before ? source : convert(migrated, versionOf(source) ?? "v1beta1"),
    findings: relocate(findings, (path) => [...CONFIG_PATH, ...path]),
    moves: moves.map(({ from, to }) => ({ from: [...CONFIG_PATH, ...from], to: [...CONFIG_PATH, ...to] })),
  };
}
