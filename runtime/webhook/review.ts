import { isRecord } from "../../helpers/data/data.js";

/** A request body that is not the review it should be. Answer it with HTTP 400. */
export class MalformedReview extends Error {
  override readonly name = "MalformedReview";
}

/** The `request` of a review. The messages never quote the body. */
export function requestOf(
  review: unknown,
  apiVersion: string,
  kind: string,
): Record<string, unknown> & { uid: string } {
  if (!isRecord(review) || review.apiVersion !== apiVersion || review.kind !== kind) {
    throw new MalformedReview(`expected a ${kind} of ${apiVersion}`);
  }
  const { request } = review;
  if (!isRecord(request) || typeof request.uid !== "string") throw new MalformedReview("the review has no request.uid");
  return request as Record<string, unknown> & { uid: string };
}
