/** Chooses the `file_format` in which an agent gets a config. */

import { earlierFormats } from "../../generated/formats.js";
import type { Move } from "../../helpers/data/moves.js";
import { inFormat } from "../migration/in-format.js";
import { PINNED } from "../sdk-config/formats.js";
import type { KnownVariables } from "../sdk-config/known-variables.js";
import type { Feature } from "./features.js";
import { featuresIn } from "./features.js";
import type { ImageAgent } from "./images.js";
import { isTrouble, outcomeOf } from "./outcomes.js";

/** What is true of a variable differs from pod to pod, and has no bearing on the format. */
const NO_VARIABLES: KnownVariables = { values: {} };

/**
 * The config as it was written, unless the agent runs more of it in another format in which it means the same. `moves`
 * lead from the one to the other.
 */
export function configFor<T>(
  agent: ImageAgent,
  config: T,
  features = featuresIn(config, NO_VARIABLES),
): { config: T; moves: Move[] } {
  const doubtsOf = (all: readonly Feature[]): number =>
    all.filter((feature) => isTrouble(outcomeOf(agent, feature) ?? "unknown")).length;
  let best = { config, moves: [] as Move[] };
  if (doubtsOf(features) === 0) return best;
  let least = doubtsOf(featuresIn(config, NO_VARIABLES));
  for (const format of [PINNED, ...earlierFormats.toReversed()]) {
    const other = least > 0 ? inFormat(config, format) : undefined;
    const doubts = other ? doubtsOf(featuresIn(other.config, NO_VARIABLES)) : least;
    if (other && doubts < least) [best, least] = [other as typeof best, doubts];
  }
  return best;
}
