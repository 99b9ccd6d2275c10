/** Checks the operator's annotations, and the labels that stand for them, on a workload or a Namespace. */

import { formatPath, type Path, valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { closest } from "../findings/suggest.js";
import { AGENTS, ANNOTATION_PREFIX, GO_EXECUTABLE, injectName } from "../kubernetes/agents.js";
import { INJECTION_LANGUAGES } from "../objects/instrumentation.js";
import { show } from "../schema-errors/scalars.js";
import { metadataMap } from "./templates.js";

const LABELS = INJECTION_LANGUAGES.map(injectName);
const KNOWN = [
  ...LABELS,
  GO_EXECUTABLE.annotation,
  ...[
    "container-names",
    ...Object.values(AGENTS).flatMap(({ word, containerNames, platform }) => [
      containerNames ?? `${word}-container-names`,
      ...(platform ? [platform.annotation] : []),
    ]),
  ].map((name) => ANNOTATION_PREFIX + name),
];
const WORDS = Object.values(AGENTS).map(({ word }) => word);
const MAPS = { annotations: "an annotation", labels: "a label" } as const;

/** `path` leads to the pod's template, and is empty for a Pod or a Namespace. `supplied` are the keys that a patch puts there. */
export function checkAnnotationsOf(object: unknown, path: Path, supplied: readonly string[], report: Report): void {
  const template = valueAt(object, path);
  const present = [
    ...supplied,
    ...Object.keys({ ...metadataMap(template, "labels"), ...metadataMap(template, "annotations") }),
  ];
  for (const map of ["annotations", "labels"] as const) {
    for (const [key, value] of Object.entries(metadataMap(template, map))) {
      const place = [...path, "metadata", map, key];
      const meant = KNOWN.includes(key) ? key : closest(key, KNOWN);
      if (meant === key && typeof value !== "string")
        report(
          "annotation-value",
          place,
          `${MAPS[map]} must be text, or the object is refused; write "${show(value)}"`,
        );
      else if (meant === key && map === "labels" && !LABELS.includes(key))
        report("misplaced-annotation", place, "this is read only as an annotation; move it there");
      else if (meant === key && map === "labels" && String(value).includes("/"))
        report(
          "annotation-value",
          place,
          "a label cannot hold a /; name an object of another namespace in an annotation",
        );
      else if (meant !== undefined && meant !== key)
        report("possible-typo", place, `the operator does not read this; did you mean ${meant}?`);
      else if (!meant && key.startsWith(`${ANNOTATION_PREFIX}inject-`))
        report("possible-typo", place, `the operator does not read this; the languages are ${WORDS.join(", ")}`);
    }
    for (const outer of path.map((_key, length) => path.slice(0, length)))
      for (const key of Object.keys(metadataMap(valueAt(object, outer), map)))
        if (KNOWN.includes(key) && !present.includes(key))
          report(
            "misplaced-annotation",
            [...outer, "metadata", map, key],
            `the operator reads only a pod's ${map}; move it to the pod template, ${formatPath([...path, "metadata", map])}`,
          );
  }
}
