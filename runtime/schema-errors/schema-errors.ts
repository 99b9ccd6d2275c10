/** Turns what a generated validator reports into one finding for each mistake. */

import type { Format } from "../../generated/formats.js";
import type { SchemaError, Validator } from "../../generated/validators.js";
import { earlierValidators, isDeclarativeConfig } from "../../generated/validators.js";
import { formatPointer, isRecord, type Path, parsePointer } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { closest, didYouMean } from "../findings/suggest.js";
import { childField, type Field, isChoice, mapLeaves, rootField } from "../sdk-config/fields.js";
import { PINNED } from "../sdk-config/formats.js";
import { scalarMisfit, wrongType } from "./scalars.js";

/** `if` only repeats what is below it, and `not` is the rule between the two modes, which has its own check. */
const REDUNDANT = ["if", "not"];

const NULLS = "kubectl apply, kustomize and Helm drop nulls, so give a component without settings the value {}";

/** Explaining a mistake costs a hundred times as much as finding it, and nobody reads this many. */
const MAX_ERRORS = 5000;

export function checkConfigStructure(config: unknown, format: Format, report: Report): void {
  const validator = format === PINNED ? undefined : earlierValidators[format.fileFormat];
  checkStructure(config, validator ?? isDeclarativeConfig, "DeclarativeConfig", report, format);
}

export function checkStructure(
  value: unknown,
  validator: Validator<unknown>,
  typeName: string,
  report: Report,
  format = PINNED,
): void {
  if (validator(value)) return;
  // The validators know no bigint. Rounding one changes no verdict, since no bound is that large.
  const rounded = mapLeaves(rootField(value), (leaf) =>
    typeof leaf.value === "bigint" ? Number(leaf.value) : leaf.value,
  );
  validator(rounded);

  const root = rootField(rounded, typeName, format);
  const places = new Map<string, { field: Field; errors: SchemaError[] }>();
  const errors = validator.errors ?? [];
  for (const error of errors.slice(0, MAX_ERRORS)) {
    if (REDUNDANT.includes(error.keyword)) continue;
    const field = locate(root, error.instancePath);
    const place = places.get(formatPointer(field.path)) ?? { field, errors: [] };
    place.errors.push(error);
    places.set(formatPointer(field.path), place);
  }
  const crowded = new Set(
    [...places].flatMap(([pointer, { errors }]) =>
      errors.some(({ keyword }) => keyword === "maxProperties") ? pointer : [],
    ),
  );
  const isCrowded = (choice: Path): boolean => crowded.has(formatPointer(choice));
  for (const { field, errors } of places.values()) {
    if (isStraySetting(field, isCrowded)) continue;
    if (field.shape.type === "object" && isRecord(field.value)) explainObject(field, field.value, errors, report);
    else explainValue(field, errors, report);
  }
  if (errors.length > MAX_ERRORS)
    report("too-large", [], "there are more mistakes than are listed; fix these and check again");
}

/** The field at a pointer. A union is judged as a whole, so the way down ends there. */
function locate(root: Field, pointer: string): Field {
  return parsePointer(pointer).reduce(
    (field, key) =>
      field.shape.type === "union" ? field : childField(field, Array.isArray(field.value) ? Number(key) : key),
    root,
  );
}

/** A setting that is indented too little lands beside its component. The choice reports that. */
function isStraySetting({ parent, path }: Field, isCrowded: (choice: Path) => boolean): boolean {
  if (!parent || !isChoice(parent.shape) || Object.hasOwn(parent.shape.properties ?? {}, String(path.at(-1))))
    return false;
  return isCrowded(parent.path);
}

function explainValue({ value, shape, path }: Field, errors: SchemaError[], report: Report): void {
  if (shape.type === "array" && Array.isArray(value)) {
    const { minItems = 0, maxItems = Infinity } = shape;
    const short = minItems === 1 ? "must not be empty" : `needs at least ${minItems} entries`;
    if (value.length < minItems || value.length > maxItems)
      report("out-of-range", path, value.length < minItems ? short : `takes at most ${maxItems} entries`);
    const { i, j } = errors.find(({ keyword }) => keyword === "uniqueItems")?.params ?? {};
    if (typeof i === "number" && typeof j === "number")
      report(
        "invalid-value",
        [...path, Math.max(i, j)],
        `this repeats entry ${Math.min(i, j)}, and the entries must differ`,
      );
    return;
  }
  const { code, message } = scalarMisfit(value, shape) ?? wrongType(value, shape);
  const component =
    isChoice(shape) && typeof value === "string" && /^[\w/]+$/.test(value) ? `; write ${value}: {}` : "";
  report(code, path, message + component);
}

function explainObject({ shape, path }: Field, value: object, errors: SchemaError[], report: Report): void {
  const known = Object.keys(shape.properties ?? {});
  const unset = known.filter((name) => !Object.hasOwn(value, name));
  const names = (parameter: string): string[] =>
    errors.flatMap(({ params }) => (parameter in params ? String(params[parameter]) : []));
  const unknown = names("additionalProperty");
  for (const name of unknown) {
    const listing = known.length === 0 ? "; this takes no settings" : `; expected one of ${known.join(", ")}`;
    report("unknown-field", [...path, name], `unknown field${didYouMean(name, unset) || listing}`);
  }
  if (shape.someOf && !shape.someOf.some((group) => group.every((name) => Object.hasOwn(value, name))))
    report("missing-field", path, `set ${shape.someOf.map((group) => group.join(" and ")).join(", or ")}`);
  for (const name of names("missingProperty").filter((missing) => shape.properties?.[missing]?.required)) {
    if (!unknown.some((other) => closest(other, unset) === name))
      report("missing-field", [...path, name], "this field is required");
  }

  if (unknown.length > 0 || !errors.some(({ keyword }) => keyword.endsWith("Properties"))) return;
  const found = Object.keys(value);
  if (isChoice(shape)) {
    const choices = [...known, ...(shape.additional ? ["or a plugin"] : [])].join(", ");
    const listed = [...found.slice(0, 5), ...(found.length > 5 ? [`${found.length - 5} more`] : [])].join(" and ");
    report("exactly-one", path, `set exactly one of ${choices}; found ${listed || `none. ${NULLS}`}`);
  } else {
    const { minProperties = 0, maxProperties } = shape;
    report(
      "out-of-range",
      path,
      found.length < minProperties ? `needs at least ${minProperties} key` : `takes at most ${maxProperties} keys`,
    );
  }
}
