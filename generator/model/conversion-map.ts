/** Reads `schemas/conversion.yaml` and proves that it accounts for every field of both versions. */

import type { Cursor } from "../../helpers/data/cursor.js";
import { API_VERSIONS, type ApiVersion, OBJECT_FIELDS, rootTypeName, withOpaqueConfig } from "./api.js";
import { expandBraces } from "./names.js";
import type { Shape, Types } from "./shape.js";
import { fingerprint, mapChildren, ref, resolve, shapeAt } from "./walk.js";

/** A dotted field path in each version. */
export type Pair = Record<ApiVersion, string>;

export interface KeptField {
  key: string;
  path: string;
  shape: Shape;
  /** False for a key that only the operator's own conversion writes. */
  written: boolean;
  /** The path, in both versions, of a field whose content displaces the saved value. */
  yieldsTo?: string;
}

export interface VersionMap {
  annotation: string;
  kept: KeptField[];
  /** The objects that are taken apart rather than moved whole, outermost first. */
  containers: string[];
  /** Two fields that exclude each other. */
  exclusive: string[];
}

export interface ConversionMap extends Record<ApiVersion, VersionMap> {
  moves: (Pair & { shape: Shape; onlyTrue: boolean })[];
  /** Containers that stand for each other. */
  blocks: Pair[];
}

export function isInside(path: string, container: string): boolean {
  return path.startsWith(`${container}.`);
}

export function readConversionMap(file: Cursor, apiTypes: Types): ConversionMap {
  file.only("moves", "same", "whenTrue", "blocks", ...API_VERSIONS);
  const types = withOpaqueConfig(apiTypes);
  const find = (version: ApiVersion, path: string, at: Cursor): Shape =>
    shapeAt(ref(rootTypeName(version)), path.split("."), types) ?? at.fail(`${version} has no field ${path}`);
  const inline = (shape: Shape): Shape => mapChildren(resolve(shape, types), inline);

  const moves: ConversionMap["moves"] = [];
  const move = (v1alpha1: string, v1beta1: string, at: Cursor, onlyTrue = false): void => {
    const shape = find("v1alpha1", v1alpha1, at);
    if (fingerprint(inline(shape)) !== fingerprint(inline(find("v1beta1", v1beta1, at)))) {
      at.fail(`v1alpha1 ${v1alpha1} and v1beta1 ${v1beta1} have different shapes`);
    }
    if (moves.some((other) => other.v1alpha1 === v1alpha1 || other.v1beta1 === v1beta1)) at.fail("mapped twice");
    if (onlyTrue && shape.type !== "boolean") at.fail(`${v1alpha1} is not a boolean`);
    moves.push({ v1alpha1, v1beta1, shape, onlyTrue });
  };
  for (const [from, to] of file.get("moves").entries()) move(from, to.string(), to);
  for (const [from, to] of file.get("whenTrue").entries()) move(from, to.string(), to, true);
  for (const item of file.get("same").items()) for (const path of expandBraces(item.string())) move(path, path, item);

  const readVersion = (version: ApiVersion): VersionMap => {
    const section = file.get(version).only("annotation", "kept", "yieldsTo", "alsoRead");
    const fields = (name: string): KeptField[] =>
      section
        .get(name)
        .entries()
        .map(([key, path]) => {
          if (!/^[a-z]\w*$/.test(key) || ["empty", "replaced", "conflicting"].includes(key))
            path.fail("this cannot be a key");
          const field = {
            key,
            path: path.string(),
            shape: find(version, path.string(), path),
            written: name === "kept",
          };
          const rival = section.get("yieldsTo").get(field.path.slice(field.path.lastIndexOf(".") + 1));
          if (!rival.present) return field;
          const yieldsTo = field.path.replace(/[^.]*$/, rival.string());
          for (const each of API_VERSIONS) find(each, yieldsTo, rival);
          return { ...field, yieldsTo };
        });
    const covered = [...moves.filter((m) => !m.onlyTrue).map((m) => m[version]), ...fields("kept").map((k) => k.path)];
    const layout = checkCoverage(ref(rootTypeName(version)), covered, types, (path) =>
      section.fail(`the field ${path} is neither mapped nor kept in the annotation`),
    );
    return {
      annotation: section.get("annotation").string(),
      kept: [...fields("kept"), ...fields("alsoRead")],
      ...layout,
    };
  };
  const [v1alpha1, v1beta1] = [readVersion("v1alpha1"), readVersion("v1beta1")];

  const blocks = [
    ...v1alpha1.containers
      .filter((path) => v1beta1.containers.includes(path))
      .map((path) => ({ v1alpha1: path, v1beta1: path })),
    ...file
      .get("blocks")
      .entries()
      .map(([from, to]) => {
        if (!v1alpha1.containers.includes(from)) to.fail(`${from} is not a block of v1alpha1`);
        return { v1alpha1: from, v1beta1: to.oneOf(...v1beta1.containers) };
      }),
  ];
  return { moves, blocks, v1alpha1, v1beta1 };
}

/** Walks a version down to the `covered` fields, and calls `missing` for any other field. */
function checkCoverage(
  root: Shape,
  covered: string[],
  types: Types,
  missing: (path: string) => never,
): Pick<VersionMap, "containers" | "exclusive"> {
  const containers: string[] = [];
  const exclusive: string[] = [];
  const visit = (shape: Shape, prefix: string): void => {
    const object = resolve(shape, types);
    if (object.type !== "object") return;
    exclusive.push(...(object.exclusive ?? []).map((name) => prefix + name));
    for (const [name, property] of Object.entries(object.properties)) {
      const path = prefix + name;
      if (covered.includes(path) || OBJECT_FIELDS.includes(path)) continue;
      if (!covered.some((field) => isInside(field, path))) missing(path);
      containers.push(path);
      visit(property, `${path}.`);
    }
  };
  visit(root, "");
  return { containers, exclusive };
}
