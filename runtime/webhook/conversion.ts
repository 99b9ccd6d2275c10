import { type AnyInstrumentation, API_VERSIONS, GROUP, versionOf } from "../objects/instrumentation.js";
import { convertObject } from "./convert-object.js";
import { MalformedReview, requestOf } from "./review.js";

export interface ConversionReviewResponse {
  apiVersion: "apiextensions.k8s.io/v1";
  kind: "ConversionReview";
  response: {
    uid: string;
    result: { status: "Success" } | { status: "Failure"; message: string };
    convertedObjects?: AnyInstrumentation[];
  };
}

/** Answers a parsed `ConversionReview`. Nothing that an Instrumentation holds can make it fail. */
export function handleConversionReview(review: unknown): ConversionReviewResponse {
  const envelope = { apiVersion: "apiextensions.k8s.io/v1", kind: "ConversionReview" } as const;
  const { uid, desiredAPIVersion, objects } = requestOf(review, envelope.apiVersion, envelope.kind);
  if (!Array.isArray(objects)) throw new MalformedReview("request.objects is not a list");
  const failure = (message: string): ConversionReviewResponse => ({
    ...envelope,
    response: { uid, result: { status: "Failure", message } },
  });

  const to = API_VERSIONS.find((version) => desiredAPIVersion === `${GROUP}/${version}`);
  if (!to) return failure(`desiredAPIVersion is not ${GROUP}/v1alpha1 or ${GROUP}/v1beta1`);
  if (!objects.every(versionOf)) return failure("one of the objects is not an Instrumentation of a known version");
  const convertedObjects = objects.map((object: AnyInstrumentation) => convertObject(object, to, objects.length === 1));
  return { ...envelope, response: { uid, result: { status: "Success" }, convertedObjects } };
}
