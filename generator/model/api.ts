/** Both Instrumentation versions: v1alpha1 as released, v1beta1 from `schemas/v1beta1.yaml`. */
import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, own, type Path } from "../../helpers/data/data.js";
import type { OperatorFacts } from "./facts.js";
import { CONFIG_ROOT, pascalCase } from "./names.js";
import { METADATA_TYPES } from "./object-meta.js";
import { readOpenApi } from "./read-openapi.js";
import type { Property, Shape, Types } from "./shape.js";
import { fingerprint, mapChildren, parseFieldPath, ref, shapeAt, shortestPaths } from "./walk.js";

export const API_VERSIONS = ["v1alpha1", "v1beta1"] as const;

export type ApiVersion = (typeof API_VERSIONS)[number];

/** The fields that every Kubernetes object has. The API server owns their schema. */
export const OBJECT_FIELDS = ["apiVersion", "kind", "metadata"];

export function rootTypeName(version: ApiVersion): string {
  return `${pascalCase(version)}Instrumentation`;
}

/** The types, with the configuration as one value that is not looked into. */
export const withOpaqueConfig = (api: Types): Types => ({ ...api, [CONFIG_ROOT]: { type: "any" } });

/** The shortest path to each type of v1beta1, which is where its fields are described. */
export const homesInV1beta1 = (api: Types): Map<string, Path> =>
  shortestPaths(rootTypeName("v1beta1"), withOpaqueConfig(api));

/** Gives the fields of an object, or of a list's entries, their descriptions. */
function withDescriptions(shape: Shape, texts: Cursor): Shape {
  if (shape.type === "array") return { ...shape, items: withDescriptions(shape.items, texts) };
  texts.only(...Object.keys(shape.type === "object" ? shape.properties : {}));
  return mapChildren(shape, (child, key = "") => ({ ...child, description: texts.get(key).optional()?.string() }));
}

/** The named types of both versions. `CONFIG_ROOT` is referred to but not among them. */
export function buildApiTypes({ schema: v1alpha1, group, names }: OperatorFacts, definition: Cursor): Types {
  const released = (path: Cursor): Shape =>
    shapeAt(v1alpha1, parseFieldPath(path.string()), {}) ?? path.fail(`v1alpha1 has no field ${path.string()}`);
  const readField = (field: Cursor): Shape => {
    const description = field.get("description").string();
    if (field.get("config").present) return { ...ref(CONFIG_ROOT), description };
    const source = ["schema", "like"].find((key) => field.get(key).present);
    if (source) {
      const given = field.only("description", source, "describe").get(source);
      return {
        ...withDescriptions(source === "like" ? released(given) : readOpenApi(given), field.get("describe")),
        description,
      };
    }
    field.only("description", "fields", "exclusive", ...(field === definition ? ["core"] : []));
    const properties = field.get("fields").map(readField);
    const exclusive = field
      .get("exclusive")
      .optional()
      ?.items()
      .map((name) => name.oneOf(...Object.keys(properties)));
    if (exclusive && exclusive.length !== 2) field.get("exclusive").fail("expected two fields");
    return compact({ type: "object", properties, exclusive, description });
  };

  const coreNames = new Map(
    definition
      .get("core")
      .entries()
      .map(([name, path]) => [fingerprint(released(path)), name]),
  );
  const types: Types = {};
  /** Moves every object with properties, and every core shape, into `types`. */
  const hoist = (shape: Shape, name: string, prefix: string): Shape => {
    const core = coreNames.get(fingerprint(shape));
    if (core && own(types, core)) return compact({ ...ref(core), description: shape.description });
    const inner = mapChildren(shape, (child, key) => {
      const [base, suffix] = [core ?? prefix, key === undefined ? "" : pascalCase(key)];
      return hoist(child, base + suffix, base + suffix);
    });
    if (!core && (shape.type !== "object" || Object.keys(shape.properties).length === 0)) return inner;
    types[core ?? name] = compact({ ...inner, required: undefined, description: core ? undefined : shape.description });
    return compact({ ...ref(core ?? name), description: shape.description });
  };

  const roots = { v1alpha1, v1beta1: readField(definition) };
  for (const version of API_VERSIONS) {
    const name = rootTypeName(version);
    const root = mapChildren(roots[version], (child, key = "") =>
      hoist(child, name + pascalCase(key), pascalCase(version)),
    );
    if (root.type !== "object") return definition.fail(`${version} is not an object`);
    const identity: Record<string, Property> = {
      apiVersion: { type: "string", enum: [`${group}/${version}`], required: true },
      kind: { type: "string", enum: [names.kind], required: true },
      metadata: ref("ObjectMeta"),
    };
    types[name] = { ...root, properties: { ...identity, ...root.properties, ...identity } };
  }
  return { ...types, ...METADATA_TYPES };
}
