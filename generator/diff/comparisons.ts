/** One small comparison for each kind of change to a shape. What breaks follows upstream's VERSIONING.md. */

import { own } from "../../helpers/data/data.js";
import { inlineJson } from "../../helpers/data/json-line.js";
import { baseName } from "../model/names.js";
import type { Property, Shape } from "../model/shape.js";
import { fingerprint, listedIn, type Resolved } from "../model/walk.js";
import type { ChangeKind, Fate } from "./change.js";

export interface Difference {
  kind: ChangeKind;
  detail: string;
  breaking: boolean;
  /** What happens to a stored value where the CRD checks this shape. */
  fate: Fate;
  /** The property or enum value that changed, if it is not the shape as a whole. */
  property?: string;
  value?: string;
}

type Comparison = (before: Resolved, after: Resolved) => Difference[];

const compatible = (kind: ChangeKind, detail: string): Difference => ({ kind, detail, breaking: false, fate: "kept" });
const breaking = (kind: ChangeKind, detail: string, fate: Fate = "refused"): Difference => ({
  kind,
  detail,
  breaking: true,
  fate,
});

const typeName = (shape: Shape): string => {
  if (shape.type === "union") return shape.options.map(typeName).join(" or ");
  return shape.type === "array" ? `list of ${typeName(shape.items)}` : shape.type === "ref" ? shape.name : shape.type;
};

const nullability: Comparison = (before, after) => {
  if (before.nullable === after.nullable) return [];
  return [
    after.nullable
      ? compatible("null-allowed", "now takes null")
      : breaking("null-refused", "no longer takes null", "pruned"),
  ];
};

const LOWER = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const UPPER = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];

/** How much a side's bounds refuse, as a pair that compares in order, and the bounds in words. */
function strictness(shape: Resolved, keywords: string[], sign: 1 | -1): { rank: [number, number]; text: string } {
  const bounds = Object.entries(shape).filter(([keyword, limit]) => keywords.includes(keyword) && limit !== undefined);
  const floor = sign === 1 && shape.type !== "integer" && shape.type !== "number" ? 0 : -Infinity;
  const ranks = bounds.map(([keyword, limit]): [number, number] => {
    const [value, exclusive] = [sign * Number(limit), Number(keyword.startsWith("exclusive"))];
    return shape.type === "integer" ? [exclusive ? Math.floor(value) + 1 : Math.ceil(value), 0] : [value, exclusive];
  });
  const rank = ranks.sort((a, b) => b[0] - a[0] || b[1] - a[1])[0] ?? [floor, 0];
  return { rank, text: bounds.map((bound) => bound.join(" ")).join(", ") || "no bound" };
}

const bounds: Comparison = (before, after) =>
  (
    [
      [LOWER, 1],
      [UPPER, -1],
    ] as const
  ).flatMap(([keywords, sign]) => {
    const [old, now] = [strictness(before, keywords, sign), strictness(after, keywords, sign)];
    const order = old.rank[0] === now.rank[0] ? now.rank[1] - old.rank[1] : now.rank[0] - old.rank[0];
    const detail = `${old.text} became ${now.text}`;
    return order === 0 ? [] : [order > 0 ? breaking("bound-tightened", detail) : compatible("bound-loosened", detail)];
  });

/** Whether one pattern takes all that another does cannot be decided here, so any new pattern counts as tighter. */
const pattern: Comparison = (before, after) => {
  const [old, now] = [before, after].map((shape) => ("pattern" in shape ? shape.pattern : undefined));
  if (old === now) return [];
  return [
    now === undefined
      ? compatible("bound-loosened", "no longer has a pattern")
      : breaking("bound-tightened", `must now match ${now}`),
  ];
};

const enumValues: Comparison = (before, after) => {
  const [old, now] = [before, after].map((shape) => listedIn(shape)?.map(String));
  const anything = `any ${after.type === "string" ? "text" : after.type}`;
  if (!now) return old ? [compatible("bound-loosened", `now takes ${anything}`)] : [];
  if (!old) return [breaking("type-changed", `${anything} became one of ${now.join(", ")}`)];
  return [
    ...old
      .filter((value) => !now.includes(value))
      .map((value) => ({ ...breaking("enum-value-removed", `${value} was removed`), value })),
    ...now
      .filter((value) => !old.includes(value))
      .map((value) => ({ ...compatible("enum-value-added", `${value} was added`), value })),
  ];
};

