/** The field reference page. */
import { rootTypeName } from "../model/api.js";
import { isInside } from "../model/conversion-map.js";
import type { Model } from "../model/model.js";
import { CONFIG_ROOT } from "../model/names.js";
import type { Shape, Types } from "../model/shape.js";
import { isChoice, ref, resolve } from "../model/walk.js";
import type { ChannelCrd } from "./crd/channels.js";
import { describeField, describeValues } from "./describe.js";
import { banner, type OutputFile } from "./output.js";
import { renderTemplate } from "./template.js";

export function emitReference(model: Model, crds: readonly ChannelCrd[]): OutputFile[] {
  const { types, experimental, fileFormat } = model.config;
  const hasTable = (shape: Shape): boolean => shape.type === "object" && Object.keys(shape.properties).length > 0;
  const link = (shape: Shape): string => {
    if (shape.type === "array") return link(shape.items);
    return shape.type === "ref" && hasTable(resolve(shape, types))
      ? `[${shape.name}](#${shape.name.toLowerCase()})`
      : "";
  };
  const names = [CONFIG_ROOT, ...Object.keys(types).filter((name) => name !== CONFIG_ROOT)];
  const tables = names.flatMap((name) => {
    const shape = resolve(ref(name), types);
    if (shape.type !== "object" || !hasTable(shape)) return [];
    const notes = [experimental.has(name) && "Experimental.", isChoice(shape) && `${describeValues(shape)}.`];
    const fields = Object.entries(shape.properties).map(([field, property]) => ({
      field,
      text: `${property.required ? "Required. " : ""}${describeField(field, property, types)}`,
      link: link(property),
    }));
    return [{ name, note: notes.filter(Boolean).join(" "), fields }];
  });
  const context = {
    banner: banner(model.origins.config, model.origins.operator),
    fileFormat,
    referenceUrl: model.settings.referenceUrl,
    crds: crds.map(({ channel, depth, bytes }) => ({ channel, depth, bytes: bytes.toLocaleString("en-US") })),
    envelope: envelopeRows(model, ref(rootTypeName("v1beta1")), model.api, ""),
    tables,
  };
  return [{ path: "docs/reference.md", text: renderTemplate("reference.md", context) }];
}

/** The described fields of v1beta1, each with its place in v1alpha1. */
function envelopeRows(model: Model, use: Shape, types: Types, prefix: string): object[] {
  const shape = use.type === "ref" && use.name === CONFIG_ROOT ? use : resolve(use, types);
  return Object.entries(shape.type === "object" ? shape.properties : {}).flatMap(([name, property]) => {
    const path = prefix + name;
    const { moves, blocks } = model.conversion;
    const pair =
      moves.find(({ v1beta1 }) => path === v1beta1 || isInside(path, v1beta1)) ??
      blocks.find(({ v1beta1 }) => path === v1beta1);
    const former = pair && pair.v1alpha1 + path.slice(pair.v1beta1.length);
    const row = { path, text: property.description, former: former === path ? "same" : former ? `\`${former}\`` : "" };
    return property.description === undefined ? [] : [row, ...envelopeRows(model, property, types, `${path}.`)];
  });
}
