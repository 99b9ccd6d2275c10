/** What the schema cannot say about a config. Each check passes over values of the wrong type. */
import { isRecord, textAt, valueAt } from "../../text/data.js";
import { type Field, rootField, walkFields } from "../config/fields.js";
import { hasReference } from "../config/references.js";
import type { Report } from "../finding.js";
import type { Checks } from "./checks.js";
import { checkPort, checkTlsPair } from "./exporter-checks.js";
import { checkLanguageSupport } from "./language-support.js";
import { checkReferences, defaultOf } from "./reference-checks.js";
import { show } from "./scalars.js";
import { didYouMean } from "./suggest.js";

export interface ConfigContext {
  language?: string;
  checks?: readonly Checks[];
  /** The variables that the container gets, where that is known. */
  defined: ReadonlySet<string> | undefined;
}

export function checkConfigContent(config: unknown, { language, defined }: ConfigContext, report: Report): void {
  const root = rootField(config);
  walkFields(root, (field) => {
    const { value, path, declared, shape } = field;
    if (declared.deprecated || shape.deprecated) report("deprecated-field", path, "this field is deprecated");
    checkReferences(field, defined, report);
    if (!isRecord(value) || shape.type !== "object") return;
    checkPluginNames(field, value, report);
    const key = path.at(-1);
    if (key === "otlp_http" || key === "otlp_grpc") {
      checkPort(textAt(value, ["endpoint"]), key === "otlp_grpc" ? "grpc" : "http", [...path, "endpoint"], report);
      checkTlsPair(value.tls, [...path, "tls"], report);
    }
    if (declared.name === "AttributeNameValue") checkAttributeType(field, report);
  });
  if (language !== undefined) checkLanguageSupport(root, language, report);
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
