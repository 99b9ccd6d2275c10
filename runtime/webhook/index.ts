export { parseJson, stringifyJson } from "../../generated/json.js";
export { type AdmissionReviewResponse, handleAdmissionReview } from "./admission.js";
export { type ConversionReviewResponse, handleConversionReview } from "./conversion.js";
export { MalformedReview } from "./review.js";
