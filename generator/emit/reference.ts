/** The field reference page. */

import { compareText, own, type Path } from "../../helpers/data/data.js";
import { homesInV1beta1, rootTypeName, withOpaqueConfig } from "../model/api.js";
import { isInside } from "../model/conversion-map.js";
import type { ConfigModel, Model } from "../model/model.js";
import { CONFIG_ROOT } from "../model/names.js";
import type { Property, Shape, Types } from "../model/shape.js";
import {
  formatFieldPath,
  isChoice,
  isExperimentalName,
  ref,
  resolve,
  shortestPaths,
  stablePaths,
} from "../model/walk.js";
import type { ChannelCrd } from "./crd/channels.js";
import { describeEnum, describeValues, showDefault } from "./describe.js";
import { banner, type OutputFile } from "./output.js";
import { renderTemplate } from "./template.js";

export function emitReference(model: Model, crds: readonly ChannelCrd[]): OutputFile[] {
  const { api, config, origins, settings } = model;
  const withConfig = withOpaqueConfig(api);
  const context = {
    banner: banner(origins.config, origins.operator),
    fileFormat: config.fileFormat,
    referenceUrl: settings.referenceUrl,
    crds: crds.map(({ channel, depth, bytes }) => ({ channel, depth, bytes: bytes.toLocaleString("en-US") })),
    envelope: envelopeRows(model, ref(rootTypeName("v1beta1")), api, ""),
    kubernetes: [...homesInV1beta1(api)].flatMap(([name, path]) =>
      path.length === 0 || path[0] === "metadata"
        ? []
        : Object.entries(propertiesOf(resolve(ref(name), withConfig))).flatMap(([field, { meaning }]) =>
            meaning ? { path: formatFieldPath([...path, field]), text: meaning } : [],
          ),
    ),
    sections: configSections(config),
  };
  return [{ path: "docs/reference.md", text: renderTemplate("reference.md", context) }];
}

const propertiesOf = (shape: Shape): Record<string, Property> => (shape.type === "object" ? shape.properties : {});

/** A section for each type that has fields, under the shortest path to it. Other paths link there. */
function configSections({ types, experimental, support }: ConfigModel): object[] {
  const homes = new Map([...shortestPaths(CONFIG_ROOT, types), ...stablePaths(CONFIG_ROOT, types)]);
  const titleOf = (path: Path): string => formatFieldPath(path) || "The top level";
  const hasSection = (name: string): boolean => Object.keys(propertiesOf(resolve(ref(name), types))).length > 0;
  const itemOf = (shape: Shape): Shape => (shape.type === "array" ? itemOf(shape.items) : shape);
  const lacking = (...keys: string[]): string => {
    const statuses = Object.entries(Object.assign({}, ...keys.map((key) => own(support, key))));
    return statuses
      .flatMap(([sdk, status]) => (status === "supported" || status === "unknown" ? [] : sdk))
      .sort()
      .join(", ");
  };

  const row = (owner: string, field: string, property: Property): object => {
    const item = itemOf(property);
    const name = item.type === "ref" ? item.name : "";
    const target = resolve(property, types);
    const home = name && hasSection(name) ? titleOf(homes.get(name) ?? []) : undefined;
    const text = property.description ?? property.meaning ?? "";
    return {
      field,
      lines: [`${property.required ? "Required. " : ""}${text}`, ...describeEnum(resolve(item, types))],
      takes:
        home && target.type === "object" ? (isChoice(target) ? "One component" : "Settings") : describeValues(target),
      anchor:
        home
          ?.toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-") ?? "",
      fallback: showDefault(property) ?? "",
      stability: property.deprecated
        ? "deprecated"
        : experimental.has(owner) || isExperimentalName(field)
          ? "experimental"
          : "stable",
      lacking: lacking(name, `${owner}.${field}`),
    };
  };
  return [...homes]
    .filter(([name]) => hasSection(name))
    .map(([name, path]) => {
      const shape = resolve(ref(name), types);
      const note = [shape.description ?? shape.meaning, isChoice(shape) && `${describeValues(shape)}.`];
      const rows = Object.entries(propertiesOf(shape)).map(([field, property]) => row(name, field, property));
      return { key: formatFieldPath(path), title: titleOf(path), name, note: note.filter(Boolean).join(" "), rows };
    })
    .sort((a, b) => compareText(a.key, b.key));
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
    const row = { path, text: property.description, former: former ?? "", isSame: former === path };
    return property.description === undefined ? [] : [row, ...envelopeRows(model, property, types, `${path}.`)];
  });
}
