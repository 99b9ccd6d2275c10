import { countBelow } from "../data/order.js";
import { InputError, positionAfter, reasonOf } from "../errors/errors.js";

export function parseJsonFile(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw jsonSyntaxError(error, text, file);
  }
}

/** What `JSON.parse` threw, with a line and column. `firstLine` is the line of the file on which the text starts. */
export function jsonSyntaxError(error: unknown, text: string, file: string, firstLine = 1): InputError {
  const reason = reasonOf(error);
  return new InputError(
    file,
    positionAfter(text.slice(0, faultOffset(text, reason)), firstLine),
    `not valid JSON: ${reason.replace(/(?: in JSON)? at position .*|, (?:\.\.\.)?".*/s, "")}`,
  );
}

/** For an unexpected token V8 gives no position, so this looks for the shortest start of the text that has it. */
function faultOffset(text: string, reason: string): number {
  const stated = / at position (\d+)/.exec(reason)?.[1];
  if (stated !== undefined || !reason.startsWith("Unexpected token")) return Number(stated ?? text.trimEnd().length);
  return countBelow(text.length, (offset) => {
    try {
      JSON.parse(text.slice(0, offset + 1));
      return true;
    } catch (error) {
      return !reasonOf(error).startsWith("Unexpected token");
    }
  });
}
