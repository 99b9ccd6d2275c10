/** The agents that a config is judged for. */

import { listAt, textAt, valueAt } from "../../helpers/data/data.js";
import type { ImageAgent } from "../agents/images.js";
import { agentIn, MEASURED_LANGUAGES } from "../agents/images.js";
import { consequences, isTrouble, measured } from "../agents/outcomes.js";
import { INJECTION_LANGUAGES } from "../objects/instrumentation.js";
import { isMeantFor } from "./operator-defaults.js";

export interface Audience {
  /** The agents of the language that was asked about, or of those that the object shows it is meant for. */
  inSight: ImageAgent[];
  /** If no language was asked about: the agents that the other languages would get. */
  others: ImageAgent[];
}

/** What is known of the containers that use an object. */
export interface Sight {
  /** The language that was asked about. Or else those of the workloads, and those that the object shows it is meant for. */
  languages: readonly string[];
  /** The variables that some of them set themselves. */
  variables?: readonly string[];
  /** Some take more from `envFrom`. */
  hasUnseenVariables?: boolean;
}

export function languagesInSight(object: unknown, { language, usedFor = [] }: Question): string[] {
  return language
    ? [language]
    : INJECTION_LANGUAGES.filter((one) => usedFor.includes(one) || (one !== "sdk" && isMeantFor(object, one)));
}

interface Question {
  language?: string;
  usedFor?: readonly string[];
  image?: string;
  defined?: ReadonlySet<string>;
}

/** Takes a v1beta1 object, or nothing for a bare config. */
export function audienceOf(object: unknown, question: Question): Audience {
  const [{ language, image, defined }, inSight] = [question, languagesInSight(object, question)];
  const audience: Audience = { inSight: [], others: [] };
  for (const one of MEASURED_LANGUAGES.filter((name) => (language ?? name) === name)) {
    const block = valueAt(object, ["spec", one]);
    const agent = agentIn(one, (language && image) || textAt(block, ["image"]), object === undefined);
    const isExtended =
      one === "java" && (listAt(block, ["extensions"]).length > 0 || defined?.has("OTEL_JAVAAGENT_EXTENSIONS"));
    if (agent)
      audience[inSight.includes(one) ? "inSight" : "others"].push(isExtended ? { ...agent, isExtended } : agent);
  }
  return audience;
}

/**
 * What a measured mistake does, as the end of a sentence. `undefined` if all of the audience has been seen to cope
 * with it, and empty if nothing is known.
 */
export function effectOf(mistake: string, { inSight, others }: Audience): string | undefined {
  const all = [...inSight, ...others].map((agent) => [agent, measured(agent, `mistake ${mistake}`)] as const);
  const troubled = all.filter((pair): pair is [ImageAgent, string] => isTrouble(pair[1]));
  if (troubled.length > 0) return `: ${consequences(troubled)}`;
  return all.length > 0 && all.every(([, outcome]) => outcome !== undefined) ? undefined : "";
}
