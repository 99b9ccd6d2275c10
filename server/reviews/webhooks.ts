/** The webhooks for Instrumentations. */
import type { Answer } from "./answer.js";
import { type Job, runJob } from "./jobs.js";
import { LargeReviews } from "./large-reviews.js";

export interface Webhook {
  /** Its label in the metrics. */
  name: string;
  path: string;
  maxBytes: number;
  handle(body: Uint8Array): Answer | Promise<Answer>;
}

export interface WebhookOptions {
  conversionPath: string;
  admissionPath: string;
  maxBodyBytes: number;
}

/** An AdmissionReview holds two objects, and the API server takes none over 3 MiB. */
export const MAX_ADMISSION_BYTES = 16 * 2 ** 20;

/** Up to this size, even a review that is all mistakes takes the main thread only some tens of milliseconds. */
const MAX_INLINE_BYTES = 64 * 1024;

export function instrumentationWebhooks({ conversionPath, admissionPath, maxBodyBytes }: WebhookOptions): Webhook[] {
  const large = new LargeReviews();
  const webhook = (name: Job["name"], path: string, limit: number): Webhook => ({
    name,
    path,
    maxBytes: Math.min(maxBodyBytes, limit),
    handle: (body) => (body.length > MAX_INLINE_BYTES ? large.answer({ name, body }) : runJob({ name, body })),
  });
  return [
    webhook("convert", conversionPath, Infinity),
    webhook("validate", admissionPath, MAX_ADMISSION_BYTES),
    webhook("mutate", "/mutate", MAX_ADMISSION_BYTES),
  ];
}
