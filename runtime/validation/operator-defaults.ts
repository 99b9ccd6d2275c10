/** Tells what an object's author wrote in a language's block from what the operator's defaulting webhook fills in. */
import { hasContent } from "../../generated/annotations.js";
import { isRecord, listAt, textAt, valueAt } from "../../helpers/data/data.js";
import { AGENTS, ANNOTATION_PREFIX } from "../kubernetes/agents.js";
import type { Language } from "../objects/instrumentation.js";
import { lastApplied } from "../objects/last-applied.js";

/** Fields that the operator fills in for every language, whether it is used or not. */
const ALWAYS_FILLED = ["resources", "version", "configPath", "configFile"];

/**
 * Whether a v1beta1 object shows that it is meant for a language. The answer is the same before and after defaulting,
 * which records the image that it would fill in.
 */
export function isMeantFor(object: unknown, language: Language): boolean {
  const block = valueAt(object, ["spec", language]);
  if (!isRecord(block)) return false;
  const annotation = `${ANNOTATION_PREFIX}default-auto-instrumentation-${AGENTS[language].word}-image`;
  const stock = textAt(object, ["metadata", "annotations", annotation]);
  const isWritten = (): boolean =>
    listAt(object, ["metadata", "managedFields"]).some((entry) =>
      valueAt(entry, ["fieldsV1", "f:spec", `f:${language}`, "f:image"]),
    ) || textAt(lastApplied(object), ["spec", language, "image"]) !== undefined;
  return Object.entries(block).some(([name, value]) =>
    name === "image" ? value !== stock || isWritten() : !ALWAYS_FILLED.includes(name) && hasContent(value),
  );
}
