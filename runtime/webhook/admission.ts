import { isDeepStrictEqual } from "node:util";
import { nestsDeeperThan } from "../../generated/json.js";
import { valueAt } from "../../helpers/data/data.js";
import { LIMITS } from "../../helpers/limits/limits.js";
import { describeFinding, type Finding, isError } from "../findings/finding.js";
import { type AnyInstrumentation, convert, GROUP, versionOf } from "../objects/instrumentation.js";
import { semconvChecks } from "../semconv/checks.js";
import { validateInstrumentation } from "../validation/validate.js";
import { ADMISSION, type AdmissionReviewResponse, allow, andMore } from "./admission-response.js";
import { requestOf } from "./review.js";

/** A refusal should stay readable. */
const MAX_LISTED = 20;

/** Answers a parsed `AdmissionReview` for an Instrumentation of either version. */
export function handleAdmissionReview(review: unknown): AdmissionReviewResponse {
  const { uid, operation, object, oldObject } = requestOf(review, ADMISSION.apiVersion, ADMISSION.kind);
  return operation === "DELETE" ? allow(uid, []) : judge(uid, object, oldObject);
}

export function judge(uid: string, object: unknown, oldObject: unknown): AdmissionReviewResponse {
  const findings = validateInstrumentation(object, { checks: [semconvChecks] });
  // An object that is already invalid can still be relabelled, migrated to a new storage version, or finalized.
  const untouched = hasSameSpec(object, oldObject);
  const blocks = (found: Finding): boolean =>
    isError(found) &&
    (!untouched || found.code === "not-converted" || (found.code === "too-large" && found.segments[0] === "metadata"));
  const errors = findings.filter(blocks);
  const allowed = allow(uid, findings.filter((found) => !blocks(found)).map(describeFinding));
  if (errors.length === 0) return allowed;

  const name = valueAt(object, ["metadata", "name"]);
  const listed = errors.slice(0, MAX_LISTED).map((found) => withRemedy(found, oldObject));
  const causes = listed.map(({ path, message }) => ({ field: path, message }));
  const details = { kind: "Instrumentation", ...(typeof name === "string" && { name }), causes };
  const more = errors.length > MAX_LISTED ? [andMore(errors.length - MAX_LISTED)] : [];
  const message = [...listed.map(describeFinding), ...more].join("; ");
  return {
    ...ADMISSION,
    response: { ...allowed.response, allowed: false, status: { code: 422, reason: "Invalid", message, details } },
  };
}

/** Apply leaves the fields that another manager has set, so taking one mode out of a manifest may not be enough. */
function withRemedy(found: Finding, oldObject: unknown): Finding {
  if (found.code !== "both-modes" || !versionOf(oldObject)) return found;
  const { spec, metadata } = convert(oldObject as AnyInstrumentation, "v1beta1");
  const old = ["envConfig", "declarativeConfig"].find((mode) => valueAt(spec, [mode]) !== undefined);
  if (!old) return found;
  const patch = `kubectl patch instrumentations.v1beta1.${GROUP} ${metadata?.name} --namespace ${metadata?.namespace} --type merge --patch '{"spec":{"${old}":null}}'`;
  return {
    ...found,
    message: `${found.message}. If ${old} is not in your manifest, another manager has set it. Write "${old}: null" and apply client-side, or first run: ${patch}`,
  };
}

function hasSameSpec(object: unknown, oldObject: unknown): boolean {
  if (!versionOf(object) || !versionOf(oldObject)) return false;
  const views = (value: unknown): unknown[] => [
    valueAt(value, ["spec"]),
    convert(value as AnyInstrumentation, "v1beta1").spec,
  ];
  const now = views(object);
  return !nestsDeeperThan(now, 2 * LIMITS.nesting) && isDeepStrictEqual(now, views(oldObject));
}
