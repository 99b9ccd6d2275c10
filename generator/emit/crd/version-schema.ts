/** The schema of one served version of the CRD. */
import { compact } from "../../../text/data.js";
import { type ApiVersion, OBJECT_FIELDS, rootTypeName } from "../../model/api.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { Shape } from "../../model/shape.js";
import { ref, resolve } from "../../model/walk.js";
import { members, type OpenApi, typeAndBounds } from "./openapi.js";
import { exclusionRule } from "./rules.js";

export function versionSchema({ api, settings }: Model, version: ApiVersion, config: OpenApi): OpenApi {
  const lower = (use: Shape): OpenApi => {
    if (use.type === "ref" && use.name === CONFIG_ROOT) {
      return { description: `${use.description} See ${settings.referenceUrl}`, ...config };
    }
    const shape = resolve(use, api);
    return compact({
      description: use.description ?? shape.description,
      ...typeAndBounds(shape),
      nullable: shape.nullable,
      default: shape.default,
      ...shape.kubernetes,
      "x-kubernetes-validations":
        shape.type === "object" && shape.exclusive ? [exclusionRule(shape.exclusive)] : undefined,
      ...(shape.type === "array" && { items: lower(shape.items) }),
      ...(shape.type === "object" && members(shape, lower)),
    });
  };
  const { required, ...root } = lower(ref(rootTypeName(version)));
  const own = (required as string[]).filter((name) => !OBJECT_FIELDS.includes(name));
  const identity = { apiVersion: { type: "string" }, kind: { type: "string" }, metadata: { type: "object" } };
  return { ...root, ...(own.length > 0 && { required: own }), properties: { ...root.properties, ...identity } };
}
