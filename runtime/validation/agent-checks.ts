/** Says what the agents of a config's audience will do with it, from what was measured. */

import type { Path } from "../../helpers/data/data.js";
import { formatPointer, isSameData, own, startsWith } from "../../helpers/data/data.js";
import { traceMoves } from "../../helpers/data/moves.js";
import { configFor } from "../agents/config-for.js";
import type { Feature } from "../agents/features.js";
import { featuresIn } from "../agents/features.js";
import type { ImageAgent } from "../agents/images.js";
import { isStockReader, READERS } from "../agents/images.js";
import { alternativesTo, consequences, isTrouble, outcomeOf } from "../agents/outcomes.js";
import type { Finding, FindingCode, Report } from "../findings/finding.js";
import { didYouMean } from "../findings/suggest.js";
import { show } from "../schema-errors/scalars.js";
import type { KnownVariables } from "../sdk-config/known-variables.js";
import type { Audience } from "./audience.js";

const NO_FILE: Readonly<Record<string, [FindingCode, (name: string) => string]>> = {
  java: [
    "agent-image",
    (name) =>
      `${name} ignores a config file and would report as unknown_service, so pods get no agent; use a newer image`,
  ],
  python: [
    "python-image",
    () =>
      "the operator's stock Python image cannot read a config file and exports nothing; use an image that has the package opentelemetry-configuration",
  ],
  nodejs: [
    "agent-image",
    () => "the operator's stock Node image ignores a config file; use an image that starts the SDK with startNodeSDK",
  ],
};

/** Reports paths of the object. */
export function checkImages({ inSight }: Audience, report: Report): void {
  for (const { language, name, readsNoFile } of inSight) {
    const [code, message] = (readsNoFile && own(NO_FILE, language)) || [];
    if (code && message) report(code, ["spec", language, "image"], message(name));
  }
}

/**
 * `explained` are the findings so far: a place that has one gets no second, but a possible typo is told its effect.
 * Returns whether the measurements settle a place for the agents in sight, so that upstream's table has nothing to add.
 */
export function checkAgents(
  config: unknown,
  { audience, ...variables }: KnownVariables & { audience: Audience },
  explained: readonly Finding[],
  report: Report,
): (path: Path) => boolean {
  const asWritten = featuresIn(config, variables);
  const places = new Map<string, { feature: Feature; path: Path; troubles: [ImageAgent, string][] }>();
  const settled = new Set<string>();
  for (const agent of [...audience.inSight, ...audience.others]) {
    const isInSight = audience.inSight.includes(agent);
    if (!isInSight && !asWritten.some((feature) => concernsAll(feature, agent, audience))) continue;
    const given = configFor(agent, config, asWritten);
    const pathBefore = traceMoves(given.moves);
    let broken: Path | undefined;
    for (const feature of given.config === config ? asWritten : featuresIn(given.config, variables)) {
      if (broken && feature.path.length > broken.length && startsWith(feature.path, broken)) continue;
      const outcome = outcomeOf(agent, feature);
      if (isInSight && outcome !== undefined && outcome !== "starts")
        settled.add(formatPointer(pathBefore(feature.path)));
      if (!isTrouble(outcome) || !(isInSight || concernsAll(feature, agent, audience))) continue;
      broken = feature.path;
      const path = pathBefore(feature.path);
      const key = `${formatPointer(path)} ${feature.family?.endsWith("=") ? feature.id : ""}`;
      const place = places.get(key) ?? { feature, path, troubles: [] };
      places.set(key, place);
      place.troubles.push([agent, outcome]);
    }
  }
  for (const { feature, path, troubles } of places.values()) {
    const isExplained = ({ code, segments }: Finding): boolean =>
      !code.startsWith("file-format-") && isSameData(segments, path);
    const code = troubles.every(([, outcome]) => outcome === "ignored") ? "unsupported-by-sdk" : "agent-fails";
    const earlier = explained.find(isExplained);
    if (!earlier) report(code, path, describe(feature, troubles));
    else if (earlier.code === "possible-typo" && troubles.some(([agent]) => audience.inSight.includes(agent)))
      earlier.message += ` As it stands, ${consequences(troubles)}`;
  }
  return (path) => settled.has(formatPointer(path));
}

/**
 * A language that is not in sight may never meet this config. It is mentioned for what no measured agent runs, and for
 * a plugin that the operator's own image lacks, since any pod of that language may name the object.
 */
function concernsAll(feature: Feature, agent: ImageAgent, { inSight }: Audience): boolean {
  if (!isTrouble(outcomeOf(agent, feature))) return false;
  if (feature.isPlugin && isStockReader(agent.language)) return true;
  return [...READERS, ...inSight].every((other) => isTrouble(outcomeOf(other, feature)));
}

function describe({ id, family, path }: Feature, troubles: [ImageAgent, string][]): string {
  const name = family !== undefined && id.startsWith(family) ? id.slice(family.length) : "";
  const others =
    family === undefined
      ? []
      : alternativesTo(
          family,
          troubles.map(([agent]) => agent),
        );
  const choices = path[0] === "file_format" ? others.filter((format) => /^1\.\d+$/.test(format)) : others;
  const remedy =
    didYouMean(name, choices) || (choices.length > 0 ? `; use one of ${choices.join(", ")}` : "; leave it out");
  const lead =
    path[0] === "file_format"
      ? "no other format says the same as this config, and with this one "
      : family?.endsWith("=")
        ? `with ${show(name)}, `
        : "";
  return lead + consequences(troubles) + remedy;
}
