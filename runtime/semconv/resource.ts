import type { TelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { compareVersions } from "../../helpers/versions/version.js";
import { attributesOf, type Entity } from "../entities/entity.js";
import { addAttributes, addEntities, type EntityResource } from "../entities/merge.js";
import { collect, type Finding, type Report } from "../findings/finding.js";
import { pinnedSchema } from "./names.js";
import { versionOfUrl } from "./steps.js";
import { translateAttributes } from "./translate-attributes.js";

export interface TelemetryResource<T = unknown> {
  /** In a result these are all attributes, those of the entities included. */
  attributes: Readonly<Record<string, T>>;
  schemaUrl?: string;
  /** The highest priority first. */
  entities?: readonly Entity<T>[];
}

export interface MergeOptions {
  /** If the schema URLs differ, first translate the older resource to the newer one's version. */
  translate?: boolean;
  schema?: TelemetrySchema;
}

export interface MergedResource<T> extends TelemetryResource<T> {
  /** If there were entities: the attributes that belong to none. */
  unassociated?: Readonly<Record<string, T>>;
  findings: Finding[];
}

export class SchemaUrlConflict extends Error {
  override readonly name = "SchemaUrlConflict";
}

/** Merges as the specification says: an updating value wins, even an empty one. Throws `SchemaUrlConflict` or `InvalidEntity`. */
export function mergeResources<T>(
  old: TelemetryResource<T>,
  updating: TelemetryResource<T>,
  { translate, schema = pinnedSchema }: MergeOptions = {},
): MergedResource<T> {
  if (old.entities?.length || updating.entities?.length)
    return mergeWithEntities([old, updating], translate ? schema : undefined);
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

/** With a `schema`, every part that has one of its versions is first brought to the newest of them. */
function mergeWithEntities<T>(
  given: readonly TelemetryResource<T>[],
  schema: TelemetrySchema | undefined,
): MergedResource<T> {
  let merged: EntityResource<T> = { entities: [], unassociated: {} };
  const findings = collect((report) => {
    const parts = given.map(({ attributes, schemaUrl, entities = [] }) =>
      addEntities({ entities: [], unassociated: attributes, schemaUrl }, entities, report),
    );
    const apart = parts.map((part, index) => ({ ...part, schemaUrl: given[index]?.schemaUrl || part.schemaUrl }));
    for (const part of schema ? inNewestVersion(apart, schema, report) : apart) {
      // This counts only if no entity is left to give the resource its URL.
      const schemaUrl =
        merged.schemaUrl && part.schemaUrl && merged.schemaUrl !== part.schemaUrl
          ? undefined
          : merged.schemaUrl || part.schemaUrl;
      merged = addEntities({ ...addAttributes(merged, part.unassociated, report), schemaUrl }, part.entities, report);
    }
  });
  const { entities, unassociated, schemaUrl } = merged;
  const attributes = Object.fromEntries([unassociated, ...entities.map(attributesOf)].flatMap(Object.entries));
  return { attributes, entities, unassociated, ...(schemaUrl && { schemaUrl }), findings };
}

function inNewestVersion<T>(
  parts: readonly EntityResource<T>[],
  schema: TelemetrySchema,
  report: Report,
): EntityResource<T>[] {
  const versionOf = ({ schemaUrl = "" }: { schemaUrl?: string }): string | undefined => versionOfUrl(schemaUrl, schema);
  const to =
    parts
      .flatMap((part) => [part, ...part.entities].flatMap((one) => versionOf(one) ?? []))
      .sort(compareVersions)
      .at(-1) ?? "";
  const bring = <H extends { schemaUrl?: string }>(holder: H, ...fields: (keyof H)[]): H => {
    const from = versionOf(holder);
    if (from === undefined) return holder;
    const translated = fields.map((field) => {
      const { attributes, findings } = translateAttributes(holder[field] as Record<string, T>, { from, to, schema });
      for (const { code, segments, message } of findings) report(code, segments, message);
      return [field, attributes];
    });
    return { ...holder, ...Object.fromEntries(translated), schemaUrl: `${schema.family}/${to}` };
  };
  return parts.map((part) => ({
    ...bring(part, "unassociated"),
    entities: part.entities.map((entity) => bring(entity, "identifying", "descriptive")),
  }));
}
