import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, isRecord } from "../../helpers/data/data.js";
import type { Lifecycle } from "../model/facts.js";

export function readLifecycle(node: Cursor): Lifecycle {
  const stability = node.get("stability").optional()?.string() ?? "development";
  const deprecated = node.get("deprecated");
  if (!deprecated.present) return { stability };
  // Older registries give a sentence in place of a reason.
  if (!isRecord(deprecated.value)) return { stability, deprecated: "uncategorized" };
  const renamedTo = deprecated.get("renamed_to").optional()?.string();
  return compact({ stability, deprecated: deprecated.get("reason").string(), renamedTo });
}
