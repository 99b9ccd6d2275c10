import { API_VERSIONS, rootTypeName } from "../model/api.js";
import type { Model } from "../model/model.js";
import { lowerModel, pointTo } from "./json-schema.js";
import { banner, type OutputFile } from "./output.js";

/** A JSON Schema for manifests of either version, for completion and checking in editors. */
export function emitEditorSchema(model: Model): OutputFile[] {
  const { group, names } = model.operator;
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    $comment: banner(model.origins.config, model.origins.operator),
    title: names.kind,
    type: "object",
    required: ["apiVersion", "kind"],
    properties: {
      apiVersion: { enum: API_VERSIONS.map((version) => `${group}/${version}`) },
      kind: { enum: [names.kind] },
    },
    allOf: API_VERSIONS.map((version) => ({
      if: { properties: { apiVersion: { const: `${group}/${version}` } }, required: ["apiVersion"] },
      // biome-ignore lint/suspicious/noThenProperty: a JSON Schema keyword
      then: pointTo(rootTypeName(version)),
    })),
    definitions: lowerModel(model, true),
  };
  return [{ path: "generated/instrumentation.schema.json", text: `${JSON.stringify(schema, null, 2)}\n` }];
}
