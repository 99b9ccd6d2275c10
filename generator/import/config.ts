/** Reads the SDK configuration schema, bundled or in several files. */

import { mapValues, sortKeys } from "../../helpers/data/data.js";
import { UsageError } from "../../helpers/errors/errors.js";
import type { ConfigFacts } from "../model/facts.js";
import { withStatedDefaults } from "./config-defaults.js";
import { readLanguageSupport } from "./language-support.js";
import { SchemaReader } from "./schema-reader.js";
import type { Source } from "./source.js";

const ROOT_FILES = ["opentelemetry_configuration.json", "schema/opentelemetry_configuration.json"];

export function findConfigSchema(source: Source): string | undefined {
  return source.entry ?? ROOT_FILES.find((path) => source.has(path));
}

export function importConfig(source: Source): ConfigFacts {
  const file = findConfigSchema(source);
  if (file === undefined) throw new UsageError(`${source.label("")}: found neither ${ROOT_FILES.join(" nor ")}`);
  const reader = new SchemaReader(source);
  const root = reader.readAll(file);
  const types = mapValues(sortKeys(reader.types), (shape) => withStatedDefaults(shape, reader.types));
  return { root, types, support: readLanguageSupport(source) };
}
