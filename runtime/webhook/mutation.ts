import { nestsDeeperThan } from "../../generated/json.js";
import { valueAt } from "../../helpers/data/data.js";
import { LIMITS } from "../../helpers/limits/limits.js";
import type { AnyInstrumentation } from "../objects/instrumentation.js";
import { checkEnvelope } from "../validation/validate.js";
import { judge } from "./admission.js";
import { ADMISSION, type AdmissionReviewResponse, allow, allowWithChanges } from "./admission-response.js";
import { withoutLeftovers } from "./leftovers.js";
import { withPrunedSizes } from "./pruned-sizes.js";
import { requestOf } from "./review.js";

/**
 * Answers a mutating `AdmissionReview` for an Instrumentation. It refuses what `handleAdmissionReview` would, but runs
 * before the API server checks the schema, whose messages are patterns and bounds. It leaves the warnings to that one.
 */
export function handleMutatingReview(review: unknown): AdmissionReviewResponse {
  const { uid, operation, object, oldObject } = requestOf(review, ADMISSION.apiVersion, ADMISSION.kind);
  if (operation === "DELETE") return allow(uid, []);
  const isUpdate = valueAt(oldObject, ["apiVersion"]) === valueAt(object, ["apiVersion"]);
  const isSound = isUpdate && !nestsDeeperThan(object, LIMITS.nesting) && checkEnvelope(object).length === 0;
  const [now, before] = [object as AnyInstrumentation, oldObject as AnyInstrumentation];
  const result = isSound ? withPrunedSizes(withoutLeftovers(now, before), before) : object;
  const verdict = judge(uid, result, oldObject);
  return verdict.response.allowed
    ? allowWithChanges(uid, object, result, [["spec"], ["metadata", "annotations"]])
    : verdict;
}
