/** The Java agent's options as the nested block that a config has them in. */

import { compact, own, setOwn } from "../../helpers/data/data.js";
import type { JavaAgentFacts } from "./facts.js";
import { stableName } from "./names.js";
import type { ObjectShape, Types } from "./shape.js";

export const JAVA_OPTIONS = "JavaAgentOptions";

export interface JavaOptions {
  /** Each map takes other keys too, since upstream's list is incomplete. */
  shape: ObjectShape;
  /** The type and the key under which a config has the block, if the pinned schema has that place. */
  at: { type: string; key: string } | undefined;
}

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
      property && `The same as the variable ${property.toUpperCase().replace(/[.-]/g, "_")}.`,
      option.default !== undefined && `Default ${option.default}.`,
    ];
    setOwn(parent.properties, last, compact({ ...option, meaning: facts.filter(Boolean).join(" ") || undefined }));
  }
  // A library with no listed option may well have one.
  for (const name of libraries) if (!own(shape.properties, name)) setOwn(shape.properties, name, block());
  const type = Object.keys(types).find((name) => stableName(name) === stableName(owner));
  const holder = own(types, type ?? "");
  return { shape, at: type && holder?.type === "object" && own(holder.properties, key) ? { type, key } : undefined };
}
