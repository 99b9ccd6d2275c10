/** Writes Go declarations in the form that gofmt leaves alone. A blank line between fields saves aligning them. */

import { InputError } from "../../../helpers/errors/errors.js";
import { pascalCase } from "../../model/names.js";
import type { Shape } from "../../model/shape.js";

/** A type, and an expression for the function that makes a deep copy of a value of it. None is needed for a plain one. */
export interface GoType {
  text: string;
  copier?: string;
}

export interface GoField {
  name: string;
  type: GoType;
  /** The key in JSON, and its options. `undefined` for a field that the type's own methods write. */
  json?: [key: string, ...options: string[]];
  doc: string;
}

export const PLAIN: Partial<Record<Shape["type"], string>> = {
  string: "string",
  integer: "int64",
  number: "float64",
  boolean: "bool",
};

const WIDTH = 110;
const INITIALISMS = /(?:Api|Ca|Db|Grpc|Http|Id|Json|Otlp|Rpc|Tls|Uid|Url)(?=[A-Z\d]|$)/g;

/** Hands out exported names that differ from each other and from `reserved`. */
export function namer(reserved: readonly string[]): (wanted: string, ...fallbacks: string[]) => string {
  const taken = new Set(reserved);
  return (wanted, ...fallbacks) => {
    let name = [wanted, ...fallbacks].find((each) => !taken.has(each)) ?? wanted;
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  };
}

export const fieldName = (key: string): string =>
  pascalCase(key)
    .replace(INITIALISMS, (word) => word.toUpperCase())
    .replace(/^(?![A-Z])/, "X");

/** One paragraph. No line starts with a mark that Go's tools give a meaning, and gofmt would curl doubled quotes. */
export function comment(text: string, indent = ""): string {
  const words = text
    .replace(/[\s\p{Cc}\ufeff]+/gu, " ")
    .replace(/(['`])\1+/g, '"')
    .trim()
    .split(/ (?=\w)/);
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => `${indent}// ${line}\n`).join("");
}

/** The doc of a type. controller-gen cannot write deep copies for generic types, and the types here have their own. */
const typeComment = (text: string, ...markers: string[]): string =>
  `${comment(text)}//\n${["object:generate=false", ...markers].map((marker) => `// +kubebuilder:${marker}\n`).join("")}`;

const copierOf = ({ text, copier }: GoType): string => copier ?? `same[${text}]`;
export const withMethods = (text: string): GoType => ({ text, copier: `deep[${text}]` });
export const sliceOf = (item: GoType): GoType => ({ text: `[]${item.text}`, copier: `sliceOf(${copierOf(item)})` });
export const mapOf = (item: GoType): GoType => ({
  text: `map[string]${item.text}`,
  copier: `mapOf(${copierOf(item)})`,
});
export const pointerTo = (item: GoType): GoType => ({ text: `*${item.text}`, copier: `pointerTo(${copierOf(item)})` });
export const optionalOf = (item: GoType): GoType => ({
  text: `Optional[${item.text}]`,
  copier: `optionalOf(${copierOf(item)})`,
});
export const scalarOf = ({ text }: GoType): GoType => ({ text: `Scalar[${text}]`, copier: `copyScalar[${text}]` });
export const JSON_VALUE: GoType = { text: "JSON", copier: "copyJSON" };

/** A type's declaration, and its methods for deep copies. */
export interface Declared {
  declaration: string;
  copies?: string;
}

export function struct(name: string, doc: string, fields: readonly GoField[], markers: string[] = []): Declared {
  const lines = fields.map(({ name: field, type, json, doc: text }) => {
    if (json && !/^[\p{L}\p{N}!#$%&()*+\-./:;<=>?@[\]^_{|}~]+$/u.test(json[0]))
      throw new InputError("configuration schema", `${name}.${json[0]}`, "Go cannot name this key in a struct tag");
    const tag = json ? `${json.join(",")}${json.join() === "-" ? "," : ""}` : "-";
    return `${comment(text, "\t")}\t${field} ${type.text} \`json:"${tag}"\`\n`;
  });
  const body = fields.length === 0 ? "{}" : ` {\n${lines.join("\n")}}`;
  const steps = fields.flatMap(({ name: field, type }) =>
    type.copier ? `out.${field} = ${type.copier}(in.${field})` : [],
  );
  return {
    declaration: `${typeComment(doc, ...markers)}type ${name} struct${body}\n`,
    copies: deepCopies(name, ["*out = *in", ...steps]),
  };
}

/** A named list or map. */
export function collection(name: string, doc: string, type: GoType): Declared {
  return {
    declaration: `${typeComment(doc)}type ${name} ${type.text}\n`,
    copies: deepCopies(name, [`*out = ${copierOf(type)}(*in)`]),
  };
}

function deepCopies(name: string, steps: readonly string[]): string {
  return [
    `// DeepCopyInto copies the receiver into out.\nfunc (in *${name}) DeepCopyInto(out *${name}) {\n\t${steps.join("\n\t")}\n}\n`,
    `// DeepCopy returns a copy that shares nothing with the receiver.\nfunc (in *${name}) DeepCopy() *${name} {\n\treturn pointerTo(deep[${name}])(in)\n}\n`,
  ].join("\n");
}
