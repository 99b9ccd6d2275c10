import { parseJson } from "../../generated/json.js";
import { textAt } from "../../helpers/data/data.js";
import { type AnyInstrumentation, versionOf } from "./instrumentation.js";

export const LAST_APPLIED = "kubectl.kubernetes.io/last-applied-configuration";

/** The manifest that `kubectl apply` last recorded on an object, in the version in which it was written. */
export function lastApplied(object: unknown): AnyInstrumentation | undefined {
  const text = textAt(object, ["metadata", "annotations", LAST_APPLIED]);
  try {
    const manifest = text && parseJson(text);
    return versionOf(manifest) && (manifest as AnyInstrumentation);
  } catch {
    return undefined;
  }
}
