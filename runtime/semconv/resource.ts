import type { TelemetrySchema } from "../../text/telemetry-schema.js";
import { compareVersions } from "../../text/version.js";
import type { Finding } from "../finding.js";
import { pinnedSchema } from "./names.js";
import { versionOfUrl } from "./steps.js";
import { translateAttributes } from "./translate-attributes.js";

export interface TelemetryResource<T = unknown> {
  attributes: Readonly<Record<string, T>>;
  schemaUrl?: string;
}

export interface MergeOptions {
  /** If the schema URLs differ, first translate the older resource to the newer one's version. */
  translate?: boolean;
  schema?: TelemetrySchema;
}

export class SchemaUrlConflict extends Error {
  override readonly name = "SchemaUrlConflict";
}

/** Merges as the specification says: an updating value wins, even an empty one. Throws `SchemaUrlConflict`. */
export function mergeResources<T>(
  old: TelemetryResource<T>,
  updating: TelemetryResource<T>,
  { translate, schema = pinnedSchema }: MergeOptions = {},
): TelemetryResource<T> & { findings: Finding[] } {
  if (!old.schemaUrl || !updating.schemaUrl || old.schemaUrl === updating.schemaUrl) {
    const schemaUrl = old.schemaUrl || updating.schemaUrl;
    return { attributes: { ...old.attributes, ...updating.attributes }, ...(schemaUrl && { schemaUrl }), findings: [] };
  }
  const conflict = `the schema URLs ${old.schemaUrl} and ${updating.schemaUrl} differ`;
  if (!translate) throw new SchemaUrlConflict(conflict);
  const [first, second] = [versionOfUrl(old.schemaUrl, schema), versionOfUrl(updating.schemaUrl, schema)];
  if (!first || !second) throw new SchemaUrlConflict(`${conflict}, and ${schema.family} does not have both versions`);

  const to = compareVersions(first, second) > 0 ? first : second;
  const base = translateAttributes(old.attributes, { from: first, to, schema });
  const update = translateAttributes(updating.attributes, { from: second, to, schema });
  return {
    attributes: { ...base.attributes, ...update.attributes },
    schemaUrl: `${schema.family}/${to}`,
    findings: [...base.findings, ...update.findings],
  };
}
