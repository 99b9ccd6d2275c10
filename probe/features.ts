/** Lists every key, component and enum value of the schema, each in a small config that has all three signals. */
import { stableName } from "../generator/model/names.js";
import type { Json, ObjectShape, Shape, Types } from "../generator/model/shape.js";
import { isChoice, ref, resolve } from "../generator/model/walk.js";
import { own } from "../helpers/data/data.js";
import { FREE_VALUES, OTHER, SAMPLES } from "./samples.js";

export type Config = Record<string, Json>;

export interface Feature {
  /** `SECTION Type.key`, or with `=value`. A `*` stands for a name that nothing knows. The top level has no section. */
  id: string;
  /** The feature that this one stands inside. */
  parent: string | undefined;
  /** The sections that differ from the usual ones. */
  config: Config;
}

/** `plugins` has the names to try in each choice, by the choice's type. */
export function featuresOf(types: Types, plugins: Readonly<Record<string, readonly string[]>>): Feature[] {
  const given = (subject: string): Json | undefined => own(SAMPLES, stableName(subject));
  const filled = (type: string, shape: ObjectShape, members: Config): Config => {
    const [first = ""] = Object.keys(shape.properties);
    const needed = Object.entries(shape.properties).filter(([key, { required }]) =>
      isChoice(shape) ? key === first && Object.keys(members).length === 0 : required && !(key in members),
    );
    return { ...Object.fromEntries(needed.map(([key, inner]) => [key, sample(`${type}.${key}`, inner)])), ...members };
  };
  const sample = (subject: string, use: Shape): Json => {
    const [shape, type] = [resolve(use, types), use.type === "ref" ? use.name : subject];
    const known = given(subject) ?? given(type) ?? (shape.type === "object" ? undefined : use.default);
    if (known !== undefined) return known;
    if (shape.type === "object") return filled(type, shape, {});
    if (shape.type === "array") return [sample(`${subject}[]`, shape.items)];
    if (shape.type === "integer" || shape.type === "number") return shape.maximum ?? 1000;
    return shape.type === "boolean" || (shape.type === "string" && shape.enum?.[0]) || "probe";
  };

  const features: Feature[] = [];
  const visited = new Set<string>();
  type Place = { use: Shape; section: string; parent: string | undefined; wrap(value: Json): Config };
  const queue: Place[] = [
    { use: ref("DeclarativeConfig"), section: "", parent: undefined, wrap: (all) => all as Config },
  ];
  for (const { use, section, parent, wrap } of queue) {
    const shape = resolve(use, types);
    if (shape.type === "array") queue.push({ use: shape.items, section, parent, wrap: (item) => wrap([item]) });
    if (shape.type === "string")
      for (const value of shape.enum ?? []) features.push({ id: `${parent}=${value}`, parent, config: wrap(value) });
    if (shape.type !== "object" || use.type !== "ref" || visited.has(section + use.name)) continue;
    visited.add(section + use.name);
    const others = shape.additional ? [...(own(plugins, stableName(use.name)) ?? []), "*"] : [];
    for (const key of new Set([...Object.keys(shape.properties), ...others])) {
      const [subject, property] = [`${use.name}.${key}`, own(shape.properties, key)];
      if (subject === "DeclarativeConfig.file_format") continue;
      const id = `${section} ${subject}`.trim();
      const holding = (value: Json): Config => wrap(filled(use.name, shape, { [key.replace("*", OTHER)]: value }));
      features.push({ id, parent, config: holding(property ? sample(subject, property) : (given(subject) ?? {})) });
      if (property) queue.push({ use: property, section: section || key, parent: id, wrap: holding });
      const names = [
        ...Object.keys((types.TextMapPropagator as ObjectShape).properties),
        ...(plugins.TextMapPropagator ?? []),
      ];
      for (const value of own(FREE_VALUES, key)?.(names) ?? [])
        features.push({ id: `${id}=${value}`, parent: id, config: holding(value.replace("*", OTHER)) });
    }
  }
  return features;
}
