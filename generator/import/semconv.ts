/** Reads a release of the semantic conventions: its registry and its telemetry schema. */

import { posix } from "node:path";
import { compact } from "../../helpers/data/data.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { parseTelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { compareVersions, parseVersion } from "../../helpers/versions/version.js";
import type { Registry, SemconvFacts } from "../model/facts.js";
import { importRegistry } from "./registry.js";
import type { Source } from "./source.js";

/** The newest telemetry schema of a checkout. Each one repeats all older versions. */
export function findTelemetrySchema(source: Source): string | undefined {
  const versions = source.list("schemas").map((path) => posix.basename(path));
  const newest = versions
    .filter((name) => parseVersion(name))
    .sort(compareVersions)
    .at(-1);
  return source.entry ?? (newest && `schemas/${newest}`);
}

/** One file can only be a telemetry schema, so `pinned` then supplies the registry. */
export function importSemconv(source: Source, pinned: () => Registry): SemconvFacts {
  const path = findTelemetrySchema(source);
  if (path === undefined) throw new UsageError(`${source.label("")}: found no telemetry schema in schemas/`);
  const schema = parseTelemetrySchema(source.read(path), source.label(path));
  const files = source.list("model").filter((file) => /\.ya?ml$/.test(file) && !/manifest\.ya?ml$/.test(file));
  if (files.length === 0 && source.entry === undefined) {
    throw new UsageError(`${source.label("")}: found no registry in model/`);
  }
  const { attributes, metrics, entities, members, signals } =
    files.length > 0 ? importRegistry(source, files) : pinned();
  return compact({ attributes, metrics, entities, members, signals, ...schema });
}
