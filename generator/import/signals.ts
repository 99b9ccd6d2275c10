/** Reads what the registry promises about metrics, events and spans, in both of its file syntaxes. */
import type { Cursor } from "../../helpers/data/cursor.js";
import { compact, isRecord } from "../../helpers/data/data.js";
import { LEVELS, type Level, type SignalFact } from "../model/facts.js";
import { readLifecycle } from "./lifecycle.js";

type Uses = Map<string, { level?: Level; sampling?: boolean }>;

export function readSignals(files: readonly Cursor[]): Record<string, SignalFact> {
  const all = (section: string): Cursor[] => files.flatMap((file) => file.get(section).items());
  const groupsOf = (type: string): Cursor[] => all("groups").filter((group) => group.get("type").value === type);
  const text = (node: Cursor, ...keys: string[]): string | undefined =>
    keys.map((key) => node.get(key).optional()?.string()).find((value) => value !== undefined);
  // The older syntax has `span.` before a span's id, and the newer one has it only in a refinement's.
  const idOf = (node: Cursor): string => (text(node, "id", "type") ?? "").replace(/^span\./, "");
  const groups = new Map([...all("groups"), ...all("attribute_groups")].map((group) => [text(group, "id"), group]));
  const spans = [...groupsOf("span"), ...all("spans"), ...all("span_refinements")];
  const refined = (node: Cursor): Cursor | undefined =>
    spans.find((span) => span !== node && idOf(span) === text(node, "ref"));

  /** A group's own entries override those of the groups that it takes in, field by field. */
  const usesOf = (node: Cursor, above: readonly Cursor[] = []): Uses => {
    const entries = node.get("attributes").items();
    const parents = [node.get("extends"), ...entries.map((entry) => entry.get("ref_group"))].flatMap((name) => {
      const parent = name.present ? (groups.get(name.string()) ?? name.fail(`there is no group ${name.value}`)) : [];
      return above.includes(node) && name.present ? name.fail("this group takes itself in") : parent;
    });
    const base = above.includes(node) ? undefined : refined(node);
    const uses: Uses = new Map(
      [...(base ? [base] : []), ...parents].flatMap((parent) => [...usesOf(parent, [...above, node])]),
    );
    for (const entry of entries) {
      const name = text(entry, "ref", "id");
      const own = compact({
        level: levelOf(entry.get("requirement_level")),
        sampling: entry.get("sampling_relevant").optional()?.boolean(),
      });
      if (name !== undefined) uses.set(name, { ...uses.get(name), ...own });
    }
    return uses;
  };

  const fact = (node: Cursor, fields: Partial<SignalFact> = {}): SignalFact => {
    const uses = [...usesOf(node)];
    const names = (test: (use: (typeof uses)[number][1]) => unknown): string[] | undefined => {
      const found = uses.flatMap(([name, use]) => (test(use) ? name : []));
      return found.length > 0 ? found.sort() : undefined;
    };
    const levels = LEVELS.map((level) => [level, names((use) => (use.level ?? "recommended") === level)]);
    return compact({
      ...readLifecycle(node),
      ...fields,
      ...Object.fromEntries(levels),
      sampling: names((use) => "kind" in fields && use.sampling),
    });
  };

  return Object.fromEntries([
    ...[...groupsOf("metric"), ...all("metrics")].map((node) => [
      `metric ${text(node, "metric_name", "name")}`,
      fact(node, { instrument: text(node, "instrument"), unit: text(node, "unit") }),
    ]),
    ...[...groupsOf("event"), ...all("events")].map((node) => [`event ${text(node, "name", "id")}`, fact(node)]),
    ...spans.map((node) => [
      `span ${idOf(node)}`,
      fact(node, { kind: text(refined(node) ?? node, "span_kind", "kind") }),
    ]),
  ]);
}

/** A level with a condition or a reason is a map with one key. */
function levelOf(node: Cursor): Level | undefined {
  return (isRecord(node.value) ? node.withValue(Object.keys(node.value)[0]) : node).optional()?.oneOf(...LEVELS);
}
