/** The reviews that need nothing but their body, and so can be answered on any thread. */
import { handleAdmissionReview, handleMutatingReview } from "../../runtime/webhook/index.js";
import { type Answer, answerFailure, answerWith, parseBody } from "./answer.js";
import { convertInBatches } from "./batches.js";

const REVIEWS = {
  convert: convertInBatches,
  mutate: (body: Uint8Array): Answer => answerWith(handleMutatingReview(parseBody(body))),
  validate: (body: Uint8Array): Answer => answerWith(handleAdmissionReview(parseBody(body))),
};

export interface Job {
  name: keyof typeof REVIEWS;
  body: Uint8Array;
}

export function runJob({ name, body }: Job): Answer {
  try {
    return REVIEWS[name](body);
  } catch (error) {
    return answerFailure(error);
  }
}
