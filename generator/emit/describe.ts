/** Describes a configuration field: what it means, and then what its facts say. */

import { inlineJson } from "../../helpers/data/json-line.js";
import type { FormerName } from "../model/earlier.js";
import type { Settings } from "../model/settings.js";
import type { NumberShape, Shape, Types } from "../model/shape.js";
import { isChoice, isExperimentalName, listedIn, type Resolved, resolve } from "../model/walk.js";

export const showDefault = ({ default: value }: Shape): string | undefined =>
  value === undefined || typeof value === "string" ? value : inlineJson(value);

/** `Milliseconds to wait. Integer >= 0, or ${VAR}. Default 5000.` */
function describeField(name: string, shape: Shape, types: Types): string {
  const target = resolve(shape, types);
  // The name of a type tells nothing that a meaning does not.
  const isBlock = target.type === "object" && !isChoice(target) && Object.keys(target.properties).length > 0;
  const facts = [
    !(isBlock && shape.meaning) && describeValues(target, shape.type === "ref" ? shape.name : undefined),
    target.type === "object" &&
      target.someOf &&
      `Needs ${target.someOf.map((names) => names.join(" and ")).join(", or ")}`,
    shape.default !== undefined && `Default ${showDefault(shape)}`,
    shape.deprecated && "Deprecated",
    isExperimentalName(name) && "Experimental",
  ];
  return [shape.meaning, ...facts.map((fact) => fact && `${fact}.`)].filter(Boolean).join(" ");
}

/** `delta: Changes since the last export.` for each value of an enum. Values that mean the same share a line. */
export function describeEnum({ valueMeanings = {} }: Shape): string[] {
  const values = Object.keys(valueMeanings);
  return [...new Set(Object.values(valueMeanings))].map(
    (text) => `${values.filter((value) => valueMeanings[value] === text).join(", ")}: ${text}`,
  );
}

/** A text, with a list of what the values mean if the shape is an enum. */
export const withEnumList = (text: string, shape: Shape): string =>
  [text, ...describeEnum(shape).map((line) => `- ${line}`)].join("\n");

/** `describeField`, with that list. Upstream's prose takes the place of both when the model holds it. */
export function describeFully(name: string, shape: Shape, types: Types): string {
  return shape.description ?? withEnumList(describeField(name, shape, types), resolve(shape, types));
}

export function describeValues(shape: Resolved, typeName = "Object"): string {
  const listed = listedIn(shape);
  if (listed) return `One of ${listed.join(", ")}, or \${VAR}`;
  switch (shape.type) {
    case "string":
      if (shape.format) return `String in the format ${shape.format}`;
      return shape.pattern === undefined ? "String" : `String matching ${shape.pattern}`;
    case "integer":
    case "number":
      return `${shape.type === "integer" ? "Integer" : "Number"}${describeRange(shape)}, or \${VAR}`;
    case "boolean":
      return "Boolean, or ${VAR}";
    case "array":
      return `${shape.minItems ? "Non-empty list" : "List"} of ${shape.uniqueItems ? "distinct " : ""}${plural(shape.items)}`;
    case "union":
      return `One of: ${shape.options.map((option) => (option.type === "array" ? `list of ${plural(option.items)}` : optionName(option))).join(", ")}`;
    case "object":
      if (isChoice(shape)) return `Exactly one of ${choiceNames(shape)}`;
      if (Object.keys(shape.properties).length > 0) return `${typeName} settings`;
      return shape.additional ? "Map with keys of your choice" : "No settings: write {}";
    default:
      return "Any value";
  }
}

/** `batch, simple, or a plugin`. */
export function choiceNames(choice: Extract<Shape, { type: "object" }>): string {
  return [...Object.keys(choice.properties), ...(choice.additional ? ["or a plugin"] : [])].join(", ");
}

const optionName = (shape: Shape): string =>
  listedIn(shape)?.join(", ") ?? (shape.type === "ref" ? shape.name : shape.type);

function plural(shape: Shape): string {
  return shape.type === "ref" ? shape.name : shape.type === "any" ? "values" : `${shape.type}s`;
}

function describeRange({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: NumberShape): string {
  const bounds = Object.entries({ ">=": minimum, ">": exclusiveMinimum, "<=": maximum, "<": exclusiveMaximum });
  return bounds.flatMap(([sign, limit]) => (limit === undefined ? [] : ` ${sign} ${limit}`)).join(" and");
}

/** The keys of a type that only stored objects have, each with its description. */
export function keptKeys({ retained }: Settings, type: string, former: readonly FormerName[]): [string, string][] {
  const listed = retained.filter((entry) => entry.startsWith(`${type}.`));
  return [
    ...new Map([
      ...listed.map((entry) => [entry.slice(type.length + 1), "No longer in the schema."] as const),
      ...former.map(
        ({ name, until, successor }) =>
          [name, `For a file_format up to ${until}.${successor ? ` Later ones have ${successor}.` : ""}`] as const,
      ),
    ]),
  ];
}
