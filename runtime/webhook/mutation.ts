import { nestsDeeperThan } from "../../generated/json.js";
import { textAt, valueAt } from "../../helpers/data/data.js";
import { LIMITS } from "../../helpers/limits/limits.js";
import type { AnyInstrumentation } from "../objects/instrumentation.js";
import { checkEnvelope } from "../validation/validate.js";
import { judge } from "./admission.js";
import { ADMISSION, type AdmissionReviewResponse, allow, allowWithChanges } from "./admission-response.js";
import { withoutLeftovers } from "./leftovers.js";
import { requestOf } from "./review.js";
import { sharedAnnotationWarnings, withClaimsFor, withEmptiedBlocks, withoutUnapplied } from "./server-side-apply.js";

/**
 * Answers a mutating `AdmissionReview` for an Instrumentation. It refuses what `handleAdmissionReview` would, but runs
 * before the API server checks the schema, whose messages are patterns and bounds. It leaves the warnings about the object to that one.
 */
export function handleMutatingReview(review: unknown): AdmissionReviewResponse {
  const { uid, operation, object, oldObject, options } = requestOf(review, ADMISSION.apiVersion, ADMISSION.kind);
  if (operation === "DELETE") return allow(uid, []);
  const isUpdate = valueAt(oldObject, ["apiVersion"]) === valueAt(object, ["apiVersion"]);
  const [before, writer] = [oldObject as AnyInstrumentation, textAt(options, ["fieldManager"]) ?? ""];
  const isMendable = isUpdate && !nestsDeeperThan(object, LIMITS.nesting);
  const now = (isMendable ? withEmptiedBlocks(object, before) : object) as AnyInstrumentation;
  const isSound = isMendable && checkEnvelope(now).length === 0;
  const result = isSound
    ? withClaimsFor(withoutLeftovers(withoutUnapplied(now, before, writer), before, writer), now)
    : now;
  const verdict = judge(uid, result, oldObject);
  if (!verdict.response.allowed) return verdict;
  const paths = [["spec"], ["metadata", "annotations"], ["metadata", "managedFields"]];
  return allowWithChanges(uid, object, result, paths, isSound ? sharedAnnotationWarnings(now, before, writer) : []);
}
