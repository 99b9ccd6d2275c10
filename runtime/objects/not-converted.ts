/**
 * The annotation with which the conversion webhook marks an object that it could not convert whole. Failing instead
 * would fail every LIST that has the object. Admission refuses a write that has the mark.
 */
import { textAt, valueAt } from "../../helpers/data/data.js";
import { jsonAnnotation } from "./any-object.js";

export const NOT_CONVERTED = "instrumentation.opentelemetry.io/not-converted";

export interface NotConverted {
  reason: string;
  /** If there was room, the source's version and spec. Converting back restores them, mistakes and all. */
  apiVersion?: unknown;
  spec?: unknown;
}

export function readNotConverted(object: unknown): NotConverted | undefined {
  if (typeof valueAt(object, ["metadata", "annotations", NOT_CONVERTED]) !== "string") return undefined;
  const mark = jsonAnnotation(object, NOT_CONVERTED);
  return {
    reason: textAt(mark, ["reason"]) ?? "the reason is not recorded",
    apiVersion: valueAt(mark, ["apiVersion"]),
    spec: valueAt(mark, ["spec"]),
  };
}
