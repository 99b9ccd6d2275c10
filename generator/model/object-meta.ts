import type { Property, Shape, Types } from "./shape.js";
import { ref } from "./walk.js";

const text: Shape = { type: "string" };
const requiredText: Property = { ...text, required: true };
const textMap: Shape = { type: "object", properties: {}, additional: text };

/**
 * The part of Kubernetes object metadata that programs read and write. Timestamps are left out: they are strings
 * on the wire but `Date`s in `@kubernetes/client-node`, and naming them would make one of the two need a cast.
 */
export const METADATA_TYPES: Types = {
  ObjectMeta: {
    type: "object",
    description: "Kubernetes object metadata. Fields that are not listed here, such as timestamps, pass through.",
    additional: { type: "any" },
    properties: {
      name: text,
      generateName: text,
      namespace: text,
      labels: textMap,
      annotations: textMap,
      uid: text,
      resourceVersion: text,
      generation: { type: "integer" },
      finalizers: { type: "array", items: text },
      ownerReferences: { type: "array", items: ref("OwnerReference") },
    },
  },
  OwnerReference: {
    type: "object",
    properties: {
      apiVersion: requiredText,
      kind: requiredText,
      name: requiredText,
      uid: requiredText,
      controller: { type: "boolean" },
      blockOwnerDeletion: { type: "boolean" },
    },
  },
};
