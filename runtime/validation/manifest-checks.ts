/** Checks that apply to a manifest that has yet to reach a cluster, and not to an object that is in one. */
import { isRecord, textAt, valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import type { ApiVersion } from "../objects/instrumentation.js";
import { isChoice, rootField, walkFields } from "../sdk-config/fields.js";

/** A null for one of these is how an apply removes that mode. */
const MODES: readonly unknown[] = ["envConfig", "declarativeConfig"];

export function checkManifest(manifest: unknown, version: ApiVersion, report: Report): void {
  if (
    !textAt(manifest, ["metadata", "name"]) &&
    !textAt(manifest, ["metadata", "generateName"]) &&
    isRecord(valueAt(manifest, ["metadata"]) ?? {})
  )
    report("missing-name", ["metadata", "name"], "an object needs a name");
  if (!holdsNull(valueAt(manifest, ["spec"]))) return;
  const root = rootField(manifest, version === "v1beta1" ? "V1beta1Instrumentation" : "V1alpha1Instrumentation");
  walkFields(root, ({ value, path, parent, shape, declared }) => {
    if (path.length > 0 && path[0] !== "spec") return false;
    const key = path.at(-1);
    if (value !== null || typeof key !== "string" || (path.length === 2 && MODES.includes(key))) return true;
    const isComponent = (parent && isChoice(parent.shape)) || (shape.type === "object" && shape.nullable);
    const remedy = isComponent
      ? `write ${key}: {}`
      : declared.required
        ? "give it a value, or apply server-side"
        : "give it a value or remove it";
    report("null-dropped", path, `kubectl apply, kustomize and Helm can drop this null; ${remedy}`);
    return true;
  });
}

/** Most manifests have none, and looking for one is far cheaper than walking with the shapes. */
function holdsNull(value: unknown): boolean {
  return typeof value === "object" && (value === null || Object.values(value).some(holdsNull));
}
