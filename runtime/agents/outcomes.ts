/** What an agent does with a feature, as a word of `schemas/measured/` and as a sentence. */

import { outcomes } from "../../generated/agents.js";
import { append, own } from "../../helpers/data/data.js";
import type { Feature } from "./features.js";
import type { ImageAgent } from "./images.js";

export function measured({ column }: ImageAgent, id: string | undefined): string | undefined {
  const row = id === undefined ? undefined : own(outcomes, id);
  return typeof row === "string" ? row : (row?.[column] ?? undefined);
}

/** `undefined` for what was never run, such as a declared extension or a key that a bump has added. */
export function outcomeOf(agent: ImageAgent, { id, otherwise, isPlugin }: Feature): string | undefined {
  const outcome = measured(agent, id) ?? measured(agent, otherwise);
  return isPlugin && agent.isExtended && isTrouble(outcome) ? undefined : outcome;
}

export const isTrouble = (outcome: string | undefined): outcome is string =>
  outcome !== undefined && outcome !== "works" && outcome !== "starts" && outcome !== "listed";

const SENTENCES: Readonly<Record<string, string>> = {
  ignored: "ignores this",
  fails: "does not start, and nothing is exported",
  "half-starts": "stops part-way through its start, and instruments no library",
  raises: "raises an exception in the application",
};

/** `the Java agent 2.30.0 does not start, and nothing is exported`. Agents that do the same share a clause. */
export function consequences(all: readonly (readonly [ImageAgent, string])[]): string {
  const byOutcome = new Map<string, string[]>();
  for (const [{ name }, outcome] of all) append(byOutcome, outcome, name);
  const clauses = [...byOutcome].map(([outcome, [first, ...more]]) => {
    const what = own(SENTENCES, outcome) ?? `exports no ${outcome.split(" ").slice(1).join(" and no ")}`;
    return `${first} ${what}${more.length > 0 ? ` (the same with ${more.join(" and ")})` : ""}`;
  });
  return clauses.join("; ");
}

/** The components or values of a family that all of these agents run. */
export function alternativesTo(family: string, agents: readonly ImageAgent[]): string[] {
  const runs = (id: string): boolean =>
    agents.every((agent) => measured(agent, id) !== undefined && !isTrouble(measured(agent, id)));
  const ids = Object.keys(outcomes).filter((id) => id.startsWith(family) && !id.includes("=", family.length));
  return ids.filter((id) => !id.endsWith("*") && runs(id)).map((id) => id.slice(family.length));
}
