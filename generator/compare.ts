/** Opens two releases of one upstream input, and reports what changes between them. */

import { existsSync } from "node:fs";
import { UsageError } from "../helpers/errors/errors.js";
import { packagePath } from "../helpers/files/package-path.js";
import type { DiffReport } from "./diff/change.js";
import { diffInputs } from "./diff/diff.js";
import { findConfigSchema } from "./import/config.js";
import type { DownloadOptions } from "./import/download.js";
import { importInput } from "./import/import-input.js";
import { findJavaOptions } from "./import/java-agent.js";
import { openPath, openSource } from "./import/open-source.js";
import { findOperatorCrd } from "./import/operator.js";
import { readInput } from "./import/pins.js";
import { findTelemetrySchema } from "./import/semconv.js";
import type { Source } from "./import/source.js";
import { schemaFiles } from "./inputs/schema-files.js";
import { type Input, type InputName, REPOSITORIES } from "./model/facts.js";

export interface DiffOptions extends DownloadOptions {
  /** Which upstream the sources are. Default: told from their files, and `config` for versions to download. */
  input?: InputName;
}

/** Compares two sources, each a checkout, a file or a version to download. */
export async function diff(oldSrc: string, newSrc: string, options: DiffOptions = {}): Promise<DiffReport> {
  const local = [oldSrc, newSrc].filter((src) => existsSync(src));
  const [first, second] = local.map((src) => options.input ?? recognise(openPath(src)));
  if (second && first !== second)
    throw new UsageError(`${oldSrc} is the ${first} input, but ${newSrc} is the ${second} input`);
  const name = first ?? options.input ?? "config";
  const load = async (src: string): Promise<Input<InputName>> =>
    importInput(name, await openSource(src, REPOSITORIES[name], options), () => readInput(name, packagePath()).facts);
  return diffInputs(name, await load(oldSrc), await load(newSrc), schemaFiles());
}

function recognise(source: Source): InputName {
  if (source.entry !== undefined) {
    const text = source.read(source.entry);
    if (text.includes("CustomResourceDefinition")) return "operator";
    if (text.includes("declarative_name:")) return "java-agent";
    return /^schema_url:/m.test(text) ? "semconv" : "config";
  }
  if (findConfigSchema(source)) return "config";
  if (findOperatorCrd(source)) return "operator";
  if (findTelemetrySchema(source)) return "semconv";
  if (findJavaOptions(source)) return "java-agent";
  throw new UsageError(
    `${source.label("")}: not a checkout of the configuration schema, the semantic conventions, the operator or the Java agent`,
  );
}
