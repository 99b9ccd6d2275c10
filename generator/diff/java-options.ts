/** What changes between two lists of the Java agent's options. All of them are experimental, and no CRD types them. */

import { own, sortKeys } from "../../helpers/data/data.js";
import { inlineJson } from "../../helpers/data/json-line.js";
import type { JavaAgentFacts } from "../model/facts.js";
import { fingerprint } from "../model/walk.js";
import type { Change, ChangeKind } from "./change.js";
import { impactOf, NOTHING_STORED } from "./change.js";

export function diffJavaOptions({ options: before }: JavaAgentFacts, { options: after }: JavaAgentFacts): Change[] {
  return Object.keys(sortKeys({ ...before, ...after })).flatMap((subject) => {
    const [old, now] = [own(before, subject), own(after, subject)];
    const change = (kind: ChangeKind, detail: string, breaks = true): Change[] => [
      { kind, impact: impactOf(breaks, false), subject, detail, paths: [], stored: NOTHING_STORED },
    ];
    /** The name that the other list has for the same system property. */
    const counterpart = (others: typeof before, property: string | undefined): string | undefined =>
      property &&
      Object.keys(others).find((name) => others[name]?.property === property && !(name in before && name in after));
    if (!old) return counterpart(before, now?.property) ? [] : change("property-added", "was added", false);
    if (!now) {
      const successor = counterpart(after, old.property);
      return successor ? change("renamed", `is now ${successor}`) : change("property-removed", "was removed");
    }
    const [was, is] = [old, now].map(({ property: _variable, default: fallback, ...shape }) => ({
      values: fingerprint(shape),
      fallback: fallback === undefined ? "unstated" : inlineJson(fallback),
    }));
    if (was?.values !== is?.values) return change("type-changed", `${old.type} became another type, ${now.type}`);
    return was?.fallback === is?.fallback
      ? []
      : change("default-changed", `default ${was?.fallback} became ${is?.fallback}`);
  });
}
