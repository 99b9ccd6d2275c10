/** Splits `OTEL_RESOURCE_ATTRIBUTES` into the value that it had, and the sorted entries that the operator appended. */
import type { V1beta1Resource } from "../../generated/instrumentation.js";
import * as names from "../../generated/semconv/written.js";
import { compareText } from "../../helpers/data/data.js";
import { annotatedAttributes, deriveAttributes, type Workload } from "../injection/attributes.js";
import { forKubernetes } from "../kubernetes/template.js";
import { parseAttributeList } from "../sdk-config/attribute-list.js";

/** The operator may know the owner of an owner where we could not read it. */
const FURTHER_OWNERS = [
  names.K8S_DEPLOYMENT_NAME,
  names.K8S_DEPLOYMENT_UID,
  names.K8S_CRONJOB_NAME,
  names.K8S_CRONJOB_UID,
];

/** Every entry that the operator may have written. It writes values as they are. */
function candidates(list: string, settings: V1beta1Resource | undefined, workload: Workload): [string, string][] {
  const { pod } = workload;
  const everything = {
    k8sMetadata: { includeUIDs: true },
    serviceMetadata: { enabled: settings?.serviceMetadata?.enabled || undefined },
  };
  const unannotated = { ...workload, pod: { ...pod, metadata: { ...pod.metadata, annotations: {} } } };
  const derived = deriveAttributes(everything, unannotated, { isDefined: () => true });
  derived.delete(names.SERVICE_NAME);
  return [
    ...Object.entries(settings?.attributes ?? {}),
    ...[...derived].map(([key, value]): [string, string] => [key, forKubernetes(value, (text) => text)]),
    [names.K8S_NODE_NAME, pod.spec?.nodeName ?? ""],
    [names.K8S_POD_UID, pod.metadata?.uid ?? ""],
    ...annotatedAttributes(pod),
    ...[...parseAttributeList(list)].filter(([key]) =>
      FURTHER_OWNERS.some((name) => name === key && !derived.has(key)),
    ),
  ];
}

/** The value before the operator; `undefined` if there was none. `existed` settles it where all could be the operator's. */
export function withoutOperatorAttributes(
  list: string,
  settings: V1beta1Resource | undefined,
  workload: Workload,
  existed: boolean,
): string | undefined {
  let [rest, last] = [list, undefined as string | undefined];
  for (const [key, value] of candidates(list, settings, workload).sort(([a], [b]) => compareText(b, a))) {
    const entry = `${key}=${value}`;
    if (key === last) continue;
    if (rest === entry && !existed) return undefined;
    if (rest.endsWith(`,${entry}`)) [rest, last] = [rest.slice(0, -entry.length - 1), key];
  }
  return rest;
}
