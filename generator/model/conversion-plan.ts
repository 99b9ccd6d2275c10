/** What a conversion does with blocks that hold nothing, worked out from the conversion map. */
import type { ApiVersion } from "./api.js";
import { type ConversionMap, isInside, type Pair } from "./conversion-map.js";
import { pascalCase } from "./names.js";
import type { Shape, Types } from "./shape.js";

export function otherVersion(version: ApiVersion): ApiVersion {
  return version === "v1alpha1" ? "v1beta1" : "v1alpha1";
}

/** The blocks that hold the same mapped fields in both versions. One is there exactly when the other is. */
export function mirroredBlocks({ blocks, moves }: ConversionMap): Pair[] {
  return blocks.filter((block) =>
    moves.every((move) => isInside(move.v1alpha1, block.v1alpha1) === isInside(move.v1beta1, block.v1beta1)),
  );
}

export interface Rivalry {
  /** A block that conversion fills, and the kept field that excludes it. */
  block: string;
  rival: string;
  /** The objects of the other version that become the block's direct children. */
  feeders: string[];
}

/**
 * Go clients write every struct, so they turn up with `exporter: {}` and `sampler: {}`. Those must not create the
 * block that excludes a kept field; they are recorded as empty blocks instead.
 */
export function rivalry(map: ConversionMap, version: ApiVersion): Rivalry | undefined {
  const { exclusive, containers } = map[version];
  const block = exclusive.find((path) => containers.includes(path));
  const rival = exclusive.find((path) => path !== block);
  if (block === undefined || rival === undefined) return undefined;
  const objects = [...map.blocks, ...map.moves.filter(({ shape }) => shape.type === "ref" || shape.type === "object")];
  const children = objects.filter((pair) => pair[version].replace(/\.[^.]*$/, "") === block);
  return { block, rival, feeders: children.map((pair) => pair[otherVersion(version)]) };
}

/** The blocks of a version that may have to be recorded as empty, because the other version cannot show them. */
export function recordedBlocks(map: ConversionMap, version: ApiVersion): string[] {
  const mirrored = mirroredBlocks(map).map((block) => block[version]);
  const unmirrored = map[version].containers.filter((path) => !mirrored.includes(path));
  return [...unmirrored, ...(rivalry(map, otherVersion(version))?.feeders ?? [])];
}

export function annotationTypeName(version: ApiVersion): string {
  return `${pascalCase(version)}Fields`;
}

/** The shape of the JSON in each annotation. */
export function annotationTypes(map: ConversionMap): Types {
  const shape = (version: ApiVersion): Shape => ({
    type: "object",
    description: `The JSON in the annotation ${map[version].annotation}.`,
    properties: {
      ...Object.fromEntries(
        map[version].kept.map(({ key, path, shape }) => [key, { ...shape, description: `Stands for ${path}.` }]),
      ),
      empty: { type: "array", items: { type: "string" }, description: "Blocks that were present but empty." },
      conflicting: {
        type: "array",
        items: { type: "string" },
        description: "Keys whose field was set beside one that excludes it.",
      },
      replaced: { type: "string", description: "The damaged text that this annotation held before it was written." },
    },
  });
  return { [annotationTypeName("v1alpha1")]: shape("v1alpha1"), [annotationTypeName("v1beta1")]: shape("v1beta1") };
}
