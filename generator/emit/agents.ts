/** What was measured of real agents: the runtime's table, and the page that shows it. */

import { append, own } from "../../helpers/data/data.js";
import type { MeasuredAgent } from "../model/facts.js";
import type { Model } from "../model/model.js";
import type { OutputFile } from "./output.js";
import { banner } from "./output.js";
import { renderTemplate } from "./template.js";

export function emitAgents({ agents }: Model): OutputFile[] {
  const readers = agents.filter(({ readsFile }) => readsFile);
  const ids = [...new Set(agents.flatMap(({ outcomes }) => Object.keys(outcomes)))].sort();
  const wordsOf = (id: string, among: readonly MeasuredAgent[]): (string | null)[] =>
    among.map(({ outcomes }) => own(outcomes, id) ?? null);
  const isUniform = (id: string): boolean => new Set(wordsOf(id, readers)).size === 1;
  const plain = ids.filter((id) => wordsOf(id, readers).every((word) => word === "starts"));

  const sections = new Map<string, object[]>();
  for (const id of ids.filter((one) => !plain.includes(one))) {
    const [feature = "", section = "top level"] = id.split(" ").reverse();
    const isMistake = id.startsWith("mistake ");
    append(sections, isMistake ? "mistakes" : section, {
      feature: isMistake ? id.replace("mistake ", "") : feature,
      cells: wordsOf(id, readers).map((word) => word ?? ""),
    });
  }
  const nameOf = ({ language, version }: MeasuredAgent): string => `${language} ${version}`;
  const context = {
    banner: banner("schemas/measured"),
    agents: agents.map(({ outcomes: _table, ...agent }) => agent),
    rows: Object.fromEntries(ids.map((id) => [id, isUniform(id) ? wordsOf(id, readers)[0] : wordsOf(id, agents)])),
    readers: readers.map(nameOf),
    others: agents
      .filter(({ readsFile }) => !readsFile)
      .map(nameOf)
      .join(", "),
    counts: { all: ids.length, plain: plain.length },
    sections: [...sections].map(([title, rows]) => ({ title, rows })),
  };
  return [
    { path: "generated/agents.ts", text: renderTemplate("generated/agents.ts", context) },
    { path: "docs/agent-support.md", text: renderTemplate("agent-support.md", context) },
  ];
}
