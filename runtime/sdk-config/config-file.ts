/**
 * Writes a configuration as the file that an SDK reads. The API server stores JSON, which has lost the user's
 * quotes, so the schema decides where a reference is quoted (stays text) and where not (takes its value's type).
 */
import { Scalar } from "yaml";
import type { DeclarativeConfig } from "../../generated/config.js";
import { textAt } from "../../helpers/data/data.js";
import { toCompactYaml, toYaml } from "../../helpers/yaml/write.js";
import { type Field, mapLeaves, resolve, rootField } from "./fields.js";
import { parseReferences, type Segment } from "./references.js";

/** `isSet` says whether a variable is known to have a value in the container. */
export function renderConfig(config: DeclarativeConfig, isSet: (variable: string) => boolean = () => false): string {
  return toYaml(styleReferences(config, isSet));
}

/** The same data in about as many bytes as its JSON has. Indentation can take several times that. */
export function renderCompactConfig(config: DeclarativeConfig, isSet: (variable: string) => boolean): string {
  return toCompactYaml(styleReferences(config, isSet));
}

function styleReferences(config: DeclarativeConfig, isSet: (variable: string) => boolean): unknown {
  return mapLeaves(rootField(config), (field) => {
    if (typeof field.value !== "string" || !field.value.includes("$")) return field.value;
    const scalar = new Scalar(field.value);
    scalar.type = staysText(field, parseReferences(field.value), isSet) ? Scalar.QUOTE_DOUBLE : Scalar.PLAIN;
    return scalar;
  });
}

function staysText(field: Field, segments: Segment[], isSet: (variable: string) => boolean): boolean {
  const attribute = [field, field.parent].find((candidate) => candidate?.shape.type === "union")?.parent;
  if (attribute?.declared.name === "AttributeNameValue")
    return !/^(?:bool|int|double)/.test(textAt(attribute.value, ["type"]) ?? "");
  const { shape, declared } = field;
  if (shape.options?.every((option) => !/integer|number|boolean|any/.test(resolve(option).type))) return true;
  if (shape.type === "any" || shape.type === "union") return segments.some((segment) => typeof segment === "string");
  if (shape.type !== "string") return false;
  // Only an unquoted reference can come out as null, which is how an unset variable leaves an optional field out.
  const mayBeEmpty = segments.every(
    (segment) => typeof segment !== "string" && !segment.fallback && !isSet(segment.name),
  );
  return !(mayBeEmpty && !declared.required && (shape.nullable || shape.enum));
}
