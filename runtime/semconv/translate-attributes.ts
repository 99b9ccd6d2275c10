import type { TelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { collect, type Finding } from "../findings/finding.js";
import { pinnedSchema } from "./names.js";
import { renameKeys } from "./rename.js";
import { type Subject, stepsBetween, versionOfUrl } from "./steps.js";

export interface AttributeTranslation extends Partial<Subject> {
  /** A version such as `1.26.0`, or its schema URL. */
  from: string;
  to: string;
  /** Default: the pinned semantic conventions. */
  schema?: TelemetrySchema;
}

/** A version of a schema, given bare, as a tag or as a schema URL. */
export function findVersion(text: string, schema: TelemetrySchema): string | undefined {
  return versionOfUrl(text, schema) ?? schema.versions.find((version) => text === version || text === `v${version}`);
}

/** Translates one set of attributes, by default a resource's. Names in the options are those of the `from` version. */
export function translateAttributes<T>(
  attributes: Readonly<Record<string, T>>,
  { from, to, schema = pinnedSchema, section = "resources", ...names }: AttributeTranslation,
): { attributes: Record<string, T>; findings: Finding[] } {
  let keys: readonly string[] = Object.keys(attributes);
  const values = Object.values(attributes);
  const findings = collect((report) => {
    const [start, end] = [findVersion(from, schema), findVersion(to, schema)];
    if (!start || !end) {
      report(
        "unknown-schema",
        [],
        `${start ? to : from} is not a version of ${schema.family}, so nothing is translated`,
      );
      return;
    }
    const subject: Subject = { section, ...names };
    for (const step of stepsBetween(schema, start, end)) {
      keys = renameKeys(step, keys, values, subject, (code, message) => report(code, [], message));
      if (step.change.kind === "rename_metrics")
        subject.metric = step.names?.get(subject.metric ?? "") ?? subject.metric;
      if (step.change.kind === "rename_events") subject.event = step.names?.get(subject.event ?? "") ?? subject.event;
    }
  });
  return { attributes: Object.fromEntries(keys.map((key, index) => [key, values[index] as T])), findings };
}
