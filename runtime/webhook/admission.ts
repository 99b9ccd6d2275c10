import { isDeepStrictEqual } from "node:util";
import { nestsDeeperThan } from "../../generated/json.js";
import { valueAt } from "../../text/data.js";
import { LIMITS } from "../../text/limits.js";
import { describeFinding, type Finding, isError } from "../finding.js";
import { type AnyInstrumentation, convert, versionOf } from "../instrumentation.js";
import { semconvChecks } from "../semconv/checks.js";
import { validateInstrumentation } from "../validation/validate.js";
import { requestOf } from "./review.js";

export interface AdmissionReviewResponse {
  apiVersion: "admission.k8s.io/v1";
  kind: "AdmissionReview";
  response: {
    uid: string;
    allowed: boolean;
    warnings?: string[];
    status?: {
      code: 422;
      reason: "Invalid";
      message: string;
      details: { kind: string; name?: string; causes: { field: string; message: string }[] };
    };
  };
}

/** The API server cuts warnings off at 4 KiB in all, and an error message should stay readable. */
const MAX_LISTED = 20;

/** Answers a parsed `AdmissionReview` for an Instrumentation of either version. */
export function handleAdmissionReview(review: unknown): AdmissionReviewResponse {
  const envelope = { apiVersion: "admission.k8s.io/v1", kind: "AdmissionReview" } as const;
  const { uid, operation, object, oldObject } = requestOf(review, envelope.apiVersion, envelope.kind);
  if (operation === "DELETE") return { ...envelope, response: { uid, allowed: true } };

  const findings = validateInstrumentation(object, { checks: [semconvChecks] });
  // An object that is already invalid can still be relabelled, migrated to a new storage version, or finalized.
  const untouched = hasSameSpec(object, oldObject);
  const blocks = (found: Finding): boolean =>
    isError(found) && (!untouched || (found.code === "too-large" && found.segments[0] === "metadata"));
  const errors = findings.filter(blocks);
  const warnings = list(findings.filter((found) => !blocks(found)));
  const response = { uid, allowed: errors.length === 0, ...(warnings.length > 0 && { warnings }) };
  if (response.allowed) return { ...envelope, response };

  const name = valueAt(object, ["metadata", "name"]);
  const causes = errors.slice(0, MAX_LISTED).map(({ path, message }) => ({ field: path, message }));
  const details = { kind: "Instrumentation", ...(typeof name === "string" && { name }), causes };
  return {
    ...envelope,
    response: { ...response, status: { code: 422, reason: "Invalid", message: list(errors).join("; "), details } },
  };
}

function hasSameSpec(object: unknown, oldObject: unknown): boolean {
  if (!versionOf(object) || !versionOf(oldObject)) return false;
  const views = (value: unknown): unknown[] => [
    valueAt(value, ["spec"]),
    convert(value as AnyInstrumentation, "v1beta1").spec,
  ];
  return !nestsDeeperThan(views(object), 2 * LIMITS.nesting) && isDeepStrictEqual(views(object), views(oldObject));
}

/** A warning travels in an HTTP header, so it may hold no control character. */
function list(findings: Finding[]): string[] {
  const lines = findings.slice(0, MAX_LISTED).map((found) => describeFinding(found).replace(/\p{Cc}/gu, " "));
  return findings.length > MAX_LISTED
    ? [...lines, `and ${findings.length - MAX_LISTED} more; otel-crdgen validate lists all`]
    : lines;
}
