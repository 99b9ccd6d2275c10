import { readAnnotation } from "../../generated/annotations.js";
import { v1alpha1Annotation, v1beta1Annotation } from "../../generated/conversion.js";
import type { ObjectMeta, V1alpha1Fields, V1beta1Fields } from "../../generated/instrumentation.js";
import type { Path } from "../../helpers/data/data.js";
import { valueAt } from "../../helpers/data/data.js";
import type { AnyInstrumentation, ApiVersion } from "./instrumentation.js";

/** The fields that a conversion to `version` puts into an annotation. */
export function keptFields(version: ApiVersion): Path[] {
  const { paths, alsoRead } = version === "v1beta1" ? v1alpha1Annotation : v1beta1Annotation;
  return Object.entries(paths).flatMap(([key, path]) => (alsoRead?.includes(key) ? [] : [path.split(".")]));
}

/** The conversion annotations that are present. `saved` is missing if one is damaged. */
export function conversionAnnotations(
  metadata: ObjectMeta | undefined,
): { name: string; saved?: V1alpha1Fields | V1beta1Fields }[] {
  const both = [
    { name: v1alpha1Annotation.name, saved: readAnnotation(metadata, v1alpha1Annotation) },
    { name: v1beta1Annotation.name, saved: readAnnotation(metadata, v1beta1Annotation) },
  ];
  return both.filter(({ name }) => valueAt(metadata, ["annotations", name]) !== undefined);
}

/** An object without its conversion annotations, and in words what they held. */
export function withoutConversionAnnotations<T extends AnyInstrumentation>(
  source: T,
): { object: T; dropped: string[] } {
  const present = conversionAnnotations(source.metadata);
  if (present.length === 0) return { object: source, dropped: [] };
  const dropped = present.flatMap(({ name, saved }) => {
    if (!saved) return [`the damaged annotation ${name}`];
    const { empty, conflicting: _note, ...fields } = saved;
    const paths = { ...v1alpha1Annotation.paths, ...v1beta1Annotation.paths };
    return [
      ...Object.keys(fields).map((key) => paths[key] ?? `the text that ${name} replaced`),
      ...(empty ?? []).map((path) => `the empty block ${path}`),
    ];
  });
  const { annotations = {}, ...metadata } = source.metadata ?? {};
  const others = Object.entries(annotations).filter(([key]) => !present.some(({ name }) => name === key));
  return {
    object: {
      ...source,
      metadata: others.length > 0 ? { ...metadata, annotations: Object.fromEntries(others) } : metadata,
    },
    dropped,
  };
}
