/** What changes between two releases of one upstream input. */

import { inlineJson } from "../../helpers/data/json-line.js";
import type { Facts, Input, InputName } from "../model/facts.js";
import type { SchemaFiles } from "../model/layers.js";
import { readSettings } from "../model/settings.js";
import { type Change, type DiffReport, impactOf, NOTHING_STORED } from "./change.js";
import { descriptionGaps } from "./description-gaps.js";
import { diffSchemas } from "./schema-diff.js";
import { diffRegistries, registryNotes } from "./semconv/diff.js";

const DIFFERS: { [N in InputName]: (before: Facts[N], after: Facts[N], files: SchemaFiles) => Change[] } = {
  config: (before, after, files) => diffSchemas(before, after, readSettings(files).retained),
  semconv: diffRegistries,
  operator(before, after) {
    const schema = (facts: Facts["operator"]): Parameters<typeof diffSchemas>[0] => ({
      root: "v1alpha1",
      types: { v1alpha1: facts.schema },
    });
    const resource = (["group", "scope", "names", "subresources", "columns"] as const).flatMap((subject): Change[] => {
      const [old, now] = [inlineJson(before[subject]), inlineJson(after[subject])];
      const impact = impactOf(subject !== "columns", true);
      return old === now
        ? []
        : [
            {
              kind: "resource-changed",
              impact,
              subject,
              detail: `${old} became ${now}`,
              paths: [],
              stored: NOTHING_STORED,
            },
          ];
    });
    return [...resource, ...diffSchemas(schema(before), schema(after))];
  },
};

export function diffInputs<N extends InputName>(
  input: N,
  before: Input<N>,
  after: Input<N>,
  files: SchemaFiles,
): DiffReport {
  const changes = DIFFERS[input](before.facts, after.facts, files);
  const descriptions = input === "config" ? descriptionGaps(after.facts as Facts["config"], files) : undefined;
  const notes = input === "semconv" ? registryNotes(...([before.facts, after.facts] as Facts["semconv"][])) : [];
  return {
    input,
    from: before.pin.tag,
    to: after.pin.tag,
    changes,
    ...(descriptions && { descriptions }),
    ...(notes.length > 0 && { notes }),
  };
}
