/** What is known beforehand of the variables that a config's references will meet. */

import { own } from "../../helpers/data/data.js";
import { hasReference, referencesIn } from "./references.js";
import type { Environment } from "./substitution.js";
import { resolveScalar, substitute } from "./substitution.js";

export interface KnownVariables {
  /** The names that the container gets, where that is known. */
  defined?: ReadonlySet<string>;
  /** The values that the manifests spell out. */
  values: Environment;
}

/** What text becomes, if each of its references has a known value, or a default that nothing in sight replaces. */
export function knownText(text: string, { defined, values }: KnownVariables): string | undefined {
  if (!text.includes("$")) return text;
  const isKnown = referencesIn(text).every(
    ({ prefix, name, fallback, problem }) =>
      prefix === "env" &&
      !problem &&
      (own(values, name) !== undefined || (fallback !== undefined && !defined?.has(name))),
  );
  return isKnown ? substitute(text, values) : undefined;
}

/** The same for any value, with the type that the text has without quotes. */
export function knownValue(value: unknown, variables: KnownVariables): unknown {
  if (typeof value !== "string" || !hasReference(value)) return value;
  const text = knownText(value, variables);
  return text === undefined ? undefined : resolveScalar(text);
}
