/** Compiles the model to standalone Ajv functions, so that nothing is compiled or loaded at run time. */

import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { mapValues } from "../../helpers/data/data.js";
import { API_VERSIONS, rootTypeName } from "../model/api.js";
import { annotationTypes } from "../model/conversion-plan.js";
import type { EarlierFormat } from "../model/earlier.js";
import { changedTypes } from "../model/earlier.js";
import type { Model } from "../model/model.js";
import { CONFIG_ROOT } from "../model/names.js";
import type { Shape, Types } from "../model/shape.js";
import { mapChildren, shortestPaths } from "../model/walk.js";
import type { JsonSchema } from "./json-schema.js";
import { lowerModel, lowerShape } from "./json-schema.js";
import { banner, type OutputFile } from "./output.js";
import { renderTemplate } from "./template.js";

/** The seven lines in which Ajv records an error. One does the same, and the file is smaller to read and to load. */
const RECORD_ERROR =
  /^const (err\d+) = (.*);\nif\(vErrors === null\)\{\nvErrors = \[\1\];\n\}\nelse \{\nvErrors\.push\(\1\);\n\}$/gm;

/** Ajv copies all errors so far to add those of a nested type, which takes quadratic time for a list of mistakes. */
const JOIN_ERRORS = /^vErrors = vErrors === null \? ([\w.]+) : vErrors\.concat\(\1\);$/gm;

/** Takes the place of Ajv's deep comparison, for `uniqueItems`. */
const EQUAL =
  'function equal(a, b) { return a === b || (typeof a === "object" && typeof b === "object" && a !== null && b !== null && Array.isArray(a) === Array.isArray(b) && Object.keys(a).length === Object.keys(b).length && Object.keys(a).every((key) => Object.hasOwn(b, key) && equal(a[key], b[key]))); }';

export function emitValidators(model: Model): OutputFile[] {
  // A config in an annotation is carried whatever it holds: admission, not conversion, judges it.
  const opaque = (shape: Shape): Shape =>
    shape.type === "ref" && shape.name === CONFIG_ROOT
      ? { type: "object", properties: {}, additional: { type: "any" } }
      : shape;
  const annotations = mapValues(annotationTypes(model.conversion), (shape) =>
    lowerShape(mapChildren(shape, opaque), { nullMeansAbsent: true }),
  );
  const ajv = new Ajv({
    allErrors: true,
    inlineRefs: false,
    meta: false,
    strict: false,
    strictNumbers: true,
    validateSchema: false,
    // Only the source is wanted, so Ajv gets an empty function to load in place of each one.
    code: { source: true, esm: true, lines: true, process: () => "return function () {}" },
  });
  ajv.addSchema({ definitions: { ...lowerModel(model, false), ...annotations } }, "model");
  const names = [CONFIG_ROOT, ...API_VERSIONS.map(rootTypeName), ...Object.keys(annotations)];
  const earlier = model.history.formats.map((format, index) => {
    ajv.addSchema({ definitions: earlierDefinitions(format, model.config.types) }, `earlier${index}`);
    return { fileFormat: format.fileFormat, name: `earlier${index}` };
  });
  const compiled = standalone.default(
    ajv,
    Object.fromEntries([
      ...names.map((name) => [`is${name}`, `model#/definitions/${name}`]),
      ...earlier.map(({ name }) => [name, `${name}#/definitions/${CONFIG_ROOT}`]),
    ]),
  );

  const code = compiled
    .replace(/^"use strict";\n?/, "")
    .replace(RECORD_ERROR, "(vErrors ??= []).push($2);")
    .replace(JOIN_ERRORS, "for (const error of $1) (vErrors ??= []).push(error);")
    .replace(/^export (const earlier\d+ =)/gm, "$1")
    .replace(/^export const is(\w+) =/gm, "export const is$1: Validator<$1> =")
    .replace(/^(const \w+ =) require\("ajv\/dist\/runtime\/ucs2length"\)\.default/m, "$1 (text) => [...text].length")
    .replace(/^(const \w+ =) require\("ajv\/dist\/runtime\/equal"\)\.default/m, `$1 ${EQUAL}`);
  if (/^const \w+ = require\(/m.test(code)) throw new Error("a validator depends on Ajv at run time");
  const context = { banner: banner(model.origins.config, model.origins.operator), code: indent(code), earlier };
  return [{ path: "generated/validators.ts", text: renderTemplate("generated/validators.ts", context) }];
}

/** Only a type that has changed, or that holds one, gets a function of its own. */
function earlierDefinitions(format: EarlierFormat, pinned: Types): Record<string, JsonSchema> {
  const changed = changedTypes(format, pinned);
  return mapValues(format.types, (shape, name) =>
    [...shortestPaths(name, format.types).keys()].some((inner) => Object.hasOwn(changed, inner))
      ? lowerShape(shape, { references: true })
      : { $ref: `model#/definitions/${name}` },
  );
}

/** Ajv puts each statement and each closing brace on a line of its own, but does not indent. */
function indent(code: string): string {
  let depth = 0;
  const lines = code.split("\n").filter((line) => line !== "");
  const indented = lines.map((line) => {
    if (line.startsWith("}")) depth--;
    const text = "  ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return line === "}" && depth === 0 ? `${text}\n` : text;
  });
  return indented.join("\n").trimEnd();
}
