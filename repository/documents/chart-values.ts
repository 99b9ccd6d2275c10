/** Knows a chart's file of values, and where the operator's chart and the kube-stack chart keep an Instrumentation there. */

import { basename } from "node:path";
import { isRecord, listAt, type Path, textAt } from "../../helpers/data/data.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import { GROUP, LANGUAGES } from "../../runtime/objects/instrumentation.js";

/** Keys that many charts have, and no SDK config. */
const USUAL_KEYS =
  `global image replicaCount nameOverride fullnameOverride serviceAccount crds manager admissionWebhooks
  collectors clusterName defaultCRConfig opentelemetry-operator`.split(/\s+/);
/** What the kube-stack chart passes on from `instrumentation`. */
const STACK_KEYS = ["exporter", "propagators", "sampler", "env", "resource", ...LANGUAGES];

export function isValuesFile({ file, value }: SourceDocument): boolean {
  return isRecord(value) && (/values/i.test(basename(file)) || USUAL_KEYS.some((key) => key in value));
}

/** Other charts have a key `instrumentation` too, but not with these. */
const isStackBlock = (block: unknown): boolean =>
  Boolean(textAt(block, ["exporter", "endpoint"]) ?? textAt(block, ["sampler", "type"])) ||
  listAt(block, ["propagators"]).length > 0 ||
  LANGUAGES.some((language) => textAt(block, [language, "image"]) || listAt(block, [language, "env"]).length > 0);

/** The object that a chart makes of the value at `base`, and a document in which its fields lead to their lines. */
export function chartObject(
  value: unknown,
  source: SourceDocument,
  base: Path,
): { value: unknown; source: SourceDocument; base: Path } | undefined {
  if (!isRecord(value)) return undefined;
  const object = (spec: unknown): object => ({ apiVersion: `${GROUP}/v1alpha1`, kind: "Instrumentation", spec });
  if (isRecord(value.spec) && /(?:^|\/)manager\/config\/instrumentations(?:\/[^/]+)?$/.test(base.join("/")))
    return { value: object(value.spec), source, base };
  if (base.at(-1) !== "instrumentation" || value.enabled === false || !isStackBlock(value)) return undefined;
  const spec = Object.fromEntries(
    Object.entries(value).filter(([key, member]) => STACK_KEYS.includes(key) && member !== null),
  );
  const locate: SourceDocument["locate"] = (path) => source.locate(path.toSpliced(base.length, 1));
  return { value: object(spec), source: { ...source, locate }, base };
}
