import type { InputName } from "../model/facts.js";
import type { Channel } from "../model/settings.js";

export type ChangeKind =
  | `${"type" | "property" | "enum-value" | "attribute" | "metric" | "event" | "span" | "entity"}-${"added" | "removed"}`
  | "newly-required"
  | "no-longer-required"
  | "bound-tightened"
  | "bound-loosened"
  | "type-changed"
  | "type-renamed"
  | "null-allowed"
  | "null-refused"
  | "plugin-point-closed"
  | "plugin-point-opened"
  | "default-changed"
  | "deprecated"
  | "stability-changed"
  | "identity-changed"
  | "renamed"
  | "unit-changed"
  | "instrument-changed"
  | "span-kind-changed"
  | "requirement-changed"
  | "resource-changed";

export type Impact = "breaking" | "breaking-experimental" | "compatible";

/** What a CRD does to a stored object that uses what changed: nothing, drop the field, or refuse a change to it. */
export type Fate = "kept" | "pruned" | "refused";

export interface Change {
  kind: ChangeKind;
  impact: Impact;
  /** `Type`, `Type.property`, or a name of the semantic conventions. */
  subject: string;
  detail: string;
  /** Where users write it; `[]` stands for any list entry. */
  paths: string[];
  stored: Record<Channel, Fate>;
  /** For a break in the conventions: whether the telemetry schema turns the old telemetry into the new. */
  translatable?: boolean;
}

/** Work for `schemas/descriptions.yaml`. It never stops a bump. */
export interface DescriptionGaps {
  /** The types, fields and enum values that have no description. */
  missing: string[];
  /** Those whose upstream text is not the one that ours was checked against, with the digest of the new one. */
  outdated: { subject: string; digest: string }[];
}

export interface DiffReport {
  input: InputName;
  from: string;
  to: string;
  changes: Change[];
  descriptions?: DescriptionGaps;
  /** What could not be compared. */
  notes?: string[];
}

export const NOTHING_STORED: Change["stored"] = { standard: "kept", experimental: "kept" };

export function impactOf(breaking: boolean, stable: boolean): Impact {
  if (!breaking) return "compatible";
  return stable ? "breaking" : "breaking-experimental";
}

export function breaksStable(report: DiffReport): boolean {
  return report.changes.some(({ impact }) => impact === "breaking");
}
