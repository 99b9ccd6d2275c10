/** Makes up text that fits a pattern and a length. */
import RandExp from "randexp";
import { own } from "../../../helpers/data/data.js";
import { FORMATS } from "../../model/formats.js";
import type { StringShape } from "../../model/shape.js";

/** Some different texts that a shape takes, the most readable first. `byPattern` has those that the user has given. */
export function textsOf(shape: StringShape, byPattern: Readonly<Record<string, string>>): string[] {
  const { pattern, format = "", minLength = 0, maxLength = Infinity } = shape;
  const plain = ["text", "more", "other", "last"].map((word) => word.padEnd(minLength, "x").slice(0, maxLength));
  if (pattern === undefined) return plain;
  const firstAlternatives = pattern.replace(/\(([^|()]*)[^()]*\)/g, "$1").replace(/[\\^$]/g, "");
  const given = [own(byPattern, pattern), own(FORMATS, format)?.sample].filter((text) => text !== undefined);
  const test = new RegExp(pattern, "u");
  const fits = (text: string): boolean => test.test(text) && text.length >= minLength && text.length <= maxLength;
  return [...new Set([...given, ...plain, firstAlternatives, "1", ...spelledOut(pattern, minLength)])]
    .filter(fits)
    .sort((a, b) => Number(!canBeDefault(a)) - Number(!canBeDefault(b)));
}

/** A `$` or a `}` would change the meaning of the reference that a test puts around the text. */
export const canBeDefault = (text: string): boolean => !/[$}\n\r]/.test(text);

/** Follows the pattern with the same choice at every fork, so that the result is the same in every run. */
function spelledOut(pattern: string, minLength: number): string[] {
  try {
    const speller = new RandExp(pattern);
    return [1, 2, 3, 0, minLength].map((choice) => {
      speller.randInt = (from, to) => Math.min(from + choice, to);
      return speller.gen();
    });
  } catch {
    return [];
  }
}
