import { isRecord, type Path } from "../../text/data.js";
import type { TelemetrySchema } from "../../text/telemetry-schema.js";
import { collect, type Finding, type Report } from "../finding.js";
import { pinnedSchema } from "./names.js";
import { MalformedPayload, type Message, repeated, text } from "./otlp.js";
import { type Step, stepsBetween, versionOfUrl } from "./steps.js";
import { findVersion } from "./translate-attributes.js";
import { type Translate, translateKeys, translateLogs, translateMetrics, translateSpans } from "./translate-signals.js";

export interface PayloadTranslation {
  /** A version such as `1.26.0`, or its schema URL. */
  to: string;
  /** The version to assume where there is no schema URL. Without it those parts are left alone. */
  from?: string;
  /** Default: the pinned semantic conventions. */
  schema?: TelemetrySchema;
}

const SIGNALS: readonly [resources: string, scopes: string, items: string, translate: Translate][] = [
  ["resourceSpans", "scopeSpans", "spans", translateSpans],
  ["resourceMetrics", "scopeMetrics", "metrics", translateMetrics],
  ["resourceLogs", "scopeLogs", "logRecords", translateLogs],
];

/**
 * Translates an OTLP/JSON export request. A resource and each of its scopes follow their own schema URL. The input
 * is not changed. Throws `MalformedPayload` if it is not OTLP/JSON.
 */
export function translateOtlp(
  payload: unknown,
  { to, from, schema = pinnedSchema }: PayloadTranslation,
): { payload: Message; findings: Finding[] } {
  if (!isRecord(payload) || (Object.keys(payload).length > 0 && !SIGNALS.some(([field]) => field in payload))) {
    throw new MalformedPayload([], "expected an object with resourceSpans, resourceMetrics or resourceLogs");
  }
  const result = { ...payload };
  const findings = collect((report) => {
    const target = findVersion(to, schema);
    if (target === undefined) {
      report("unknown-schema", [], `${to} is not a version of ${schema.family}, so nothing is translated`);
      return;
    }
    /** `holder` with its new schema URL and the fields that `change` gives, or as it is if its version is unknown. */
    const follow = (holder: Message, path: Path, change: (steps: Step[]) => Message): Message => {
      const url = text(holder, "schemaUrl");
      const version = url === "" ? findVersion(from ?? "", schema) : versionOfUrl(url, schema);
      if (version !== undefined)
        return { ...holder, ...change(stepsBetween(schema, version, target)), schemaUrl: `${schema.family}/${target}` };
      report(
        "unknown-schema",
        path,
        `${url === "" ? "there is no schema URL" : `${url} is not a known version of ${schema.family}`}, so this is left alone`,
      );
      return holder;
    };

    for (const [resources, scopes, items, translate] of SIGNALS.filter(([field]) => payload[field] !== undefined)) {
      result[resources] = repeated(payload, resources, []).map((group, index) => {
        const at = [resources, index];
        const { resource } = group;
        const translated = follow(group, [...at, "resource"], (steps) =>
          isRecord(resource) ? { resource: translateResource(resource, steps, [...at, "resource"], report) } : {},
        );
        const inside = repeated(group, scopes, at).map((scope, position) => {
          const path = [...at, scopes, position];
          return follow(scope, path, (steps) =>
            scope[items] ? { [items]: translate(repeated(scope, items, path), steps, [...path, items], report) } : {},
          );
        });
        return inside.length > 0 ? { ...translated, [scopes]: inside } : translated;
      });
    }
  });
  return { payload: result, findings };
}

/** Entity references name attributes by key, so they follow the renames. */
function translateResource(resource: Message, steps: Step[], path: Path, report: Report): Message {
  const translated = translateKeys(resource, steps, { section: "resources" }, path, report);
  if (translated === resource || !resource.entityRefs) return translated;
  const after = repeated(translated, "attributes", path);
  const renamed = new Map(repeated(resource, "attributes", path).map(({ key }, index) => [key, after[index]?.key]));
  const entityRefs = repeated(resource, "entityRefs", path).map((entity) => {
    const lists = ["idKeys", "descriptionKeys"].filter((list) => Array.isArray(entity[list]));
    return {
      ...entity,
      ...Object.fromEntries(
        lists.map((list) => [list, (entity[list] as unknown[]).map((key) => renamed.get(key) ?? key)]),
      ),
    };
  });
  return { ...translated, entityRefs };
}
