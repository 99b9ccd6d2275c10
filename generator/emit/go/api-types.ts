/** The spec and the status of a v1beta1 object in Go, in the style of Kubernetes' own types. */
import { rootTypeName } from "../../model/api.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { ObjectShape, Shape } from "../../model/shape.js";
import { ref, resolve } from "../../model/walk.js";
import {
  type Declared,
  fieldName,
  type GoField,
  type GoType,
  JSON_VALUE,
  mapOf,
  type namer,
  PLAIN,
  pointerTo,
  sliceOf,
  struct,
  withMethods,
} from "./source.js";

const OWN = "V1beta1";

/** Declares `<Kind>Spec`, `<Kind>Status` and the types that they lead to. */
export function apiTypes({ api, operator }: Model, claim: ReturnType<typeof namer>): Declared[] {
  const { kind } = operator.names;
  const names = new Map<string, string>();

  const typeOf = (shape: Shape): GoType => {
    if (shape.type === "array") return sliceOf(typeOf(shape.items));
    if (shape.type === "object" && shape.additional) return mapOf(typeOf(shape.additional));
    if (shape.type !== "ref") return PLAIN[shape.type] ? { text: PLAIN[shape.type] ?? "" } : JSON_VALUE;
    if (shape.name === CONFIG_ROOT) return withMethods(CONFIG_ROOT);
    // The rest are the names under `core` in schemas/v1beta1.yaml, which are Kubernetes' own.
    if (!shape.name.startsWith(OWN))
      return withMethods(`${resolve(shape, api).type === "object" ? "corev1" : "resource"}.${shape.name}`);
    const name = names.get(shape.name) ?? claim(kind + shape.name.slice(OWN.length).replace(kind, ""));
    names.set(shape.name, name);
    return withMethods(name);
  };

  const { properties } = resolve(ref(rootTypeName("v1beta1")), api) as ObjectShape;
  for (const part of [properties.spec, properties.status]) if (part) typeOf(part);

  const declared: Declared[] = [];
  for (const [type, name] of names) {
    const shape = resolve(ref(type), api) as ObjectShape;
    const fields = Object.entries(shape.properties).map(([key, property]): GoField => {
      const [field, plain] = [fieldName(key), typeOf(property)];
      const doc = `${field}: ${property.description ?? property.meaning ?? (property.required ? "Required." : "Optional.")}`;
      if (property.required) return { name: field, type: plain, json: [key], doc };
      const hasNil = /^(?:\[\]|map\[|JSON$)/.test(plain.text);
      return {
        name: field,
        type: hasNil ? plain : pointerTo(plain),
        json: [key, hasNil ? "omitzero" : "omitempty"],
        doc,
      };
    });
    const { declaration, copies } = struct(name, `${name}: ${shape.description ?? `A part of an ${kind}.`}`, fields);
    declared.push({ declaration: [declaration, ...fields.map((field) => getter(name, field))].join("\n"), copies });
  }
  return declared;
}

/** Lets a caller read through blocks that may be missing. */
function getter(owner: string, { name, type }: GoField): string {
  const isScalar = /^\*[a-z\d]+$/.test(type.text);
  const [result, check, read] = isScalar ? [type.text.slice(1), ` && in.${name} != nil`, "*in"] : [type.text, "", "in"];
  return `// Get${name} returns ${name}, or the zero value if that or the receiver is missing.\nfunc (in *${owner}) Get${name}() (value ${result}) {\n\tif in != nil${check} {\n\t\tvalue = ${read}.${name}\n\t}\n\treturn value\n}\n`;
}
