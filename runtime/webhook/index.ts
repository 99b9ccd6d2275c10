export { parseJson, stringifyJson } from "../../generated/json.js";
export type { PodContext } from "../pod-amendment/configure-container.js";
export { handleAdmissionReview } from "./admission.js";
export type { AdmissionReviewResponse } from "./admission-response.js";
export { type ConversionReviewResponse, handleConversionReview } from "./conversion.js";
export { handleMutatingReview } from "./mutation.js";
export { answerPodInjection, answerPodLabels, answerPodReport, type PodReview, readPodReview } from "./pod-reviews.js";
export { MalformedReview } from "./review.js";
