import { isRecord, type Path } from "../../helpers/data/data.js";
import type { TelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { collect, type Finding, type Report } from "../findings/finding.js";
import { pinnedSchema } from "./names.js";
import { MalformedPayload, type Message, repeated, text } from "./otlp.js";
import { stepsBetween, versionOfUrl } from "./steps.js";
import { findVersion } from "./translate-attributes.js";
import { type Route, translateResource } from "./translate-resource.js";
import { type Translate, translateLogs, translateMetrics, translateSpans } from "./translate-signals.js";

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
 * Translates an OTLP/JSON export request. A scope or an entity follows its own schema URL, or else its resource's. The
 * input is not changed. Throws `MalformedPayload` if it is not OTLP/JSON.
 */
export function translateOtlp(
  payload: unknown,
  { to, from, schema = pinnedSchema }: PayloadTranslation,
): { payload: Message; findings: Finding[] } {
  const fields = Object.keys(isRecord(payload) ? payload : {});
  const signals = fields.filter((field) => /^resource[A-Z_]/.test(field));
  if (!isRecord(payload) || (fields.length > 0 && signals.length === 0))
    throw new MalformedPayload([], "expected an object with resourceSpans, resourceMetrics or resourceLogs");
  const result = { ...payload };
  const findings = collect((report) => {
    const target = findVersion(to, schema);
    if (target === undefined)
      return report("unknown-schema", [], `${to} is not a version of ${schema.family}, so nothing is translated`);
    const route: Route = {
      targetUrl: `${schema.family}/${target}`,
      stepsFrom(url, path) {
        const version = url === "" ? findVersion(from ?? "", schema) : versionOfUrl(url, schema);
        if (version !== undefined) return stepsBetween(schema, version, target);
        const why = url === "" ? "there is no schema URL" : `${url} is not a known version of ${schema.family}`;
        return void report("unknown-schema", path, `${why}, so this is left alone`);
      },
    };
    for (const field of signals) {
      const signal = SIGNALS.find(([name]) => name === field);
      if (!signal) report("unknown-signal", [field], `a schema has no rules for ${field}, so it passes as it is`);
      else if (payload[field] !== undefined)
        result[field] = repeated(payload, field, []).map((group, index) =>
          translateGroup(group, signal, route, [field, index], report),
        );
    }
  });
  return { payload: result, findings };
}

function translateGroup(
  group: Message,
  [, scopes, items, translate]: (typeof SIGNALS)[number],
  route: Route,
  at: Path,
  report: Report,
): Message {
  const inside = repeated(group, scopes, at);
  // Telemetry in a list that is not read here would keep its old names under the new URL.
  const [unread] = [listsBeside(group, scopes), ...inside.map((scope) => listsBeside(scope, items))].flat();
  if (unread !== undefined) {
    report("unknown-signal", at, `${unread} is not a known field, so this resource passes as it is`);
    return group;
  }
  const [url, path, { resource }] = [text(group, "schemaUrl"), [...at, "resource"], group];
  const ownSteps = route.stepsFrom(url, path);
  const translated = inside.map((scope, index) => {
    const here = [...at, scopes, index];
    const steps = route.stepsFrom(text(scope, "schemaUrl") || url, here);
    if (!steps) return scope;
    const changed = scope[items]
      ? { [items]: translate(repeated(scope, items, here), steps, [...here, items], report) }
      : {};
    return { ...scope, ...changed, schemaUrl: route.targetUrl };
  });
  return {
    ...group,
    ...(isRecord(resource) && { resource: translateResource(resource, ownSteps, route, path, report) }),
    ...(ownSteps && { schemaUrl: route.targetUrl }),
    ...(inside.length > 0 && { [scopes]: translated }),
  };
}

const listsBeside = (message: Message, known: string): string[] =>
  Object.keys(message).filter((field) => field !== known && Array.isArray(message[field]) && message[field].length > 0);
