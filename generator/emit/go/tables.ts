/** The data that the Go templates work from: the steps of each conversion, and the shapes. */

import { mapValues, sortKeys } from "../../../helpers/data/data.js";
import { API_VERSIONS, type ApiVersion } from "../../model/api.js";
import { annotationTypeName, annotationTypes, otherVersion } from "../../model/conversion-plan.js";
import { conversionStages } from "../../model/conversion-steps.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT, pascalCase } from "../../model/names.js";
import type { Shape, Types } from "../../model/shape.js";
import { mapChildren, shortestPaths } from "../../model/walk.js";

/** JSON's strings are Go's too, but for a byte-order mark, which Go takes only as an escape. */
const literal = (value: unknown): string => JSON.stringify(value).replaceAll("\ufeff", "\\ufeff");

export function conversionPlans({ conversion, operator }: Model): object[] {
  const annotation = (version: ApiVersion): string =>
    `annotation{${literal(conversion[version].annotation)}, ${literal(annotationTypeName(version))}}`;
  return API_VERSIONS.map((to) => ({
    name: `to${pascalCase(to)}`,
    from: `${operator.group}/${otherVersion(to)}`,
    to: `${operator.group}/${to}`,
    read: annotation(to),
    written: annotation(otherVersion(to)),
    steps: conversionStages(conversion, to).flatMap(([title, steps]) => [
      `// ${title}`,
      ...steps.map(({ step, ...given }) => `in.${step}(${Object.values(given).flat().map(literal).join(", ")})`),
    ]),
  }));
}

const FOR_FILES = ["type", "name", "nullable", "required", "enum", "items", "additional", "options", "properties"];
const FOR_ANNOTATIONS = [
  ...FOR_FILES,
  "pattern",
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "minProperties",
  "maxProperties",
];

function reduced(shape: Shape, keys: readonly string[]): object {
  const inner = mapChildren(shape, (child) => reduced(child, keys) as Shape);
  // The order of a shape's keys differs between imported facts and stored ones.
  return sortKeys(Object.fromEntries(Object.entries(inner).filter(([key]) => keys.includes(key))));
}

/** Each as a Go pair of its name and its JSON. */
export function shapeTexts({ config, api, conversion }: Model, withAnnotations: boolean): string[] {
  const annotations = withAnnotations ? annotationTypes(conversion) : {};
  const all: Types = { ...api, ...annotations, [CONFIG_ROOT]: { type: "any" } };
  const used = new Set(Object.keys(annotations).flatMap((name) => [...shortestPaths(name, all).keys()]));
  const shapes = {
    ...Object.fromEntries([...used].map((name) => [name, reduced(all[name] as Shape, FOR_ANNOTATIONS)])),
    ...mapValues(config.types, (shape) => reduced(shape, FOR_FILES)),
  };
  return Object.entries(shapes).map(([name, shape]) => {
    const text = literal(shape);
    return `{${literal(name)}, ${text.includes("`") ? literal(text) : `\`${text}\``}}`;
  });
}
