/** What is not known at admission reaches the container through the downward API. All but the last are the operator's names. */

export const POD_NAME = "OTEL_RESOURCE_ATTRIBUTES_POD_NAME";
export const POD_UID = "OTEL_RESOURCE_ATTRIBUTES_POD_UID";
export const NODE_NAME = "OTEL_RESOURCE_ATTRIBUTES_NODE_NAME";
export const NAMESPACE = "OTEL_RESOURCE_ATTRIBUTES_NAMESPACE";

/** Every container gets these two, as from the operator: an image's own scripts may read them. */
export const ADDRESSES = ["OTEL_NODE_IP", "OTEL_POD_IP"];

/** Each variable with its field. A container gets the others if something refers to them. */
export const DOWNWARD_VARIABLES: ReadonlyMap<string, string> = new Map([
  [POD_NAME, "metadata.name"],
  [POD_UID, "metadata.uid"],
  [NODE_NAME, "spec.nodeName"],
  ["OTEL_NODE_IP", "status.hostIP"],
  ["OTEL_POD_IP", "status.podIP"],
  [NAMESPACE, "metadata.namespace"],
]);
