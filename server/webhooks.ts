/** The webhooks that need nothing but the review. */
import {
  type AdmissionReviewResponse,
  type ConversionReviewResponse,
  handleAdmissionReview,
  handleConversionReview,
} from "../runtime/webhook/index.js";

export type ReviewResponse = AdmissionReviewResponse | ConversionReviewResponse;

export interface Webhook {
  /** Its label in the metrics. */
  name: string;
  path: string;
  maxBytes: number;
  handle(review: unknown): ReviewResponse | Promise<ReviewResponse>;
}

export interface WebhookOptions {
  conversionPath: string;
  admissionPath: string;
  maxBodyBytes: number;
}

/** An AdmissionReview holds two objects, and the API server takes none over 3 MiB. */
export const MAX_ADMISSION_BYTES = 16 * 2 ** 20;

export function instrumentationWebhooks({ conversionPath, admissionPath, maxBodyBytes }: WebhookOptions): Webhook[] {
  const maxBytes = Math.min(maxBodyBytes, MAX_ADMISSION_BYTES);
  return [
    { name: "convert", path: conversionPath, maxBytes: maxBodyBytes, handle: handleConversionReview },
    { name: "validate", path: admissionPath, maxBytes, handle: handleAdmissionReview },
  ];
}
