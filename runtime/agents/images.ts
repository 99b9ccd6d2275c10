/** Which measured agent an image holds, or is nearest to. */

import { agents } from "../../generated/agents.js";
import { own } from "../../helpers/data/data.js";
import { compareVersions, parseVersion } from "../../helpers/versions/version.js";
import type { Language } from "../objects/instrumentation.js";

export interface ImageAgent {
  language: string;
  /** The column of `outcomes` that speaks for it. */
  column: number;
  /** As a finding names it. If the image is another than the one measured, the name says so. */
  name: string;
  /** Whether it is known to take no settings from a config file. */
  readsNoFile: boolean;
  /** Its image has more plugins than were measured. */
  isExtended?: boolean;
}

/**
 * `example` is the name of the image in `examples/`. The operator's own images hold an agent that was measured, or
 * else, up to the version `noFileUpTo`, one that cannot use a file.
 */
const IMAGES: Readonly<Record<string, { word: string; example?: string; noFileUpTo?: string }>> = {
  java: { word: "Java" },
  python: { word: "Python", example: "python-agent", noFileUpTo: "0.65" },
  nodejs: { word: "Node", example: "node-agent", noFileUpTo: "0.81" },
};

export const MEASURED_LANGUAGES = Object.keys(IMAGES) as Language[];

/** A mirror changes what is before the last part of the name, and may join it on with a dash. */
function parseImage(image: string): { name: string; version: string | undefined } {
  const [, name = "", tag = ""] = /([^/:]*)(?::([^/]*))?$/.exec(image.replace(/@.*/, "")) ?? [];
  return { name, version: /^v?(\d+\.\d+(?:\.\d+)?)/.exec(tag)?.[1] };
}

/** Without an image it is the operator's default. `isBare` is for a config that no object holds, so no image either. */
export function agentIn(language: string, image: string | undefined, isBare = false): ImageAgent | undefined {
  const { word, example, noFileUpTo } = own(IMAGES, language) ?? {};
  const measured = agents.filter((agent) => agent.language === language);
  const fallback = measured.find(({ isDefault }) => isDefault);
  if (!fallback) return undefined;
  const { name, version } = parseImage(image ?? "");
  const isStock = /(?:^|[-_.])autoinstrumentation-(\w+)$/.exec(name)?.[1] === language;
  // Another image's tag may be a version of its own, unless it starts as the agent's releases do.
  const isRelease = version && (isStock || version.startsWith(fallback.version.replace(/\..*/, ".")));
  const releases = measured.filter((agent) => isRelease && parseVersion(agent.version));
  const older = releases.findLast((agent) => compareVersions(agent.version, version ?? "") <= 0) ?? releases[0];
  const nearest = (isStock || older?.readsFile ? older : undefined) ?? fallback;

  const isOld =
    isStock &&
    version !== undefined &&
    compareVersions(version.replace(/^(\d+\.\d+).*/, "$1"), noFileUpTo ?? "0.0") <= 0;
  const isStockWithoutFile = isOld || (image === undefined && !isBare && noFileUpTo !== undefined);
  const isExact = image === undefined || isOld || (isStock ? version === nearest.version : name === example);
  const title = example
    ? `the ${word} example image`
    : `the ${word} agent ${nearest.readsFile ? nearest.version : version}`;
  return {
    language,
    column: agents.indexOf(nearest),
    name: isExact || !nearest.readsFile ? title : `${title} (the nearest that was measured to this image)`,
    readsNoFile: isStockWithoutFile || !nearest.readsFile,
  };
}

/** Every measured agent that reads a file. */
export const READERS: readonly ImageAgent[] = agents.flatMap(({ language, readsFile }, column) =>
  readsFile ? { language, column, name: "", readsNoFile: false } : [],
);

/** Whether the operator's own image for this language reads a file. */
export const isStockReader = (language: string): boolean => own(IMAGES, language)?.example === undefined;

/** Whether it was measured to run on its variables instead, so without the exporter and the sampler that were chosen. */
export const ignoresFile = ({ column }: ImageAgent): boolean => agents[column]?.readsFile === false;
