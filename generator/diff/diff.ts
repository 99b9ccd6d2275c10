/** What changes between two releases of one upstream input. */

import { inlineJson } from "../../helpers/data/json-line.js";
import type { Facts, Input, InputName } from "../model/facts.js";
import { isEarlierFormat } from "../model/facts.js";
import type { SchemaFiles } from "../model/layers.js";
import { merged } from "../model/layers.js";
import { readSettings } from "../model/settings.js";
import type { ChangeKind } from "./change.js";
import { type Change, type DiffReport, impactOf, NOTHING_STORED } from "./change.js";
import { descriptionGaps } from "./description-gaps.js";
import { diffJavaOptions } from "./java-options.js";
import { diffSchemas } from "./schema-diff.js";
import { diffRegistries, registryNotes } from "./semconv/diff.js";

type Findings = Pick<DiffReport, "changes" | "descriptions" | "notes">;

/** What only a person can find the successor of. */
const NEEDS_STEP: readonly ChangeKind[] = ["property-removed", "enum-value-removed", "type-changed", "default-changed"];

const DIFFERS: { [N in InputName]: (before: Input<N>, after: Input<N>, files: SchemaFiles) => Findings } = {
  config(before, after, files) {
    const keepsEarlier = isEarlierFormat(before.facts, after);
    const changes = diffSchemas(before.facts, after.facts, { retained: readSettings(files).retained, keepsEarlier });
    const open = changes.filter(({ kind, impact }) => impact !== "compatible" && NEEDS_STEP.includes(kind));
    const { fileFormat } = after.facts;
    const notes = [
      changes.some(({ kind }) => kind === "stability-changed") &&
        "What became stable needs no edit: generate records its steps and its old names in schemas/formats/derived.yaml.",
      open.length > 0 &&
        !merged(files, "migrations.yaml").get(fileFormat).present &&
        `For migrate to carry these, add steps under "${fileFormat}" in schemas/migrations.yaml: ${[...new Set(open.map(({ subject }) => subject))].join(", ")}.`,
    ];
    return {
      changes,
      descriptions: descriptionGaps(after.facts, files),
      notes: keepsEarlier ? notes.filter((note) => note !== false) : [],
    };
  },
  semconv: ({ facts: before }, { facts: after }) => ({
    changes: diffRegistries(before, after),
    notes: registryNotes(before, after),
  }),
  "java-agent": (before, after) => ({ changes: diffJavaOptions(before.facts, after.facts) }),
  operator({ facts: before }, { facts: after }) {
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
    return { changes: [...resource, ...diffSchemas(schema(before), schema(after))] };
  },
};

export function diffInputs<N extends InputName>(
  input: N,
  before: Input<N>,
  after: Input<N>,
  files: SchemaFiles,
): DiffReport {
  const { changes, descriptions, notes = [] } = DIFFERS[input](before, after, files);
  return {
    input,
    from: before.pin.tag,
    to: after.pin.tag,
    changes,
    ...(descriptions && { descriptions }),
    ...(notes.length > 0 && { notes }),
  };
}
