/** What changes between two releases of one upstream input. */
import { existsSync } from "node:fs";
import { UsageError } from "../../text/errors.js";
import { findConfigSchema } from "../import/config.js";
import type { DownloadOptions } from "../import/download.js";
import { inlineJson } from "../import/fact-file.js";
import { importInput } from "../import/import-input.js";
import { openPath, openSource } from "../import/open-source.js";
import { findOperatorCrd } from "../import/operator.js";
import { type Facts, type Input, type InputName, REPOSITORIES, readInput } from "../import/pins.js";
import { findTelemetrySchema } from "../import/semconv.js";
import type { Source } from "../import/source.js";
import { openSchemaFile } from "../model/model.js";
import { readSettings } from "../model/settings.js";
import { packagePath } from "../package-path.js";
import { type Change, type DiffReport, impactOf, NOTHING_STORED } from "./change.js";
import { descriptionGaps } from "./description-gaps.js";
import { diffSchemas } from "./schema-diff.js";
import { diffRegistries } from "./semconv-diff.js";

export interface DiffOptions extends DownloadOptions {
  /** Which upstream the sources are. Default: told from their files, and `config` for versions to download. */
  input?: InputName;
}

const DIFFERS: { [N in InputName]: (before: Facts[N], after: Facts[N]) => Change[] } = {
  config: (before, after) => diffSchemas(before, after, readSettings(openSchemaFile("generator.yaml")).retained),
  semconv: diffRegistries,
  operator(before, after) {
    const schema = (facts: Facts["operator"]): Parameters<typeof diffSchemas>[0] => ({
      root: "v1alpha1",
      types: { v1alpha1: facts.schema },
    });
    const resource = (["group", "scope", "names", "subresources", "columns"] as const).flatMap((subject): Change[] => {
      const [old, now] = [inlineJson(before[subject]), inlineJson(after[subject])];
      const impact = impactOf(subject !== "columns", true);
      return old === now
        ? []
        : [
            {
              kind: "resource-changed",
              impact,
              subject,
              detail: `${old} became ${now}`,
              paths: [],
              stored: NOTHING_STORED,
            },
          ];
    });
    return [...resource, ...diffSchemas(schema(before), schema(after))];
  },
};

export function diffInputs<N extends InputName>(input: N, before: Input<N>, after: Input<N>): DiffReport {
  const changes = DIFFERS[input](before.facts, after.facts);
  const descriptions = input === "config" ? descriptionGaps(after.facts as Facts["config"]) : undefined;
  return { input, from: before.pin.tag, to: after.pin.tag, changes, ...(descriptions && { descriptions }) };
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
  return diffInputs(name, await load(oldSrc), await load(newSrc));
}

function recognise(source: Source): InputName {
  if (source.entry !== undefined) {
    const text = source.read(source.entry);
    if (text.includes("CustomResourceDefinition")) return "operator";
    return /^schema_url:/m.test(text) ? "semconv" : "config";
  }
  if (findConfigSchema(source)) return "config";
  if (findOperatorCrd(source)) return "operator";
  if (findTelemetrySchema(source)) return "semconv";
  throw new UsageError(
    `${source.label("")}: not a checkout of the configuration schema, the semantic conventions or the operator`,
  );
}
