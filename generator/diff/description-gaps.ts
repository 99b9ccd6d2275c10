/** Which of our descriptions a release of the configuration schema leaves missing or in doubt. */
import type { Facts } from "../import/pins.js";
import { digestOf, keyedShapes, undescribed } from "../model/descriptions.js";
import { buildConfigModel, openSchemaFile } from "../model/model.js";
import type { DescriptionGaps } from "./change.js";

/** `facts` must be freshly imported, since stored ones have no prose. */
export function descriptionGaps(facts: Facts["config"]): DescriptionGaps | undefined {
  const { types } = buildConfigModel(facts, true);
  const digests = openSchemaFile("description-digests.yaml");
  const outdated = keyedShapes(types).flatMap(([subject, { description, meaning }]) => {
    if (description === undefined || meaning === undefined) return [];
    const digest = digestOf(description);
    return digests.get(subject).value === digest ? [] : [{ subject, digest }];
  });
  const missing = undescribed(types);
  return missing.length + outdated.length > 0 ? { missing, outdated } : undefined;
}
