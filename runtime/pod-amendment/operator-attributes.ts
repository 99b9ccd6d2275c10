/** Finds in `OTEL_RESOURCE_ATTRIBUTES` the sorted entries that the operator appended, whatever was appended after them. */
import type { V1beta1Resource } from "../../generated/instrumentation.js";
import * as names from "../../generated/semconv/written.js";
import { compareText } from "../../helpers/data/data.js";
import { annotatedAttributes, deriveAttributes, type Workload } from "../container-plan/attributes.js";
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
  // A later webhook may have pinned the image to its digest, and the operator saw only the tag.
  const [, tag, digest] = /(?::([^:/@]+))?(@.*)?$/.exec(workload.application.image ?? "") ?? [];
  const versions = list.split(",").flatMap((entry): [string, string][] => {
    const [key, value = ""] = entry.split("=");
    return digest && key === names.SERVICE_VERSION && value === (tag ?? value) ? [[key, value]] : [];
  });
  return [
    ...Object.entries(settings?.attributes ?? {}),
    ...[...derived].map(([key, value]): [string, string] => [key, forKubernetes(value, (text) => text)]),
    [names.K8S_NODE_NAME, pod.spec?.nodeName ?? ""],
    [names.K8S_POD_UID, pod.metadata?.uid ?? ""],
    ...annotatedAttributes(pod),
    ...versions,
    ...[...parseAttributeList(list)].filter(([key]) =>
      FURTHER_OWNERS.some((name) => name === key && !derived.has(key)),
    ),
  ];
}

interface Remainder {
  /** The value before the operator; `undefined` if there was none. */
  earlier: string | undefined;
  /** What was appended after the operator, with its comma. */
  tail: string;
  /** How many entries were the operator's. */
  count: number;
}

/** `undefined` if nothing is left. `existed` settles it where the whole list could be the operator's. */
export function withoutOperatorAttributes(
  list: string,
  settings: V1beta1Resource | undefined,
  workload: Workload,
  existed: boolean,
): string | undefined {
  const entries = candidates(list, settings, workload)
    .sort(([a], [b]) => compareText(b, a))
    .map(([key, value]) => [key, `${key}=${value}`] as const);
  const before = (end: number): Remainder => {
    let [rest, last, count] = [list.slice(0, end), undefined as string | undefined, 0];
    for (const [key, entry] of entries) {
      if (key === last) continue;
      if (rest === entry && !existed) return { earlier: undefined, tail: list.slice(end), count: count + 1 };
      if (rest.endsWith(`,${entry}`)) [rest, last, count] = [rest.slice(0, -entry.length - 1), key, count + 1];
    }
    return { earlier: rest, tail: list.slice(end), count };
  };
  // The operator's entries end where the longest run of them does.
  const ends = [...list.matchAll(/,/g)].map(({ index }) => index).slice(-MAX_APPENDED);
  const { earlier, tail } = ends
    .map(before)
    .reduceRight((best, one) => (one.count > best.count ? one : best), before(list.length));
  return earlier ? earlier + tail : tail.slice(1) || earlier;
}

const MAX_APPENDED = 100;
