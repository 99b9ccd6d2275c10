/**
 * Turns named shapes into type declarations in two steps. json-schema-to-typescript writes the body of every
 * type as one member of a single interface, so that it never names anything: left to itself it changes the case of
 * names and numbers the types that it meets twice. ts-morph then lifts each member into a declaration.
 */
import { compile, type JSONSchema } from "json-schema-to-typescript";
import type { InterfaceDeclarationStructure, TypeAliasDeclarationStructure, TypeNode } from "ts-morph";
import { mapValues } from "../../../helpers/data/data.js";
import type { Property, Shape, Types } from "../../model/shape.js";
import { requiredNames, resolve } from "../../model/walk.js";
import { createSourceFile } from "./print.js";
import { Node, StructureKind } from "./ts-morph.js";

export type Declaration = InterfaceDeclarationStructure | TypeAliasDeclarationStructure;

export interface Style {
  /** Numbers, booleans and enums also take an `EnvReference`. */
  references: boolean;
  /** Every type that a reference may name. */
  scope: Types;
  typeDocs(name: string, shape: Shape): string[];
  propertyDocs(name: string, property: Property): string[];
}

export async function declareTypes(types: Types, style: Style): Promise<Map<string, Declaration>> {
  const schema: JSONSchema = {
    type: "object",
    additionalProperties: false,
    properties: mapValues(types, (shape) => body(shape, style)),
  };
  const base = await compile(schema, "Bodies", {
    format: false,
    bannerComment: "",
    $refOptions: { resolve: { external: false } },
  });
  const members = createSourceFile(base).getInterfaceOrThrow("Bodies").getProperties();
  const bodies = new Map(members.map((member) => [member.getName(), member.getTypeNodeOrThrow()]));

  const declare = (name: string, shape: Shape, node: TypeNode | undefined): Declaration => {
    const common = { name, isExported: true, docs: style.typeDocs(name, shape) };
    if (!node) throw new Error(`no base type was written for ${name}`);
    if (shape.type !== "object" || !Node.isTypeLiteral(node)) {
      return { ...common, kind: StructureKind.TypeAlias, type: typeText(node) };
    }
    const properties = node.getProperties().map((member) => {
      const key = member.getName().startsWith('"') ? (JSON.parse(member.getName()) as string) : member.getName();
      const property = shape.properties[key];
      const docs = property && style.propertyDocs(key, property);
      return {
        name: member.getName(),
        hasQuestionToken: member.hasQuestionToken(),
        type: typeText(member.getTypeNodeOrThrow()),
        docs,
      };
    });
    const indexSignatures = shape.isMap ? [{ keyName: "key", keyType: "string", returnType: "unknown" }] : [];
    return { ...common, kind: StructureKind.Interface, properties, indexSignatures };
  };
  return new Map(Object.entries(types).map(([name, shape]) => [name, declare(name, shape, bodies.get(name))]));
}

/** A type without the parentheses that the base types put around every union. Long unions get a line for each part. */
function typeText(node: TypeNode): string {
  const parts = (type: TypeNode): string[] => {
    if (Node.isParenthesizedTypeNode(type)) return parts(type.getTypeNode());
    return Node.isUnionTypeNode(type) ? type.getTypeNodes().flatMap(parts) : [type.getText()];
  };
  const distinct = [...new Set(parts(node))];
  return distinct.join(" | ").length <= 80 ? distinct.join(" | ") : distinct.map((part) => `\n| ${part}`).join("");
}

/** A shape's own values, without null and references. Those are added where the type is used. */
function body(shape: Shape, style: Style): JSONSchema {
  switch (shape.type) {
    case "ref":
      return { tsType: shape.name };
    case "any":
      return { tsType: "unknown" };
    case "intOrString":
      return { type: ["number", "string"] };
    case "string":
      return shape.enum ? { enum: shape.enum } : { type: "string" };
    case "array":
      return { type: "array", items: use(shape.items, style) };
    case "union":
      return { anyOf: shape.options.map((option) => use(option, style)) };
    case "object": {
      if (Object.keys(shape.properties).length === 0)
        return { tsType: `Record<string, ${shape.additional ? mapValue(shape.additional) : "never"}>` };
      return {
        type: "object",
        additionalProperties: false,
        required: requiredNames(shape),
        properties: mapValues(shape.properties, (property) => use(property, style)),
      };
    }
    default:
      return shape.values ? { enum: shape.values } : { type: shape.type };
  }
}

function use(shape: Shape, style: Style): JSONSchema {
  const target = resolve(shape, style.scope);
  const takesReference = ["integer", "number", "boolean"].includes(target.type) || "enum" in target;
  const options = [body(shape, style)];
  if (style.references && takesReference) options.push({ tsType: "EnvReference" });
  if (shape.nullable || target.nullable) options.push({ type: "null" });
  return options.length === 1 ? (options[0] as JSONSchema) : { anyOf: options };
}

function mapValue(shape: Shape): string {
  if (shape.type === "ref") return shape.name;
  if (shape.type === "object" && shape.additional)
    return `Record<string, ${mapValue(shape.additional)}>${shape.nullable ? " | null" : ""}`;
  return shape.type === "string" && !shape.nullable ? "string" : "unknown";
}
