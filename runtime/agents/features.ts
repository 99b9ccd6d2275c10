/** Lists what a config uses, under the names that `schemas/measured/` has for it. */

import { outcomes } from "../../generated/agents.js";
import type { Path } from "../../helpers/data/data.js";
import { own, valueAt } from "../../helpers/data/data.js";
import type { Field } from "../sdk-config/fields.js";
import { childField, isChoice, resolve, rootField } from "../sdk-config/fields.js";
import { statedFormat } from "../sdk-config/formats.js";
import type { KnownVariables } from "../sdk-config/known-variables.js";
import { knownText } from "../sdk-config/known-variables.js";
import { builtInPartsOf } from "./java-blocks.js";

export interface Feature {
  id: string;
  path: Path;
  /** The row for all that an agent has never heard of. Only a name that the schema lacks has one. */
  otherwise?: string;
  /** For one of several components or values: what their ids start with. */
  family?: string;
  isPlugin?: boolean;
}

const hasRow = (id: string): boolean => Object.hasOwn(outcomes, id);

/** Parents come before what they hold. */
export function featuresIn(config: unknown, variables: KnownVariables): Feature[] {
  const root = rootField(config);
  const features = formatFeature(valueAt(config, ["file_format"]));
  const visit = (field: Field, outer: string): void => {
    const { value, path, parent, shape } = field;
    const [key, isComponent] = [path.at(-1), parent !== undefined && isChoice(parent.shape)];
    if ((value === null && !isComponent) || value === undefined || (path.length === 1 && key === "file_format")) return;
    let id = outer;
    if (parent && typeof key === "string") {
      const family = `${path.length > 1 ? `${path[0]} ` : ""}${parent.declared.name}.`;
      const isPlugin = own(parent.shape.properties, key) === undefined;
      id = family + key;
      features.push({
        id,
        path,
        family: isComponent ? family : undefined,
        otherwise: isPlugin ? `${family}*` : undefined,
        isPlugin,
      });
      if (isPlugin) {
        for (const inner of builtInPartsOf(field)) visit(inner, id);
        return;
      }
    }
    if (typeof value === "string" && (shape.enum || hasRow(`${id}=*`)))
      features.push(...valueFeatures(field, id, variables));
    else if (typeof value === "object" && value !== null)
      for (const step of Array.isArray(value) ? value.keys() : Object.keys(value)) visit(childField(field, step), id);
  };
  visit(root, "");
  return features;
}

function formatFeature(value: unknown): Feature[] {
  const stated = statedFormat(value);
  if (stated === undefined) return [];
  const id = /^\d+\.\d+\.\d/.test(String(value)) ? "mistake patch-format" : `file_format=${stated}`;
  const otherwise = stated.includes("-") ? "file_format=1.0-rc.3" : "file_format=*";
  return [{ id, path: ["file_format"], otherwise, family: "file_format=" }];
}

function valueFeatures({ value, path, shape, format }: Field, id: string, variables: KnownVariables): Feature[] {
  const text = knownText(value as string, variables) ?? "";
  const isList = path.at(-1) === "composite_list";
  const declared = isList ? resolve({ type: "ref", name: "TextMapPropagator" }, format).properties : undefined;
  const words = isList ? text.split(",").map((word) => word.trim()) : [text.replace(/^(file):.*/s, "$1")];
  return words.filter(Boolean).map((word) => {
    const isKnown = shape.enum !== undefined || own(declared, word) !== undefined;
    const family = `${id}=`;
    return {
      id: family + word,
      path,
      family,
      otherwise: isKnown ? undefined : `${family}*`,
      isPlugin: isList && !isKnown,
    };
  });
}
