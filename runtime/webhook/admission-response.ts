/** What an admission webhook sends back. */
import { stringifyJson } from "../../generated/json.js";
import { formatPointer, type Path, valueAt } from "../../helpers/data/data.js";

export const ADMISSION = { apiVersion: "admission.k8s.io/v1", kind: "AdmissionReview" } as const;

export interface AdmissionReviewResponse {
  apiVersion: "admission.k8s.io/v1";
  kind: "AdmissionReview";
  response: {
    uid: string;
    allowed: boolean;
    warnings?: string[];
    patchType?: "JSONPatch";
    /** In base64. */
    patch?: string;
    status?: {
      code: 422;
      reason: "Invalid";
      message: string;
      details: { kind: string; name?: string; causes: { field: string; message: string }[] };
    };
  };
}

/** The API server may cut a longer warning off. */
const MAX_WARNING = 256;
/** It passes on 4,096 characters for a request, which other webhooks and its own warnings share. */
const MAX_TOTAL = 3072;

export function allow(uid: string, texts: readonly string[]): AdmissionReviewResponse {
  const warnings: string[] = [];
  let room = MAX_TOTAL - MAX_WARNING;
  for (const text of texts) {
    const line = shorten(text, MAX_WARNING);
    room -= line.length;
    if (room < 0) break;
    warnings.push(line);
  }
  if (warnings.length < texts.length) warnings.push(andMore(texts.length - warnings.length));
  return { ...ADMISSION, response: { uid, allowed: true, ...(warnings.length > 0 && { warnings }) } };
}

/** Allows, with a patch for each of `paths` at which `after` has another value than `before`. */
export function allowWithChanges(
  uid: string,
  before: unknown,
  after: unknown,
  paths: readonly Path[],
  warnings: readonly string[] = [],
): AdmissionReviewResponse {
  const patch = paths.flatMap((path) => {
    const value = valueAt(after, path);
    return value === valueAt(before, path)
      ? []
      : { op: value === undefined ? "remove" : "add", path: formatPointer(path), value };
  });
  const allowed = allow(uid, warnings);
  if (patch.length === 0) return allowed;
  const encoded = Buffer.from(stringifyJson(patch)).toString("base64");
  return { ...ADMISSION, response: { ...allowed.response, patchType: "JSONPatch", patch: encoded } };
}

export const andMore = (count: number): string => `and ${count} more; otel-crdgen validate lists all`;

/** One line, as an HTTP header needs it. A message starts with the place and ends with the remedy, so its middle goes. */
export function shorten(text: string, length: number): string {
  const head = Math.floor(length / 3);
  const short = text.length > length ? `${text.slice(0, head)}…${text.slice(head + 1 - length)}` : text;
  return short.replace(/[\p{Cc}\p{Cs}]/gu, " ");
}
