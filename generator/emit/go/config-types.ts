/** The configuration's types in Go. `templates/go/values.go.hbs` has the wrappers that they are made of. */

import { mapValues } from "../../../helpers/data/data.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { ObjectShape, Property, Shape, StringShape } from "../../model/shape.js";
import { isChoice, type Resolved, resolve, takesNull } from "../../model/walk.js";
import { describeFully, describeValues, keptKeys } from "../describe.js";
import {
  collection,
  comment,
  type Declared,
  fieldName,
  type GoField,
  type GoType,
  JSON_VALUE,
  mapOf,
  namer,
  optionalOf,
  PLAIN,
  scalarOf,
  sliceOf,
  struct,
  withMethods,
} from "./source.js";

const METHODS = ["DeepCopy", "DeepCopyInto", "MarshalJSON", "UnmarshalJSON", "WithResourceAttributes", "YAML"];
/** controller-gen cannot follow generic types, so for it a config is a map that may hold anything. */
const OPAQUE = ["validation:Type=object", "pruning:PreserveUnknownFields"];

const isMap = (shape: Resolved): boolean =>
  shape.type === "object" &&
  shape.additional !== undefined &&
  Object.keys(shape.properties).length === 0 &&
  !isChoice(shape);

/** `claim` hands out the names of the package's top level. */
export function configTypes({ config, settings, history }: Model, claim: ReturnType<typeof namer>): Declared[] {
  const { types } = config;
  const names = mapValues(types, (_shape, name) => claim(name, `Config${name}`));

  /** A shape's own values, without null and references. */
  const bare = (shape: Shape): GoType => {
    const target = resolve(shape, types);
    const plain = PLAIN[target.type];
    if (target.type === "union" || target.type === "any") return JSON_VALUE;
    if (shape.type === "ref") return plain ? { text: names[shape.name] ?? "" } : withMethods(names[shape.name] ?? "");
    if (shape.type === "array") return sliceOf(element(shape.items));
    if (shape.type !== "object") return plain ? { text: plain } : JSON_VALUE;
    return shape.additional ? mapOf(element(shape.additional)) : { text: "struct{}" };
  };

  const element = (shape: Shape, canBeAbsent = false): GoType => {
    const [type, target] = [bare(shape), resolve(shape, types)];
    if (type === JSON_VALUE) return type;
    if (PLAIN[target.type] && (target.type !== "string" || target.enum)) return scalarOf(type);
    // For a slice or a map, nil already means absent.
    const needsWrapper = takesNull(shape, types) || (canBeAbsent && target.type !== "array" && !isMap(target));
    return needsWrapper ? optionalOf(type) : type;
  };

  const record = (name: string, type: string, shape: ObjectShape, doc: string): Declared => {
    const claimField = namer(METHODS);
    const kept = keptKeys(settings, type, history.former.get(shape) ?? [])
      .filter(([key]) => !Object.hasOwn(shape.properties, key))
      .map(([key, meaning]): [string, Property] => [key, { type: "any", meaning }]);
    const fields = [...Object.entries(shape.properties), ...kept].map(([key, property]): GoField => {
      const isText = resolve(property, types).type === "string";
      const [field, goType] = [claimField(fieldName(key)), element(property, !(property.required && isText))];
      const json: GoField["json"] = goType.copier ? [key, "omitzero"] : [key];
      return {
        name: field,
        type: goType,
        json,
        doc: `${field}: ${property.required ? "Required. " : ""}${describeFully(key, property, types)}`,
      };
    });
    // With methods of its own at the root, Kubernetes' unstructured converter cannot drop a null anywhere below.
    if (!shape.additional && type !== CONFIG_ROOT) return struct(name, doc, fields);
    const rest = claimField(isChoice(shape) ? "Plugins" : "Other");
    const declared = struct(
      name,
      doc,
      [...fields, { name: rest, type: mapOf(JSON_VALUE), doc: `${rest} has the keys that the schema does not name.` }],
      OPAQUE,
    );
    const keys = fields.map(({ json }) => `, ${JSON.stringify(json?.[0])}`).join("");
    const methods = [
      `// MarshalJSON writes ${rest} beside the named keys.\nfunc (in ${name}) MarshalJSON() ([]byte, error) {\n\ttype named ${name}\n\treturn encodeOpen(named(in), in.${rest})\n}\n`,
      `// UnmarshalJSON puts every other key into ${rest}.\nfunc (in *${name}) UnmarshalJSON(data []byte) error {\n\ttype named ${name}\n\t*in = ${name}{}\n\treturn decodeOpen(data, (*named)(in), &in.${rest}${keys})\n}\n`,
    ];
    return { ...declared, declaration: [declared.declaration, ...methods].join("\n") };
  };

  const enumeration = (name: string, { enum: values = [], valueMeanings = {} }: StringShape, doc: string): Declared => {
    const constants = values.map((value) => {
      const constant = claim(name + fieldName(value));
      const meaning = Object.hasOwn(valueMeanings, value) ? valueMeanings[value] : "One of its values.";
      return `${comment(`${constant}: ${meaning}`)}const ${constant} ${name} = ${JSON.stringify(value)}\n`;
    });
    return { declaration: [`${comment(doc)}type ${name} string\n`, ...constants].join("\n") };
  };

  return Object.entries(types).map(([type, shape]) => {
    const [name = type, target] = [names[type], resolve(shape, types)];
    const facts = isChoice(target) || !(shape.description ?? shape.meaning) ? `${describeValues(target, type)}.` : "";
    const doc = `${name}: ${shape.description ?? shape.meaning ?? ""} ${facts} ${config.experimental.has(type) ? "Experimental." : ""}`;
    if (shape.type === "string" && shape.enum) return enumeration(name, shape, doc);
    if (shape.type === "object" && !isMap(shape)) return record(name, type, shape, doc);
    if (shape.type === "object" || shape.type === "array") return collection(name, doc, bare(shape));
    return { declaration: `${comment(doc)}type ${name} = ${bare(shape).text}\n` };
  });
}
