/** Variables that an Instrumentation may hold, but for which the API server would refuse a pod. */
import { DNS_SUBDOMAIN } from "../../helpers/data/names.js";
import type { PodEnvVar } from "../kubernetes/pod.js";

const FIELD =
  /^(?:metadata\.(?:name|namespace|uid|(?:labels|annotations)\['([\w.-]+\/)?\w([\w.-]{0,61}\w)?'\])|spec\.(?:nodeName|serviceAccountName)|status\.(?:host|pod)IPs?)$/;
const RESOURCE = /^(?:limits|requests)\.(?:cpu|memory|ephemeral-storage|hugepages-.+)$/;

export function variableProblem({ name, value, valueFrom }: PodEnvVar): string | undefined {
  if (!/^[ -<>-~]+$/.test(name)) return "a name is printable ASCII without =";
  if (!valueFrom) return undefined;
  if (value) return "it has both value and valueFrom";
  if (Object.keys(valueFrom).length !== 1) return "valueFrom needs exactly one source";
  const { fieldRef, resourceFieldRef, secretKeyRef, configMapKeyRef } = valueFrom;
  if (fieldRef && !(FIELD.test(fieldRef.fieldPath) && (fieldRef.apiVersion || "v1") === "v1"))
    return `a variable cannot come from the field ${fieldRef.fieldPath}`;
  if (resourceFieldRef && !RESOURCE.test(resourceFieldRef.resource))
    return `a variable cannot come from the resource ${resourceFieldRef.resource}`;
  const reference = secretKeyRef ?? configMapKeyRef;
  if (!reference || (DNS_SUBDOMAIN.test(reference.name ?? "") && /^[\w.-]{1,253}$/.test(reference.key)))
    return undefined;
  return "its source has no valid name and key";
}
