import { formatPointer, isRecord, mapValues } from "../../../helpers/data/data.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { Json } from "../../model/shape.js";
import { ANY_KEY, ref, shortestPaths, stablePaths } from "../../model/walk.js";
import { OTHER_KEY, Sampler } from "./samples.js";
import { variations } from "./variations.js";

export interface ConfigCase {
  name: string;
  valid: boolean;
  /** A JSON pointer to the value of the probed type. */
  at: string;
  /** A whole configuration. */
  config: Json;
}

/** Every variation of every type, each inside the smallest whole configuration that reaches the type. */
export function configCases({ config, settings }: Model): ConfigCase[] {
  const { types, fileFormat } = config;
  const sampler = new Sampler(
    mapValues(types, (shape, name) => (settings.nonEmpty.includes(name) ? { ...shape, minProperties: 1 } : shape)),
    settings.samples,
  );
  const paths = new Map([...shortestPaths(CONFIG_ROOT, types), ...stablePaths(CONFIG_ROOT, types)]);
  const version = settings.versionProperty;
  // SDKs read the version before they validate, so wherever it is made up it must be the real one.
  const versioned = (value: Json): Json =>
    isRecord(value) && typeof value[version] === "string"
      ? { ...value, [version]: value[version].replace("text", fileFormat) }
      : value;

  return Object.entries(types).flatMap(([type, shape]) => {
    const path = paths.get(type);
    if (!path) return [];
    // What one option of a union refuses, another may take.
    const isInUnion = sampler.isInUnion(ref(CONFIG_ROOT), path);
    const embed = sampler.embedder(ref(CONFIG_ROOT), path);
    const probes = variations(shape, sampler)
      .filter(({ valid }) => valid || !isInUnion)
      .filter(
        ({ field, probe }) => !(path.length === 0 && field === version && probe !== "type" && probe !== "required"),
      );
    return probes.map(({ field, probe, valid, value }) => ({
      name: `${type}${field === undefined ? "" : `.${field}`}: ${probe}`,
      valid,
      at: formatPointer(path.map((step) => (step === ANY_KEY ? OTHER_KEY : step))),
      config: versioned(embed(value)),
    }));
  });
}
