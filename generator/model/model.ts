/** Joins the imported facts and the files written in `schemas/` into what every emitter reads. */

import { mapValues, own } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import { packageVersion } from "../../helpers/files/package-path.js";
import { buildApiTypes } from "./api.js";
import { type ConversionMap, readConversionMap } from "./conversion-map.js";
import { type Descriptions, readDescriptions, withKubernetesMeanings, withMeanings } from "./descriptions.js";
import type { EarlierFormat, History } from "./earlier.js";
import { withLaterNames } from "./earlier.js";
import { type Extension, withExtensions } from "./extensions.js";
import type { Facts, FormatFacts, InputName, Inputs, MeasuredAgent } from "./facts.js";
import type { JavaOptions } from "./java-options.js";
import { JAVA_OPTIONS, javaOptions } from "./java-options.js";
import { merged, replaced, type SchemaFiles } from "./layers.js";
import { type Migration, readMigrations } from "./migrations.js";
import { CONFIG_ROOT } from "./names.js";
import { readSettings, type Settings } from "./settings.js";
import type { Shape, Types } from "./shape.js";
import { mapChildren, shortestPaths, stablePaths } from "./walk.js";

export interface ConfigModel extends Omit<Facts["config"], "root"> {
  /** Upstream's name for the type that is `CONFIG_ROOT` in `types`. */
  upstreamRoot: string;
  /** The types that only experimental properties lead to. */
  experimental: ReadonlySet<string>;
}

export interface Model {
  config: ConfigModel;
  /** The types of both Instrumentation versions. */
  api: Types;
  operator: Facts["operator"];
  semconv: Facts["semconv"];
  conversion: ConversionMap;
  migrations: Migration[];
  history: History;
  java: JavaOptions;
  agents: readonly MeasuredAgent[];
  settings: Settings;
  /** Each input's repository and tag, for the banner of a generated file. */
  origins: Record<InputName, string>;
  /** The generator's own release. */
  version: string;
}

/** Names that the generated modules declare or rely on. */
const RESERVED = [
  JAVA_OPTIONS,
  "Choices",
  "EnvReference",
  "ExactlyOne",
  "PluginComponent",
  "Record",
  "Pick",
  "Required",
  "Exclude",
];

export interface ModelParts {
  extensions?: readonly Extension[];
  /** Upstream's prose takes the place of our descriptions. */
  keepProse?: boolean;
  /** Oldest first. What follows from comparing them is left to `diff/succession.ts`. */
  earlier?: readonly FormatFacts[];
  agents?: readonly MeasuredAgent[];
}

export function buildModel(
  { config, semconv, operator, "java-agent": java }: Inputs,
  files: SchemaFiles,
  { extensions = [], keepProse = false, earlier = [], agents = [] }: ModelParts = {},
): Model {
  const settings = readSettings(files);
  const descriptions = readDescriptions(files);
  const api = withKubernetesMeanings(buildApiTypes(operator.facts, replaced(files, "v1beta1.yaml")), descriptions);
  const origin = ({ pin }: Inputs[InputName]): string =>
    `${pin.repository.replace(/.*\//, "")} ${pin.tag}${pin.commit ? ` (${pin.commit.slice(0, 12)})` : ""}`;
  const isReserved = (name: string): boolean => own(api, name) !== undefined || RESERVED.includes(name);
  const clash = Object.keys(config.facts.types).find(
    (name) => isReserved(name) || (name === CONFIG_ROOT && name !== config.facts.root),
  );
  if (clash) throw new InputError(origin(config), `/$defs/${clash}`, "the generated code already uses this type name");
  const extend = (types: Types, added = extensions): Types =>
    withExtensions(types, added, descriptions, (name) => isReserved(name) || name === config.facts.root);
  let later = config.facts.types;
  const formats = earlier.toReversed().map((facts): EarlierFormat => {
    later = withLaterNames(facts.types, later, facts.fileFormat === config.facts.fileFormat);
    const { types } = buildConfigModel({ ...facts, types: later, support: {} }, false, descriptions, (builtIn) =>
      // A vendor's component may have been built in then, or its place closed.
      extend(
        builtIn,
        extensions.filter((one) => succeeds(() => extend(builtIn, [one]))),
      ),
    );
    const used = [...shortestPaths(CONFIG_ROOT, types).keys()].sort();
    return {
      fileFormat: facts.fileFormat,
      types: Object.fromEntries(used.map((name) => [name, types[name] as Shape])),
    };
  });
  return {
    config: buildConfigModel(config.facts, keepProse, descriptions, extend),
    history: { formats: formats.reverse(), former: new Map(), derived: [] },
    api,
    operator: operator.facts,
    semconv: semconv.facts,
    conversion: readConversionMap(replaced(files, "conversion.yaml"), api),
    migrations: readMigrations(merged(files, "migrations.yaml")),
    settings,
    java: javaOptions(java.facts, settings.javaOptionsAt, config.facts.types),
    agents,
    origins: {
      config: origin(config),
      semconv: origin(semconv),
      operator: origin(operator),
      "java-agent": origin(java),
    },
    version: packageVersion(),
  };
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function buildConfigModel(
  { root, types: imported, ...rest }: Facts["config"],
  keepProse: boolean,
  descriptions: Descriptions,
  extend = (types: Types): Types => types,
): ConfigModel {
  const rename = (name: string): string => (name === root ? CONFIG_ROOT : name);
  const normalise = (shape: Shape): Shape => ({
    ...mapChildren(shape, normalise),
    ...(shape.type === "ref" && { name: rename(shape.name) }),
    description: keepProse ? shape.description : undefined,
    valueMeanings: undefined,
  });
  const entries = Object.entries(mapValues(imported, normalise));
  const types = extend(
    withMeanings(Object.fromEntries(entries.map(([name, shape]) => [rename(name), shape])), descriptions),
  );
  const stable = stablePaths(CONFIG_ROOT, types);
  return {
    ...rest,
    types,
    upstreamRoot: root,
    experimental: new Set(Object.keys(types).filter((name) => !stable.has(name))),
  };
}
