/** Reads the structural schemas of a CRD. */

import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, isRecord } from "../../helpers/data/data.js";
import { readPattern, readShape } from "./read-shape.js";
import { allowOnly, type Dialect, readAnnotations } from "./schema-dialect.js";
import type { Shape } from "./shape.js";

const OPEN_API: Dialect = {
  ignored: ["nullable", "x-kubernetes-preserve-unknown-fields"],
  carried: ["format", "x-kubernetes-list-type", "x-kubernetes-list-map-keys", "x-kubernetes-map-type"],
  child: readOpenApi,
};

/** Reads a structural schema. There, an object drops the keys that it does not name unless it says otherwise. */
export function readOpenApi(node: Cursor): Shape {
  if (!isRecord(node.value)) return node.fail("expected a schema");
  const nullable = node.get("nullable").value === true || undefined;
  if (node.get("x-kubernetes-int-or-string").value === true) {
    allowOnly(node, OPEN_API, ["x-kubernetes-int-or-string", "anyOf", "pattern"]);
    const pattern = readPattern(node.get("pattern"));
    return compact({
      type: "intOrString",
      nullable,
      pattern,
      ...readAnnotations(node, OPEN_API),
      description: undefined,
    });
  }
  const shape = { ...readShape(node, OPEN_API), nullable, description: undefined };
  const open = node.get("additionalProperties").present || node.get("x-kubernetes-preserve-unknown-fields").value;
  return compact(shape.type === "object" && !open ? { ...shape, additional: undefined } : shape);
}
