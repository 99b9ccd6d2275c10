/** Converts a review's objects a batch at a time. Parsed as a whole, a review takes over ten times its size in memory. */

import { listAt, valueAt, withValueAt } from "../../helpers/data/data.js";
import { handleConversionReview, parseJson, stringifyJson } from "../../runtime/webhook/index.js";
import { type Answer, answerWith, parseBody, textOf } from "./answer.js";

const BATCH_BYTES = 128 * 1024;
const OBJECTS = ["request", "objects"];
const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_MAP = 0x7b;
const CLOSE_MAP = 0x7d;

/** The offsets of the brackets of the first list that is two maps deep, with those of some of its commas between. */
function findCuts(body: Uint8Array): number[] {
  const cuts: number[] = [];
  const { length } = body;
  let depth = 0;
  let last = -1;
  for (let index = 0; index < length; index++) {
    const byte = body[index];
    if (byte === QUOTE) {
      while (++index < length) {
        const inner = body[index];
        if (inner === QUOTE) break;
        if (inner === BACKSLASH) index++;
      }
    } else if (byte === OPEN_MAP || byte === OPEN_LIST) {
      if (++depth === 3 && byte === OPEN_LIST) last = cuts[0] = index;
    } else if (byte === CLOSE_MAP || byte === CLOSE_LIST) {
      if (depth-- === 3 && last >= 0) return [...cuts, index];
    } else if (byte === COMMA && depth === 3 && last >= 0 && index - last > BATCH_BYTES) {
      cuts.push(index);
      last = index;
    }
  }
  return [];
}

/** A list's entries as a part of a longer list, in a buffer of their own that can move to another thread. */
function encode(list: string, isFirst: boolean): Uint8Array {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(list));
  bytes.write(list);
  bytes[0] = COMMA;
  return bytes.subarray(isFirst ? 1 : 0, -1);
}

export function convertInBatches(body: Uint8Array): Answer {
  const whole = (): Answer => answerWith(handleConversionReview(parseBody(body)));
  const cuts = body.length > BATCH_BYTES ? findCuts(body) : [];
  const [first = 0, last = 0] = [cuts[0], cuts.at(-1)];
  if (cuts.length < 3) return whole();
  // A number in the list's place shows whether that list is the one of the objects.
  const envelope = parseJson(`${textOf(body.subarray(0, first))}0${textOf(body.subarray(last + 1))}`);
  if (valueAt(envelope, OBJECTS) !== 0) return whole();
  const convert = (objects: unknown): ReturnType<typeof handleConversionReview> =>
    handleConversionReview(withValueAt(envelope, OBJECTS, objects));

  const parts: Uint8Array[] = [];
  for (const [index, end] of cuts.slice(1).entries()) {
    const reply = convert(parseJson(`[${textOf(body.subarray((cuts[index] ?? 0) + 1, end))}]`));
    if (reply.response.result.status !== "Success") return answerWith(reply);
    const objects = listAt(reply.response, ["convertedObjects"]);
    if (objects.length === 0) throw new SyntaxError("a comma ends the list");
    parts.push(encode(stringifyJson(objects), index === 0));
  }
  // The converted objects are the last thing in a reply.
  const empty = answerWith(convert([]));
  const [frame, closing] = [String(empty.parts[0]), "]}}"];
  return { ...empty, parts: [frame.slice(0, -closing.length), ...parts, closing] };
}
