/** Which of our descriptions a release of the configuration schema leaves missing or in doubt. */

import { digestOf, keyedShapes, readDescriptions, undescribed } from "../model/descriptions.js";
import type { Facts } from "../model/facts.js";
import { merged, type SchemaFiles } from "../model/layers.js";
import { buildConfigModel } from "../model/model.js";
import { stableName } from "../model/names.js";
import type { DescriptionGaps } from "./change.js";

/** `facts` must be freshly imported, since stored ones have no prose. */
export function descriptionGaps(facts: Facts["config"], files: SchemaFiles): DescriptionGaps | undefined {
  const { types } = buildConfigModel(facts, true, readDescriptions(files));
  const entries = merged(files, "description-digests.yaml").entries();
  const digests = new Set(entries.map(([subject, { value }]) => `${stableName(subject)} ${value}`));
  const outdated = keyedShapes(types).flatMap(([subject, { description, meaning }]) => {
    if (description === undefined || meaning === undefined) return [];
    const digest = digestOf(description);
    return digests.has(`${stableName(subject)} ${digest}`) ? [] : [{ subject, digest }];
  });
  const missing = undescribed(types);
  return missing.length + outdated.length > 0 ? { missing, outdated } : undefined;
}
