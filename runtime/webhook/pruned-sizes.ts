/** Puts back what server-side apply drops by mistake when a manifest moves to v1beta1. */
import { v1alpha1Annotation } from "../../generated/conversion.js";
import { listAt, textAt, valueAt } from "../../helpers/data/data.js";
import { type AnyInstrumentation, convert, LANGUAGES } from "../objects/instrumentation.js";

/** The fields of each manager that applies in a version. */
function appliers(object: AnyInstrumentation, version: string): Map<string | undefined, unknown> {
  const entries = listAt(object, ["metadata", "managedFields"]).filter(
    (entry) => textAt(entry, ["operation"]) === "Apply" && textAt(entry, ["apiVersion"])?.endsWith(`/${version}`),
  );
  return new Map(entries.map((entry) => [textAt(entry, ["manager"]), valueAt(entry, ["fieldsV1"])]));
}

/**
 * A language that had only a `volumeLimitSize` converts to an empty block and the annotation. The API server prunes that
 * block when its manager changes version, and the saved size goes with it, although the manifest still has both.
 */
export function withPrunedSizes(object: AnyInstrumentation, oldObject: AnyInstrumentation): AnyInstrumentation {
  const former = appliers(oldObject, "v1alpha1");
  const [, fields] = [...appliers(object, "v1beta1")].find(([manager]) => former.has(manager)) ?? [];
  if (!valueAt(fields, ["f:metadata", "f:annotations", `f:${v1alpha1Annotation.name}`])) return object;
  const [before, now] = [convert(oldObject, "v1alpha1"), convert(object, "v1alpha1")];
  const restored = LANGUAGES.flatMap((language) => {
    const volumeLimitSize = before.spec?.[language]?.volumeLimitSize;
    const applied = valueAt(fields, ["f:spec", `f:${language}`]);
    const wasPruned =
      applied && Object.keys(applied).length === 0 && now.spec?.[language]?.volumeLimitSize === undefined;
    return wasPruned && volumeLimitSize !== undefined ? [[language, { ...now.spec?.[language], volumeLimitSize }]] : [];
  });
  return restored.length > 0
    ? convert({ ...now, spec: { ...now.spec, ...Object.fromEntries(restored) } }, "v1beta1")
    : object;
}
