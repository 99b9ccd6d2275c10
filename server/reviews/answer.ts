/** The answer to a request, as plain data that can pass between threads. */
import {
  type AdmissionReviewResponse,
  type ConversionReviewResponse,
  MalformedReview,
  parseJson,
  stringifyJson,
} from "../../runtime/webhook/index.js";
import { logFailure } from "../monitoring/log.js";

export type ReviewResponse = AdmissionReviewResponse | ConversionReviewResponse;

export interface Answer {
  status: number;
  /** The body, in parts. */
  parts: (string | Uint8Array)[];
  headers?: Record<string, string>;
  /** The decision, for the metrics. */
  result?: string;
}

export const plain = (status: number, message: string): Answer => ({ status, parts: [JSON.stringify({ message })] });

export const textOf = ({ buffer, byteOffset, byteLength }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString();

export const parseBody = (body: Uint8Array): unknown => parseJson(textOf(body));

export function answerWith(reply: ReviewResponse): Answer {
  return { status: 200, parts: [stringifyJson(reply)], result: decisionOf(reply) };
}

function decisionOf({ response }: ReviewResponse): string {
  if ("result" in response) return response.result.status === "Success" ? "converted" : "failed";
  return !response.allowed ? "refused" : response.patch ? "patched" : "allowed";
}

export function answerFailure(error: unknown): Answer {
  if (error instanceof MalformedReview) return plain(400, error.message);
  // The messages of these two quote the body.
  if (error instanceof SyntaxError) return plain(400, "the body is not JSON");
  if (error instanceof RangeError) return plain(400, "the body is nested too deeply");
  logFailure("request failed", error);
  return plain(500, "internal error");
}
