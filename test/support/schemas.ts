import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { readInput } from "../../generator/import/pins.js";
import { schemaFiles } from "../../generator/inputs/schema-files.js";
import { INPUT_NAMES } from "../../generator/model/facts.js";
import { buildModel } from "../../generator/model/model.js";
import { root, scratch } from "./cli.js";

/** The text of a small config schema of the tests' own, after `change`. */
export function smallSchema(change = (_schema) => {}) {
  const schema = JSON.parse(readFileSync(join(root, "test/unit/fixtures/config-schema.json"), "utf8"));
  change(schema);
  return JSON.stringify(schema, null, 2);
}

/** A folder that looks like a checkout of that schema at a tag. */
export const smallCheckout = (change, tag = "v1.0.0") =>
  join(scratch({ [`${tag}/opentelemetry_configuration.json`]: smallSchema(change) }), tag);

/** Every file below a folder but for its node_modules, with its text. */
export function snapshot(folder) {
  const below = (path) => {
    if (path === "node_modules") return [];
    const full = join(folder, path);
    if (statSync(full).isFile()) return [[path, readFileSync(full, "utf8")]];
    return readdirSync(full).flatMap((name) => below(join(path, name)));
  };
  return Object.fromEntries(below(""));
}

/** A copy of the built project without its generated output, which a test may change. */
export function bareCheckout() {
  const folder = scratch({ "generator/generate.ts": "" });
  const filter = (path) => !/\.(?:d\.ts|map)$/.test(path);
  for (const path of ["package.json", "dist", "schemas", "templates", "charts/otel-crdgen/values.yaml"])
    cpSync(join(root, path), join(folder, path), { recursive: true, filter });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

/** The model of the pins. `types` take the place of the config's. */
export function pinnedModel(types) {
  const inputs = Object.fromEntries(INPUT_NAMES.map((name) => [name, readInput(name, root)]));
  inputs.config.facts.types = types ?? inputs.config.facts.types;
  return buildModel(inputs, schemaFiles());
}
