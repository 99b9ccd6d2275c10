/** What holds for a Kubernetes object of any kind. */

import { parseJson } from "../../generated/json.js";
import { compact, listAt, type Path, textAt } from "../../helpers/data/data.js";

/** `Deployment shop/cart`. */
export function titleOf(object: unknown): string {
  const name = ["namespace", "name"].flatMap((key) => textAt(object, ["metadata", key]) ?? []).join("/");
  return `${textAt(object, ["kind"]) ?? ""} ${name}`;
}

/** Where the objects of a document are: the items of a `List`, or else the document itself. */
export function objectPaths(document: unknown): Path[] {
  const isList = textAt(document, ["kind"])?.endsWith("List");
  return isList ? listAt(document, ["items"]).map((_item, index) => ["items", index]) : [[]];
}

/** A copy with some annotations set, or removed by `undefined`. Without changes it is the same object. */
export function withAnnotations<T extends { metadata?: { annotations?: Readonly<Record<string, string>> } }>(
  object: T,
  changes: Readonly<Record<string, string | undefined>> = {},
): T {
  if (Object.keys(changes).length === 0) return object;
  const annotations = compact({ ...object.metadata?.annotations, ...changes });
  return { ...object, metadata: { ...object.metadata, annotations } };
}

/** The data of an annotation that holds JSON. `undefined` if it is missing or damaged. */
export function jsonAnnotation(object: unknown, name: string): unknown {
  const text = textAt(object, ["metadata", "annotations", name]);
  try {
    return text === undefined ? undefined : parseJson(text);
  } catch {
    return undefined;
  }
}
