/** The Java agent's options as the nested block that a config has them in. */

import { compact, own, setOwn } from "../../helpers/data/data.js";
import type { JavaAgentFacts } from "./facts.js";
import { stableName } from "./names.js";
import type { ObjectShape, Shape, Types } from "./shape.js";

export const JAVA_OPTIONS = "JavaAgentOptions";

export interface JavaOptions {
  /** Each map takes other keys too, since upstream's list is incomplete. */
  shape: ObjectShape;
  /** By variable: the option's path below the instrumentation block, and its type. */
  variables: Record<string, { path: string[]; type: Shape["type"] }>;
  /** The type and the key under which a config has the block, if the pinned schema has that place. */
  at: { type: string; key: string } | undefined;
}

const variableOf = (property: string): string => property.toUpperCase().replace(/[.-]/g, "_");

/** `place` is `Type.key`. Its key is also what the names of the block's options start with. */
export function javaOptions({ options, libraries }: JavaAgentFacts, place: string, types: Types): JavaOptions {
  const [owner = "", key = ""] = place.split(".");
  const block = (): ObjectShape => ({ type: "object", properties: {}, additional: { type: "any" } });
  const shape = block();
  for (const [name, { property, ...option }] of Object.entries(options)) {
    const [first, ...path] = name.split(".");
    const last = path.pop();
    if (first !== key || last === undefined) continue;
    const parent = path.reduce((outer, step) => {
      const inner = own(outer.properties, step);
      if (inner?.type !== "object") setOwn(outer.properties, step, block());
      return outer.properties[step] as ObjectShape;
    }, shape);
    const facts = [
      property && `The same as the variable ${variableOf(property)}.`,
      option.default !== undefined && `Default ${option.default}.`,
    ];
    setOwn(parent.properties, last, compact({ ...option, meaning: facts.filter(Boolean).join(" ") || undefined }));
  }
  // A library with no listed option may well have one.
  for (const name of libraries) if (!own(shape.properties, name)) setOwn(shape.properties, name, block());
  const type = Object.keys(types).find((name) => stableName(name) === stableName(owner));
  const holder = own(types, type ?? "");
  // A list of maps has another form in a variable, which upstream's list does not give.
  const plain = Object.entries(options).filter(
    ([, option]) => option.type !== "array" || option.items.type === "string",
  );
  const variables = plain.flatMap(([name, option]) =>
    option.property ? [[variableOf(option.property), { path: name.split("."), type: option.type }] as const] : [],
  );
  return {
    shape,
    variables: Object.fromEntries(variables),
    at: type && holder?.type === "object" && own(holder.properties, key) ? { type, key } : undefined,
  };
}
