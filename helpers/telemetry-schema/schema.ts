/** Reads a telemetry schema file (file formats 1.0 and 1.1). The generator and `translate --schema` share it. */

import { Cursor } from "../data/cursor.js";
import { compact } from "../data/data.js";
import { compareVersions, parseVersion } from "../versions/version.js";
import { parseOneDocument } from "../yaml/read.js";

/** Each section with the transformations it allows, in the order in which sections apply. */
const SECTIONS = {
  all: ["rename_attributes"],
  resources: ["rename_attributes"],
  spans: ["rename_attributes"],
  span_events: ["rename_attributes", "rename_events"],
  metrics: ["rename_attributes", "rename_metrics", "split"],
  logs: ["rename_attributes"],
} as const;

export type Section = keyof typeof SECTIONS;

const FILTERS: Partial<Record<Section, string[]>> = {
  spans: ["apply_to_spans"],
  span_events: ["apply_to_spans", "apply_to_events"],
  metrics: ["apply_to_metrics"],
};

export interface Rename {
  kind: "rename_attributes" | "rename_events" | "rename_metrics";
  /** Old name to new name. */
  names: Readonly<Record<string, string>>;
  /** Only for spans, events or metrics with these names. */
  spans?: readonly string[];
  events?: readonly string[];
  metrics?: readonly string[];
}

export interface Split {
  kind: "split";
  metric: string;
  attribute: string;
  /** New metric name to the attribute value that it stands for. */
  into: Readonly<Record<string, string | number | boolean>>;
}

export type SchemaChange = { version: string; section: Section } & (Rename | Split);

export interface TelemetrySchema {
  /** A schema URL without its version: `https://opentelemetry.io/schemas`. */
  family: string;
  /** Oldest first. */
  versions: readonly string[];
  /** In the order in which they apply when going up. */
  changes: readonly SchemaChange[];
}

export function parseTelemetrySchema(text: string, file: string): TelemetrySchema {
  const root = Cursor.of(parseOneDocument(text, file));
  const stated = root.get("file_format").string();
  const format = parseVersion(stated);
  if (format?.major !== 1 || format.minor > 1) {
    const kind = /^(manifest|resolved|definition)\/\d/.exec(stated)?.[1];
    const what = kind ? `a registry's ${kind} file, which has no renames to apply` : "not known here";
    return root.get("file_format").fail(`expected 1.0.x or 1.1.x; the format ${stated} is ${what}`);
  }
  const sections = root.only("file_format", "schema_url", "versions").get("versions");
  for (const [version, body] of sections.entries()) {
    if (!parseVersion(version)) body.fail("expected a version such as 1.2.0");
  }
  const versions = sections
    .entries()
    .map(([version]) => version)
    .sort(compareVersions);
  const newest = versions.at(-1) ?? sections.fail("expected at least one version");
  const url = root.get("schema_url").string();
  if (!url.endsWith(`/${newest}`)) root.get("schema_url").fail(`must end with the highest version, ${newest}`);

  const names = Object.keys(SECTIONS) as Section[];
  const changes = versions.flatMap((version) => {
    const body = sections.get(version).only(...names);
    return names.flatMap((section) => {
      const steps = body.get(section).only("changes").get("changes").items();
      return steps.map((step) => ({ version, section, ...readChange(step, section, format.minor) }));
    });
  });
  return { family: url.slice(0, -newest.length - 1), versions, changes };
}

function readChange(step: Cursor, section: Section, formatMinor: number): Rename | Split {
  const [entry, extra] = step.only(...SECTIONS[section]).entries();
  if (!entry || extra) return step.fail("expected exactly one transformation");
  const [kind, body] = entry;
  const names = (map: Cursor): Record<string, string> => map.map((name) => name.string());
  if (kind === "rename_metrics") return { kind, names: names(body) };
  if (kind === "rename_events") return { kind, names: names(body.only("name_map").get("name_map")) };
  if (kind === "split") return formatMinor === 0 ? body.fail("split needs file_format 1.1.0") : readSplit(body);
  // The specification's own example writes the map directly under `rename_attributes`.
  if (!body.get("attribute_map").present) return { kind: "rename_attributes", names: names(body) };
  body.only("attribute_map", ...(FILTERS[section] ?? []));
  const filter = (key: string): string[] | undefined => {
    const list = body.get(key).strings();
    return list.length > 0 ? list : undefined;
  };
  return compact({
    kind: "rename_attributes",
    names: names(body.get("attribute_map")),
    spans: filter("apply_to_spans"),
    events: filter("apply_to_events"),
    metrics: filter("apply_to_metrics"),
  });
}

function readSplit(body: Cursor): Split {
  body.only("apply_to_metric", "by_attribute", "metrics_from_attributes");
  return {
    kind: "split",
    metric: body.get("apply_to_metric").string(),
    attribute: body.get("by_attribute").string(),
    into: body.get("metrics_from_attributes").map((entry) => {
      const { value } = entry;
      return typeof value === "number" || typeof value === "boolean" ? value : entry.string();
    }),
  };
}
