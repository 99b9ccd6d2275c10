import { API_VERSIONS, type ApiVersion } from "../../model/api.js";
import { isInside } from "../../model/conversion-map.js";
import { mirroredBlocks, otherVersion } from "../../model/conversion-plan.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { Json, Shape } from "../../model/shape.js";
import { resolve } from "../../model/walk.js";
import { Sampler } from "./samples.js";

export type ConversionPair = { name: string } & Record<ApiVersion, Json>;

/** For each entry of the conversion map, an object of each version that holds only that field. */
export function conversionPairs({ api, config, conversion, operator, settings }: Model): ConversionPair[] {
  const sampler = new Sampler({ ...api, ...config.types }, settings.samples);
  /** A value with every property set, so that a pair shows that a whole subtree moves. */
  const full = (use: Shape): Json => {
    if (use.type === "ref" && use.name === CONFIG_ROOT) return { [settings.versionProperty]: config.fileFormat };
    const shape = resolve(use, api);
    if (shape.type === "array") return [full(shape.items)];
    if (shape.type !== "object") return sampler.minimal(shape);
    const members = [
      ...Object.entries(shape.properties),
      ...(shape.additional ? [["key", shape.additional] as const] : []),
    ];
    return Object.fromEntries(members.map(([name, member]) => [name, full(member)]));
  };
  const object = (version: ApiVersion, path: string, value: Json, annotations?: Json): Json => ({
    apiVersion: `${operator.group}/${version}`,
    kind: operator.names.kind,
    metadata: { name: "golden", ...(annotations !== undefined && { annotations }) },
    ...(path.split(".").reduceRight((inner, key) => ({ [key]: inner }), value) as object),
  });

  const moved = conversion.moves.map(({ v1alpha1, v1beta1, shape }) => ({
    name: v1alpha1 === v1beta1 ? v1alpha1 : `${v1alpha1} = ${v1beta1}`,
    v1alpha1: object("v1alpha1", v1alpha1, full(shape)),
    v1beta1: object("v1beta1", v1beta1, full(shape)),
  }));
  const kept = API_VERSIONS.flatMap((version) => {
    const other = otherVersion(version);
    return conversion[version].kept
      .filter(({ written }) => written)
      .map(({ key, path, shape }) => {
        const value = shape.type === "boolean" ? false : full(shape);
        const homes = mirroredBlocks(conversion).filter((block) => isInside(path, block[version]));
        const home = homes.map((block) => block[other]).sort((a, b) => b.length - a.length)[0] ?? "spec";
        const annotations = { [conversion[version].annotation]: JSON.stringify({ [key]: value }) };
        const objects = { [version]: object(version, path, value), [other]: object(other, home, {}, annotations) };
        return { name: `${path} of ${version} in its annotation`, ...objects } as ConversionPair;
      });
  });
  return [...moved, ...kept];
}