const uniqueness: Comparison = (before, after) => {
  if (before.type !== "array" || after.type !== "array" || before.uniqueItems === after.uniqueItems) return [];
  return [
    after.uniqueItems
      ? breaking("bound-tightened", "entries must now differ")
      : compatible("bound-loosened", "entries may now repeat"),
  ];
};

const requiredGroups: Comparison = (before, after) => {
  if (before.type !== "object" || after.type !== "object") return [];
  const [old, now] = [before.someOf ?? [[]], after.someOf ?? [[]]];
  const implies = (these: string[][], those: string[][]): boolean =>
    these.every((set) => those.some((needed) => needed.every((name) => set.includes(name))));
  const detail = after.someOf
    ? `now needs ${now.map((names) => names.join(" and ")).join(", or ")}`
    : "needs no group of fields";
  if (!implies(old, now)) return [breaking("newly-required", detail)];
  return implies(now, old) ? [] : [compatible("no-longer-required", detail)];
};

const unionOptions: Comparison = (before, after) => {
  if (before.type !== "union" || after.type !== "union") return [];
  const counterpart = (option: Shape): Shape | undefined =>
    after.options.find((other) => typeName(other) === typeName(option));
  if (before.options.length !== after.options.length || !before.options.every(counterpart)) {
    return [breaking("type-changed", `${typeName(before)} became ${typeName(after)}`)];
  }
  const changed = before.options.filter((option) => fingerprint(option) !== fingerprint(counterpart(option) ?? option));
  return changed.flatMap((option) =>
    compareShapes(option as Resolved, counterpart(option) as Resolved).map((found) => ({
      ...found,
      detail: `as a ${typeName(option)}: ${found.detail}`,
    })),
  );
};

const openness: Comparison = (before, after) => {
  if (before.type !== "object" || after.type !== "object" || !before.additional === !after.additional) return [];
  return [
    after.additional
      ? compatible("plugin-point-opened", "now takes other keys")
      : breaking("plugin-point-closed", "no longer takes other keys", "pruned"),
  ];
};

function compareProperty(before: Property | undefined, after: Property | undefined, open: boolean): Difference[] {
  if (!after)
    return [
      breaking(
        "property-removed",
        open ? "was removed, and now passes as a plugin" : "was removed",
        open ? "kept" : "pruned",
      ),
    ];
  const found = before ? [] : [compatible("property-added", "was added")];
  if (after.required && !before?.required) found.push(breaking("newly-required", "is now required"));
  if (!before) return found;
  if (before.required && !after.required) found.push(compatible("no-longer-required", "is no longer required"));
  if (after.deprecated && !before.deprecated) found.push(compatible("deprecated", "is deprecated"));
  const [old, now] = [before, after].map((side) => (side.default === undefined ? undefined : inlineJson(side.default)));
  const unsuffixed = (text = ""): string => text.replace(/[^"]+/g, baseName);
  if (unsuffixed(old) === unsuffixed(now)) return found;
  const detail = `default ${old ?? "unstated"} became ${now ?? "unstated"}`;
  // A config that leaves the field out now means something else. A default that is only newly stated does not.
  return [...found, old && now ? breaking("default-changed", detail, "kept") : compatible("default-changed", detail)];
}

const properties: Comparison = (before, after) => {
  if (before.type !== "object" || after.type !== "object") return [];
  return Object.keys({ ...before.properties, ...after.properties }).flatMap((property) => {
    const found = compareProperty(
      own(before.properties, property),
      own(after.properties, property),
      after.additional !== undefined,
    );
    return found.map((difference) => ({ ...difference, property }));
  });
};

/** `format` and the `x-kubernetes-*` keywords decide how a field is validated and merged. */
const kubernetes: Comparison = (before, after) => {
  const [old, now] = [inlineJson(before.kubernetes ?? {}), inlineJson(after.kubernetes ?? {})];
  return old === now ? [] : [breaking("type-changed", `${old} became ${now}`)];
};

/** The differences between two shapes themselves. The shapes inside them are compared separately. */
export function compareShapes(before: Resolved, after: Resolved): Difference[] {
  if (before.type !== after.type) return [breaking("type-changed", `${typeName(before)} became ${typeName(after)}`)];
  const comparisons = [
    nullability,
    bounds,
    pattern,
    enumValues,
    uniqueness,
    requiredGroups,
    unionOptions,
    openness,
    properties,
    kubernetes,
  ];
  return comparisons.flatMap((compare) => compare(before, after));
}
