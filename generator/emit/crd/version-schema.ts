/** The schema of one served version of the CRD. */

import { isDeepStrictEqual } from "node:util";
import { compact, type Path } from "../../../helpers/data/data.js";
import { type ApiVersion, homesInV1beta1, OBJECT_FIELDS, rootTypeName } from "../../model/api.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { Shape } from "../../model/shape.js";
import { ANY_KEY, ref, resolve } from "../../model/walk.js";
import { members, type OpenApi, typeAndBounds } from "./openapi.js";
import { exclusionRule } from "./rules.js";

export function versionSchema({ api, settings }: Model, version: ApiVersion, config: OpenApi): OpenApi {
  // A Kubernetes type is used up to 16 times, so its fields are described only on the shortest path to it.
  const homes = version === "v1beta1" ? homesInV1beta1(api) : new Map<string, Path>();
  // Everywhere else a field is the same, so it is lowered once.
  const away = new Map<Shape, OpenApi>();
  const lowerOnce = (use: Shape, path: Path): OpenApi => {
    if (!away.has(use)) away.set(use, lower(use, path));
    return away.get(use) as OpenApi;
  };
  const lower = (use: Shape, path: Path = [], isAtHome = false): OpenApi => {
    if (use.type === "ref" && use.name === CONFIG_ROOT) {
      return { description: `${use.description} See ${settings.referenceUrl}`, ...config };
    }
    const shape = resolve(use, api);
    const isHome = use.type === "ref" && isDeepStrictEqual(homes.get(use.name), path);
    return compact({
      description: use.description ?? (isAtHome ? use.meaning : undefined) ?? shape.description,
      ...typeAndBounds(shape),
      nullable: shape.nullable,
      default: shape.default,
      ...shape.kubernetes,
      "x-kubernetes-validations":
        shape.type === "object" && shape.exclusive ? [exclusionRule(shape.exclusive)] : undefined,
      ...(shape.type === "array" && { items: lower(shape.items, [...path, 0]) }),
      ...(shape.type === "object" &&
        members(shape, (child, name = ANY_KEY) =>
          use.type === "ref" && !isHome ? lowerOnce(child, [...path, name]) : lower(child, [...path, name], isHome),
        )),
    });
  };
  const { required, ...root } = lower(ref(rootTypeName(version)));
  const own = (required as string[]).filter((name) => !OBJECT_FIELDS.includes(name));
  const identity = { apiVersion: { type: "string" }, kind: { type: "string" }, metadata: { type: "object" } };
  return { ...root, ...(own.length > 0 && { required: own }), properties: { ...root.properties, ...identity } };
}
