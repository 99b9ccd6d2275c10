import { jsonAnnotation } from "./any-object.js";
import { type AnyInstrumentation, versionOf } from "./instrumentation.js";

export const LAST_APPLIED = "kubectl.kubernetes.io/last-applied-configuration";

/** The manifest that `kubectl apply` last recorded on an object, in the version in which it was written. */
export function lastApplied(object: unknown): AnyInstrumentation | undefined {
  const manifest = jsonAnnotation(object, LAST_APPLIED);
  return versionOf(manifest) && (manifest as AnyInstrumentation);
}
