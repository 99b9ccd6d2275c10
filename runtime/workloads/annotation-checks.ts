/** Checks the operator's annotations on a workload or a Namespace. */

import type { Path } from "../../helpers/data/data.js";
import { formatPath, valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { closest } from "../findings/suggest.js";
import { AGENTS, ANNOTATION_PREFIX, GO_EXECUTABLE } from "../kubernetes/agents.js";
import { show } from "../structure/scalars.js";
import { annotationsOf } from "./templates.js";

const KNOWN = [
  "container-names",
  GO_EXECUTABLE.annotation.slice(ANNOTATION_PREFIX.length),
  ...Object.values(AGENTS).flatMap(({ word, containerNames, platform }) => [
    `inject-${word}`,
    containerNames ?? `${word}-container-names`,
    ...(platform ? [platform.annotation] : []),
  ]),
].map((name) => ANNOTATION_PREFIX + name);

/** `path` leads to the pod's template, and is empty for a Pod or a Namespace. `supplied` are the keys that a patch puts there. */
export function checkAnnotationsOf(object: unknown, path: Path, supplied: readonly string[], report: Report): void {
  const annotations = annotationsOf(valueAt(object, path));
  for (const [key, value] of Object.entries(annotations)) {
    const place = [...path, "metadata", "annotations", key];
    const meant = KNOWN.includes(key) ? key : closest(key, KNOWN);
    if (meant === key && typeof value !== "string")
      report("annotation-value", place, `an annotation must be text, or the object is refused; write "${show(value)}"`);
    else if (meant !== undefined && meant !== key)
      report("possible-typo", place, `the operator does not read this; did you mean ${meant}?`);
    else if (!meant && key.startsWith(`${ANNOTATION_PREFIX}inject-`))
      report(
        "possible-typo",
        place,
        `the operator does not read this; the languages are ${Object.values(AGENTS)
          .map(({ word }) => word)
          .join(", ")}`,
      );
  }
  for (let length = 0; length < path.length; length++) {
    const outer = path.slice(0, length);
    for (const key of Object.keys(annotationsOf(valueAt(object, outer))))
      if (KNOWN.includes(key) && !Object.hasOwn(annotations, key) && !supplied.includes(key))
        report(
          "misplaced-annotation",
          [...outer, "metadata", "annotations", key],
          `the operator reads only a pod's annotations; move it to the pod template, ${formatPath([...path, "metadata", "annotations"])}`,
        );
  }
}
