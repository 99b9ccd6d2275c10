/** What the readers of a JSON Schema and of a CRD's OpenAPI schema share. A keyword that they do not know is an error. */
import type { Cursor } from "../../helpers/data/cursor.js";
import { compact } from "../../helpers/data/data.js";
import type { Json, Shape } from "./shape.js";

export interface Dialect {
  /** Keywords that the caller has read itself or that say nothing about values. */
  ignored: readonly string[];
  /** `x-*` keywords are other tools' notes. In a CRD they are not: Kubernetes gives them a meaning. */
  ignoresExtensions?: boolean;
  /** Keywords that are carried over to the CRD as they are. */
  carried: readonly string[];
  /** Reads a nested node. The caller follows references and names types, then calls `readShape`. */
  child(node: Cursor, key?: string): Shape;
}

export const ANNOTATIONS = [
  "title",
  "description",
  "default",
  "deprecated",
  "examples",
  "$comment",
  "readOnly",
  "writeOnly",
];

/** Refuses every keyword of a node but the given ones, the annotations and the dialect's own. */
export function allowOnly(node: Cursor, dialect: Dialect, keywords: readonly string[]): void {
  const known = [...keywords, ...ANNOTATIONS, ...dialect.ignored, ...dialect.carried];
  for (const [keyword, value] of node.entries()) {
    if (dialect.ignoresExtensions && keyword.startsWith("x-")) continue;
    if (!known.includes(keyword)) value.fail(`the generator does not understand the keyword "${keyword}" here`);
    if (!value.present && keyword !== "default" && keyword !== "const") value.fail("expected a value, not null");
  }
}

/** What a node says about itself, whatever its type. */
export function readAnnotations(node: Cursor, dialect: Dialect): Omit<Shape, "type"> {
  const carried = node.entries().filter(([keyword]) => dialect.carried.includes(keyword));
  return compact({
    default: node.get("default").value as Json | undefined,
    deprecated: node.get("deprecated").optional()?.boolean() || undefined,
    description: node.get("description").optional()?.string().trim(),
    kubernetes:
      carried.length > 0
        ? Object.fromEntries(carried.map(([keyword, { value }]) => [keyword, value as Json]))
        : undefined,
  });
}
