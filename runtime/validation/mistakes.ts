/** Mistakes that the schema lets through, by the type that can hold each. probe/mistakes.ts measures their effects. */

import { isRecord, listAt, own, textAt, valueAt } from "../../helpers/data/data.js";
import { isTrouble, measured } from "../agents/outcomes.js";
import type { Report } from "../findings/finding.js";
import { scalarMisfit } from "../schema-errors/scalars.js";
import type { Field } from "../sdk-config/fields.js";
import type { KnownVariables } from "../sdk-config/known-variables.js";
import { knownText, knownValue } from "../sdk-config/known-variables.js";
import { referencesIn } from "../sdk-config/references.js";
import type { Environment } from "../sdk-config/substitution.js";
import { resolveScalar } from "../sdk-config/substitution.js";
import type { Audience } from "./audience.js";
import { effectOf } from "./audience.js";

type Context = KnownVariables & { audience: Audience };
type Check = (field: Field, context: Context, report: Report) => void;

const buckets: Check = ({ value, path }, { audience }, report) => {
  const numbers = listAt(value, ["boundaries"]).filter((bound) => typeof bound === "number");
  const index = numbers.findIndex((bound, at) => bound <= (numbers[at - 1] ?? -Infinity));
  if (index < 0) return;
  const effect =
    effectOf(numbers[index] === numbers[index - 1] ? "repeated-bucket" : "unsorted-buckets", audience) ?? "";
  report(
    "invalid-value",
    [...path, "boundaries"],
    `${numbers[index]} follows ${numbers[index - 1]}${effect}; list the boundaries in rising order, each once`,
  );
};

const selector: Check = ({ value, path }, { audience }, report) => {
  if (Object.values(value as object).some((criterion) => criterion !== null)) return;
  const effect = effectOf("empty-selector", audience) ?? "";
  report(
    "missing-field",
    path,
    `this selects by nothing${effect}; to select every instrument write instrument_name: "*"`,
  );
};

const batch: Check = ({ value, path, shape }, context, report) => {
  const [size, queue] = ["max_export_batch_size", "max_queue_size"].map((key) => {
    const known = knownValue(valueAt(value, [key]) ?? null, context);
    return known === null ? shape.properties?.[key]?.default : known;
  });
  if (typeof size !== "number" || typeof queue !== "number" || size <= queue) return;
  const effect = effectOf(`${path[0]} small-queue`, context.audience);
  const isDefault = (valueAt(value, ["max_export_batch_size"]) ?? undefined) === undefined;
  const problem = `a batch of ${size}${isDefault ? ", the default," : ""} is above the queue of ${queue}`;
  if (effect !== undefined)
    report(
      "batch-size",
      [...path, isDefault ? "max_queue_size" : "max_export_batch_size"],
      `${problem}${effect}; set max_export_batch_size to ${queue} or less`,
    );
};

const rules: Check = ({ value, path }, _context, report) => {
  const all = listAt(value, ["rules"]).filter(isRecord);
  if (all.some((rule) => Object.entries(rule).every(([key, condition]) => key === "sampler" || condition === null)))
    return;
  const keepsNone = all.every((rule) => valueAt(rule, ["sampler", "always_off"]) !== undefined);
  const effect = keepsNone ? "and no rule keeps any, so every span is dropped" : "and some spans may match none";
  report(
    "no-catch-all",
    path,
    `a span that matches no rule is dropped, ${effect}; end the rules with one that has only a sampler`,
  );
};

const headers: Check = ({ value, path }, context, report) => {
  const list = knownText(textAt(value, ["headers_list"]) ?? "", context) ?? "";
  if (!/%[\dA-F]{2}/i.test(list)) return;
  const { inSight, others } = context.audience;
  const names = [...inSight, ...others].flatMap((agent) =>
    isTrouble(measured(agent, "mistake escaped-header")) ? agent.name : [],
  );
  // The list may hold a secret, so the message leaves it out.
  if (names.length > 0)
    report(
      "escaped-header",
      [...path, "headers_list"],
      `${names.join(" and ")} sends this list's percent-escapes undecoded; put each such header under headers, as plain text`,
    );
};

/** By a type's name without `Experimental`. */
const CHECKS: Readonly<Record<string, Check>> = {
  ExplicitBucketHistogramAggregation: buckets,
  ViewSelector: selector,
  BatchSpanProcessor: batch,
  BatchLogRecordProcessor: batch,
  ComposableRuleBasedSampler: rules,
  OtlpHttpExporter: headers,
  OtlpGrpcExporter: headers,
  OtlpHttpMetricExporter: headers,
  OtlpGrpcMetricExporter: headers,
};

/** Takes a field that holds a map, or the null that stands for an empty one. */
export function checkMistakes(field: Field, context: Context, report: Report): void {
  const name = field.declared.name ?? "";
  own(CHECKS, name.startsWith("Experimental") ? name.slice("Experimental".length) : name)?.(
    { ...field, value: field.value ?? {} },
    context,
    report,
  );
}

/** `environments` has the known values of each language that the config may meet. */
export function checkVariableValues(
  { value, shape, path }: Field,
  { environments, defined, audience }: Context & { environments: readonly Environment[] },
  report: Report,
): void {
  if (typeof value !== "string" || !value.includes("${")) return;
  for (const values of environments) {
    const names = referencesIn(value).flatMap(({ name }) => (own(values, name) ? name : []));
    const text = names.length > 0 ? knownText(value, { values, defined }) : undefined;
    const misfit =
      text === undefined ? undefined : scalarMisfit(shape.type === "string" ? text : resolveScalar(text), shape);
    if (!misfit) continue;
    const effect = shape.type === "integer" && Number.isNaN(Number(text)) ? effectOf("text-for-number", audience) : "";
    report(
      "variable-value",
      path,
      `the value of ${names.join(" and ")} does not fit (${misfit.message})${effect ?? ""}`,
    );
    return;
  }
}

/** Only for an object: a bare file may be a fragment, or be there for an agent's own options. */
export function checkProviders(config: Record<string, unknown>, report: Report): void {
  if (
    (config.disabled ?? false) !== false ||
    Object.keys(config).some((key) => key.endsWith("_provider") && config[key])
  )
    return;
  report(
    "no-provider",
    [],
    "without a tracer_provider, a meter_provider or a logger_provider nothing is exported; add one, or say disabled: true",
  );
}
