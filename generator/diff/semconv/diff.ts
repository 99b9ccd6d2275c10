/** Pairs the definitions of two releases of the semantic conventions. */
import { own } from "../../../helpers/data/data.js";
import type { Lifecycle, SemconvFacts, SignalFact } from "../../model/facts.js";
import { type Change, impactOf, NOTHING_STORED } from "../change.js";
import {
  type AttributeContext,
  compareEntities,
  compareLifecycles,
  compareMembers,
  compareSignalAttributes,
  compareSignalFields,
  compareTypes,
  type Found,
} from "./comparisons.js";
import { renamerBetween } from "./renames.js";

type Noun = "attribute" | "metric" | "event" | "span" | "entity";

interface Table<T> {
  noun: Noun;
  of(facts: SemconvFacts): Record<string, T>;
  compare(before: T, after: T, names: [string, string]): Found[];
  /** The name that the telemetry schema gives one of these. */
  rename?(name: string): string;
}

const SECTIONS = { metric: "metrics", event: "span_events", span: "spans" } as const;

export function diffRegistries(before: SemconvFacts, after: SemconvFacts): Change[] {
  const rename = renamerBetween(before, after);
  const hasSignals = before.signals !== undefined && after.signals !== undefined;

  const isStable = (name: string): boolean =>
    (own(before.attributes, name) ?? own(after.attributes, name))?.stability === "stable";
  const membersOf = (facts: SemconvFacts, name: string): Record<string, string> => {
    const { values = [], stability = "" } = own(facts.attributes, name) ?? {};
    return (hasSignals && own(facts.members, name)) || Object.fromEntries(values.map((value) => [value, stability]));
  };
  const attributes: Table<SemconvFacts["attributes"][string]> = {
    noun: "attribute",
    of: (facts) => facts.attributes,
    compare: (old, now, [from, to]) => [
      ...compareTypes(old, now),
      ...compareMembers(membersOf(before, from), membersOf(after, to)),
    ],
    rename: (name) => rename("rename_attributes", name),
  };

  /** A schema changes names and never values, so the new thing must be the old one in all but its name. */
  const translates = <T>(table: Table<T>, from: string, to: string): boolean => {
    const [old, now] = [own(table.of(before), from), own(table.of(after), to)];
    if (from === to || table.rename?.(from) !== to) return false;
    return (
      !old ||
      !now ||
      table.compare(old, now, [from, to]).every(({ breaking, translatable }) => !breaking || translatable)
    );
  };

  const signals = (noun: keyof typeof SECTIONS): Table<SignalFact> => {
    const context = (signal: string): AttributeContext => ({
      isMetric: noun === "metric",
      isStable,
      successor(name) {
        const bySchema = rename("rename_attributes", name, { section: SECTIONS[noun], metric: signal });
        const translatable = bySchema !== name && translates(attributes, name, bySchema);
        return { name: bySchema === name ? (own(after.attributes, name)?.renamedTo ?? name) : bySchema, translatable };
      },
    });
    const tableOf = (facts: SemconvFacts): Record<string, SignalFact> => {
      if (!hasSignals) return noun === "metric" ? facts.metrics : {};
      const entries = Object.entries(facts.signals ?? {}).filter(([key]) => key.startsWith(`${noun} `));
      return Object.fromEntries(entries.map(([key, fact]) => [key.slice(noun.length + 1), fact]));
    };
    const [olds, nows] = [
      tableOf(before),
      noun === "span" ? underOldIds(tableOf(after), tableOf(before)) : tableOf(after),
    ];
    return {
      noun,
      of: (facts) => (facts === before ? olds : nows),
      compare: (old, now, [name]) => [
        ...compareSignalFields(old, now),
        ...compareSignalAttributes(old, now, context(name)),
      ],
      rename: (name) => (noun === "span" ? name : rename(`rename_${noun}s`, name)),
    };
  };

  const diffTable = <T extends Lifecycle>(table: Table<T>): Change[] => {
    const [olds, nows, { noun }] = [table.of(before), table.of(after), table];
    return Object.keys({ ...olds, ...nows })
      .sort()
      .flatMap((name) => {
        const [old, now] = [own(olds, name), own(nows, name)];
        const translatable = !now && translates(table, name, table.rename?.(name) ?? name);
        const presence: Found = {
          kind: `${noun}-${now ? "added" : "removed"}`,
          detail: `the ${noun} was ${now ? "added" : "removed"}`,
          breaking: !now,
          translatable,
        };
        const all =
          old && now
            ? [
                ...compareLifecycles(old, now, (to) => translates(table, name, to)),
                ...table.compare(old, now, [name, name]),
              ]
            : [presence];
        // No convention is part of the CRD's schema, so a change here never touches a stored object.
        return all.map(({ kind, detail, breaking, unstable, translatable = false }) => ({
          kind,
          impact: impactOf(breaking, old?.stability === "stable" && !unstable),
          subject: noun === "event" || noun === "span" ? `${noun} ${name}` : name,
          detail,
          paths: [],
          stored: NOTHING_STORED,
          ...(breaking && { translatable }),
        }));
      });
  };

  return [
    ...diffTable(attributes),
    ...(["metric", "event", "span"] as const).flatMap((noun) => diffTable(signals(noun))),
    ...diffTable({
      noun: "entity",
      of: (facts) => facts.entities,
      compare: (old, now) =>
        compareEntities(old, now, (name) => rename("rename_attributes", name, { section: "resources" }), isStable),
    }),
  ];
}

/** A span's id is not in its telemetry. One that only gained a word, as `rpc.client` in `rpc.call.client`, is the same span. */
function underOldIds(spans: Record<string, SignalFact>, old: Record<string, SignalFact>): Record<string, SignalFact> {
  const gone = new Set(Object.keys(old).filter((id) => !own(spans, id)));
  return Object.fromEntries(
    Object.entries(spans).map(([id, span]) => {
      const shorter = id.split(".").map((_word, index, words) => words.toSpliced(index, 1).join("."));
      return [
        own(old, id) ? id : (shorter.find((former) => old[former]?.kind === span.kind && gone.delete(former)) ?? id),
        span,
      ];
    }),
  );
}

/** What the comparison has to leave out. */
export function registryNotes(...sides: SemconvFacts[]): string[] {
  return sides.flatMap(({ signals, versions }) =>
    signals
      ? []
      : `The stored facts of ${versions.at(-1)} have no units, instruments, events or spans, so those are not compared. To compare them, run diff on the two releases.`,
  );
}
