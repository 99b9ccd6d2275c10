/** What the schema cannot say about a config. Each check passes over values of the wrong type. */

import { isRecord, own, textAt, valueAt } from "../../helpers/data/data.js";
import type { Checks } from "../findings/checks.js";
import type { Report } from "../findings/finding.js";
import { didYouMean } from "../findings/suggest.js";
import { show } from "../schema-errors/scalars.js";
import { type Field, rootField, walkFields } from "../sdk-config/fields.js";
import type { KnownVariables } from "../sdk-config/known-variables.js";
import { hasReference } from "../sdk-config/references.js";
import type { Signal } from "../sdk-config/standard-variables.js";
import type { Environment } from "../sdk-config/substitution.js";
import type { Audience } from "./audience.js";
import { effectOf } from "./audience.js";
import { checkPort, checkScheme, checkSignalPath, checkTls } from "./endpoint-checks.js";
import { checkJavaBlock } from "./java-checks.js";
import { checkMistakes, checkVariableValues } from "./mistakes.js";
import { checkReferences, defaultOf } from "./reference-checks.js";

export interface ConfigContext extends KnownVariables {
  language?: string;
  checks?: readonly Checks[];
  isStored?: boolean;
  isInObject?: boolean;
  audience: Audience;
  /** `values`, and the same for each language that sets some of its own. */
  environments: readonly Environment[];
}

export function checkConfigContent(config: unknown, context: ConfigContext, report: Report): void {
  const root = rootField(config);
  walkFields(root, (field) => {
    const { value, path, declared, shape } = field;
    if (declared.deprecated || shape.deprecated) report("deprecated-field", path, "this field is deprecated");
    checkReferences(field, context.defined, report);
    checkVariableValues(field, context, report);
    if (shape.type !== "object" || !(isRecord(value) || (value === null && shape.nullable))) return;
    checkMistakes(field, context, report);
    checkJavaBlock(field, context, report);
    if (value === null) return;
    checkPluginNames(field, value, report);
    const key = path.at(-1);
    if (key === "otlp_http" || key === "otlp_grpc") checkExporter(field, key === "otlp_grpc", context.audience, report);
    if (key === "semconv" && shape.properties?.version && (value.version ?? undefined) === undefined)
      report(
        "no-semconv-version",
        path,
        "the conventions require a version here, and without one this block still overrides the opt-in list; add version",
      );
    if (declared.name === "AttributeNameValue") checkAttributeType(field, report);
  });
  if (
    isRecord(valueAt(config, ["tracer_provider"])) &&
    valueAt(config, ["disabled"]) !== true &&
    !valueAt(config, ["propagator"])
  )
    report(
      "no-propagator",
      ["tracer_provider"],
      "a config has no propagator unless it names one, so every service would start its own traces; add tracecontext to propagator.composite",
    );
}

const PROVIDERS: Readonly<Record<string, Signal>> = {
  tracer_provider: "traces",
  meter_provider: "metrics",
  logger_provider: "logs",
};

function checkExporter({ value, path, shape }: Field, isGrpc: boolean, audience: Audience, report: Report): void {
  const written = textAt(value, ["endpoint"]);
  const place = [...path, "endpoint"];
  checkPort(written, isGrpc ? "grpc" : "http", place, report);
  const fallback =
    written?.includes(":-") && shape.properties?.endpoint ? defaultOf(written, shape.properties.endpoint) : undefined;
  const endpoint = typeof fallback === "string" ? fallback || undefined : written;
  const effect = isGrpc ? effectOf("grpc-no-scheme", audience) : "";
  // For an agent that copes, `insecure` says what a scheme would.
  if (effect !== undefined || valueAt(value, ["tls", "insecure"]) === undefined)
    checkScheme(endpoint, place, report, effect);
  const signal = own(PROVIDERS, String(path[0]));
  if (signal && !isGrpc) checkSignalPath(endpoint, signal, place, report);
  checkTls(written, valueAt(value, ["tls"]), [...path, "tls"], report);
}

/** The schema takes any unknown key here as a plugin, so a typo would pass and then fail in the SDK. */
function checkPluginNames({ shape, path }: Field, value: object, report: Report): void {
  const { additional, properties = {} } = shape;
  if (!additional) return;
  for (const key of Object.keys(value)) {
    const hint = Object.hasOwn(properties, key) ? "" : didYouMean(key, Object.keys(properties));
    if (hint) report("possible-typo", [...path, key], `${key} is not built in, so it is taken as a plugin${hint}`);
  }
}

const FITS: Readonly<Record<string, (value: unknown) => boolean>> = {
  string: (value) => typeof value === "string",
  bool: (value) => typeof value === "boolean",
  int: (value) => Number.isInteger(value) || typeof value === "bigint",
  double: (value) => typeof value === "number" || typeof value === "bigint",
};

function checkAttributeType({ value: attribute, path }: Field, report: Report): void {
  const [value, stated] = [valueAt(attribute, ["value"]), valueAt(attribute, ["type"])];
  const name = stated ?? "string";
  if (typeof name !== "string") return;
  const [, base = "", list] = /^(string|bool|int|double)(_array)?$/.exec(name) ?? [];
  const fits = FITS[base];
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const literal = items.filter((item) => !hasReference(item));
  // A value that no type takes is a structural error already.
  const kinds = new Set(literal.map((item) => (typeof item === "bigint" ? "number" : typeof item)));
  if (!fits || items.length === 0 || kinds.size > 1 || kinds.has("object") || kinds.has("undefined")) return;

  const defaults = items.flatMap((item) =>
    typeof item === "string" && base !== "string" ? (defaultOf(item, { type: "any" }) ?? []) : [],
  );
  const wrong = Array.isArray(value) === Boolean(list) ? [...literal, ...defaults].find((item) => !fits(item)) : value;
  if (wrong === undefined) return;
  const type = stated === undefined ? "string, the type when none is given; set type, or put it in quotes" : stated;
  report("attribute-type", [...path, "value"], `${show(wrong)} is not of the type ${type}`);
}
