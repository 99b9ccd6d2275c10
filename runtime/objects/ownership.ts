/**
 * Which field manager owns the settings that only one version has. Kubernetes records each manager's fields in the
 * version that it wrote, and in the other version all of those settings are one annotation.
 */

import { v1alpha1Annotation, v1beta1Annotation } from "../../generated/conversion.js";
import { isRecord, listAt, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import { keptFields } from "./conversion-annotations.js";
import { type AnyInstrumentation, API_VERSIONS, type ApiVersion, convert, GROUP, pathIn } from "./instrumentation.js";

export interface Manager {
  name: string;
  /** It applies on the server's side, so that a field goes when it leaves its manifest. */
  applies: boolean;
  version: ApiVersion;
  /** In the form of `fieldsV1`. */
  fields: unknown;
}

/** A part of `fieldsV1`. One without members stands for a whole value. */
export type Claim = { readonly [member: string]: Claim };
/** The claim of a manager that owns the annotation. */
export const WHOLE: Claim = {};

export const otherVersion = (version: ApiVersion): ApiVersion => (version === "v1beta1" ? "v1alpha1" : "v1beta1");
/** The annotation in which the other version has what only this one has as fields. */
export const annotationFor = (version: ApiVersion): string =>
  (version === "v1beta1" ? v1beta1Annotation : v1alpha1Annotation).name;
export const fieldsOnlyIn = (version: ApiVersion): Path[] => keptFields(otherVersion(version));

export function managersOf(object: unknown): Manager[] {
  return listAt(object, ["metadata", "managedFields"]).flatMap((entry) => {
    const version = API_VERSIONS.find((one) => textAt(entry, ["apiVersion"]) === `${GROUP}/${one}`);
    const [name = "", operation] = [textAt(entry, ["manager"]), textAt(entry, ["operation"])];
    return version && !textAt(entry, ["subresource"])
      ? { name, applies: operation === "Apply", version, fields: valueAt(entry, ["fieldsV1"]) }
      : [];
  });
}

export const claimAt = (fields: unknown, path: Path): Claim | undefined =>
  valueAt(
    fields,
    path.map((key) => `f:${key}`),
  ) as Claim | undefined;

export const isWhole = (claim: Claim): boolean => Object.keys(claim).length === 0;

/** What managers own of one of `fieldsOnlyIn(version)`, which has this value. */
export function claimsOn(managers: readonly Manager[], version: ApiVersion, field: Path, value: unknown): Claim[] {
  // A switch that is on has a field in both versions.
  const twin = value === true && pathIn(otherVersion(version), field).join() !== field.join();
  return managers.flatMap(({ version: own, fields }) => {
    if (own === version || twin) return claimAt(fields, own === version ? field : pathIn(own, field)) ?? [];
    return claimAt(fields, ["metadata", "annotations", annotationFor(version)]) ? WHOLE : [];
  });
}

/** The outermost parts of a value that none of the claims covers. */
function unclaimed(value: unknown, claims: readonly Claim[], path: Path): Path[] {
  if (value === undefined || claims.some(isWhole)) return [];
  if (claims.length === 0) return [path];
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, member]) =>
    unclaimed(
      member,
      claims.flatMap((claim) => claimAt(claim, [key]) ?? []),
      [...path, key],
    ),
  );
}

/** The settings of one version alone that none of these managers owns, as paths of that version. */
export function settingsNotOf(object: AnyInstrumentation, managers: readonly Manager[], version: ApiVersion): Path[] {
  const view = convert(object, version);
  return fieldsOnlyIn(version).flatMap((field) => {
    const value = valueAt(view, field);
    return unclaimed(value, claimsOn(managers, version, field, value), field);
  });
}
