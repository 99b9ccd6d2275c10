/** JSON Schemas for completion and checking in editors: one for manifests of either version, and one for bare configs. */
import { compact, listAt, mapValues, valueAt, withValueAt } from "../../helpers/data/data.js";
import { API_VERSIONS, rootTypeName } from "../model/api.js";
import type { JavaOptions } from "../model/java-options.js";
import { JAVA_OPTIONS } from "../model/java-options.js";
import type { Model } from "../model/model.js";
import { CONFIG_ROOT } from "../model/names.js";
import type { Shape } from "../model/shape.js";
import { isChoice } from "../model/walk.js";
import { exclusionRule } from "./crd/rules.js";
import { choiceNames, withEnumList } from "./describe.js";
import { type JsonSchema, lowerModel, lowerShape, pointTo } from "./json-schema.js";
import { banner, type OutputFile } from "./output.js";

const DRAFT = "http://json-schema.org/draft-07/schema#";

// biome-ignore lint/suspicious/noThenProperty: a JSON Schema keyword
const when = (condition: unknown, schema: JsonSchema): JsonSchema => ({ if: condition, then: schema });

/** yaml-language-server shows `errorMessage` for a wrong type, but not for `not`. */
const refuse = (condition: unknown, errorMessage: string): JsonSchema =>
  when(condition, { type: "null", errorMessage });

/** The same rules, in the forms that yaml-language-server can complete and explain. */
function forEditors(schema: JsonSchema, shape: Shape): JsonSchema {
  const text = shape.description ?? shape.meaning;
  const described = text ? { description: withEnumList(text, shape), ...schema } : schema;
  if (shape.type !== "object") return described;
  // With `maxProperties` it offers no key on a blank line, which it counts as one.
  const { maxProperties: _limit, not, ...rest } = described;
  if (isChoice(shape))
    return { ...rest, ...refuse({ type: "object", minProperties: 2 }, `set only one of ${choiceNames(shape)}`) };
  return shape.exclusive ? { ...rest, ...refuse(not, exclusionRule(shape.exclusive).message) } : described;
}

/** Completes and describes, but refuses nothing: the agent starts whatever its options hold. */
function suggesting(shape: Shape): JsonSchema {
  if (shape.type === "object") return { properties: mapValues(shape.properties, suggesting) };
  const values = shape.type === "array" ? { items: suggesting(shape.items) } : { anyOf: [lowerShape(shape, {}), {}] };
  return compact({ description: shape.meaning, ...values });
}

function withJavaOptions(definitions: Record<string, JsonSchema>, { at, shape }: JavaOptions): typeof definitions {
  if (!at) return definitions;
  const path = [at.type, "properties", at.key, "allOf"];
  const all = { ...definitions, [JAVA_OPTIONS]: suggesting(shape) };
  return withValueAt(all, path, [...listAt(all, path), pointTo(JAVA_OPTIONS)]) as typeof definitions;
}

function definitionsOf(model: Model): Record<string, JsonSchema> {
  const { config, api, settings } = model;
  const lowered = lowerModel(model, true);
  const definitions = withJavaOptions(
    mapValues({ ...config.types, ...api }, (shape, name) => forEditors(lowered[name] ?? {}, shape)),
    model.java,
  );
  const path = [CONFIG_ROOT, "properties", settings.versionProperty];
  const version = valueAt(definitions, path) as JsonSchema | undefined;
  if (!version) return definitions;
  const [major] = config.fileFormat.split(".");
  return withValueAt(definitions, path, {
    ...version,
    examples: [config.fileFormat],
    pattern: `^${major}\\.\\d+(?:[-.].+)?$`,
    errorMessage: `write a version ${major}.x in quotes, such as "${config.fileFormat}"; otel-crdgen migrate updates an older config`,
  }) as typeof definitions;
}

export function emitEditorSchemas(model: Model): OutputFile[] {
  const { operator, origins, api } = model;
  const { group, names } = operator;
  const definitions = definitionsOf(model);
  const manifest = {
    $schema: DRAFT,
    $comment: banner(origins.config, origins.operator),
    title: names.kind,
    type: "object",
    required: ["apiVersion", "kind"],
    properties: {
      apiVersion: { enum: API_VERSIONS.map((version) => `${group}/${version}`) },
      kind: { enum: [names.kind] },
    },
    allOf: API_VERSIONS.map((version) =>
      when(
        { properties: { apiVersion: { const: `${group}/${version}` } }, required: ["apiVersion"] },
        pointTo(rootTypeName(version)),
      ),
    ),
    definitions,
  };
  const bare = {
    $schema: DRAFT,
    $comment: banner(origins.config),
    title: "OpenTelemetry SDK configuration",
    allOf: [pointTo(CONFIG_ROOT)],
    definitions: Object.fromEntries(Object.entries(definitions).filter(([name]) => !Object.hasOwn(api, name))),
  };
  return Object.entries({ instrumentation: manifest, config: bare }).map(([name, schema]) => ({
    path: `generated/${name}.schema.json`,
    text: `${JSON.stringify(schema, null, 2)}\n`,
  }));
}
