/** Checks that an object can be stored and then read through both versions. */

import { toV1alpha1 } from "../../generated/conversion.js";
import type { ObjectMeta, V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { stringifyJson } from "../../generated/json.js";
import { boundedLists } from "../../generated/shapes.js";
import { listAt, valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { conversionAnnotations } from "../objects/conversion-annotations.js";
import type { AnyInstrumentation } from "../objects/instrumentation.js";
import { API_VERSIONS, CONFIG_PATH, GROUP } from "../objects/instrumentation.js";
import { NOT_CONVERTED, readNotConverted } from "../objects/not-converted.js";
import { managersOf, settingsNotOf } from "../objects/ownership.js";

/** What Kubernetes allows for all annotations of an object, keys included. */
export const MAX_ANNOTATION_BYTES = 256 * 1024;

/**
 * The largest `declarativeConfig`, as compact JSON. Read through v1alpha1 it is in the annotations twice, in ours
 * and in kubectl's last-applied copy, which leaves 16 KiB for the rest.
 */
export const MAX_CONFIG_BYTES = 120 * 1024;

/** A value as JSON is no larger than this, which is found much sooner. A character can take six bytes. */
function mostBytes(value: unknown): number {
  if (typeof value !== "object" || value === null) return 6 * String(value).length + 3;
  let bytes = 3;
  if (Array.isArray(value)) for (const item of value) bytes += mostBytes(item);
  else for (const key in value) bytes += mostBytes(key) + mostBytes((value as Record<string, unknown>)[key]);
  return bytes;
}

/** Returns whether the config is within its limit. */
export function checkSize(object: V1beta1Instrumentation, report: Report): boolean {
  // Conversion at most copies the spec into an annotation and escapes a damaged one, so most objects are far off.
  if (mostBytes(object) < MAX_CONFIG_BYTES / 2) return true;
  const config = valueAt(object, CONFIG_PATH);
  const configBytes = config === undefined ? 0 : Buffer.byteLength(stringifyJson(config));
  if (configBytes > MAX_CONFIG_BYTES) {
    report(
      "too-large",
      CONFIG_PATH,
      `${configBytes} bytes as JSON is over the limit of ${MAX_CONFIG_BYTES}: it must fit into an annotation of v1alpha1`,
    );
  }
  // The API server fails a conversion, and with it every LIST, whose result has too much in its annotations.
  const bytes = Math.max(annotationBytes(object.metadata), annotationBytes(toV1alpha1(object).metadata));
  const blameConfig = configBytes > MAX_CONFIG_BYTES && annotationBytes(object.metadata) === 0;
  if (bytes > MAX_ANNOTATION_BYTES && !blameConfig) {
    report(
      "too-large",
      ["metadata", "annotations"],
      `with what conversion adds they take ${bytes} bytes, over Kubernetes' limit of ${MAX_ANNOTATION_BYTES}`,
    );
  }
  return configBytes <= MAX_CONFIG_BYTES;
}

export function annotationBytes(metadata: ObjectMeta | undefined): number {
  return Object.entries(metadata?.annotations ?? {}).reduce(
    (sum, [key, text]) => sum + Buffer.byteLength(key + text),
    0,
  );
}

const BOUNDED_LISTS = boundedLists.paths.map((text) => text.split("."));

export function checkListLengths(config: unknown, report: Report): void {
  for (const path of BOUNDED_LISTS) {
    if (listAt(config, path).length > boundedLists.maxItems)
      report("out-of-range", path, `the CRD takes at most ${boundedLists.maxItems} entries`);
  }
}

/** An object that was read with its `managedFields` shows the settings that server-side apply has left behind. */
export function checkOwners(object: AnyInstrumentation, report: Report): void {
  const managers = managersOf(object);
  if (!managers.some(({ applies }) => applies)) return;
  for (const version of API_VERSIONS)
    for (const path of settingsNotOf(object, managers, version))
      report(
        "unowned-field",
        path,
        `no field manager owns this, so no apply will remove it; put it into a manifest, or remove it with kubectl edit instrumentations.${version}.${GROUP}`,
      );
}

export function checkAnnotations(metadata: ObjectMeta | undefined, report: Report): void {
  const mark = readNotConverted({ metadata });
  if (mark) {
    const advice = "write its whole spec through v1beta1, without this annotation";
    report(
      "not-converted",
      ["metadata", "annotations", NOT_CONVERTED],
      `a conversion left settings of this object out (${mark.reason}); ${advice}`,
    );
  }
  for (const { name, saved } of conversionAnnotations(metadata)) {
    if (saved) continue;
    report(
      "damaged-annotation",
      ["metadata", "annotations", name],
      "this is not what a conversion writes, so it is kept but none of its fields apply",
    );
  }
}
