/** Reads JSON Lines a line at a time, or else one JSON document. */

import { createReadStream } from "node:fs";
import { nestsDeeperThan, parseJson } from "../../generated/json.js";
import { InputError, reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { decoderFor } from "../../helpers/files/decode.js";
import { jsonSyntaxError } from "../../helpers/files/json-file.js";
import { LIMITS, TOO_DEEP } from "../../helpers/limits/limits.js";
import type { Host } from "./host.js";
import { displayName } from "./input.js";

export interface JsonValue {
  value: unknown;
  /** Where it starts. */
  line: number;
  multiline: boolean;
}

/** The input is JSON Lines if its first line with anything on it is complete JSON. */
export async function* readJsonValues(io: Host, path: string): AsyncGenerator<JsonValue> {
  const file = displayName(path);
  const parse = (text: string, line: number, multiline: boolean): JsonValue => {
    try {
      const value = parseJson(text);
      if (!nestsDeeperThan(value, LIMITS.nesting)) return { value, line, multiline };
    } catch (error) {
      if (error instanceof SyntaxError) throw jsonSyntaxError(error, text, file, line);
    }
    throw new InputError(file, { line, column: 1 }, TOO_DEEP);
  };

  let [number, values, whole] = [0, 0, undefined as { text: string; line: number } | undefined];
  for await (const line of readLines(io, path, file)) {
    number++;
    if (whole) whole.text = withinLimit(`${whole.text}\n${line}`, file, whole.line);
    else if (line.trim() === "") continue;
    else if (values++ === 0 && !isComplete(line)) whole = { text: line, line: number };
    else yield parse(line, number, false);
  }
  if (whole) yield parse(whole.text, whole.line, true);
  if (values === 0) throw new InputError(file, undefined, "the file is empty");
}

function isComplete(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function withinLimit(text: string, file: string, line: number): string {
  if (text.length <= LIMITS.payloadBytes) return text;
  throw new InputError(
    file,
    { line, column: 1 },
    `one payload is larger than the limit of ${LIMITS.payloadBytes / 2 ** 20} MiB`,
  );
}

async function* readLines(io: Host, path: string, file: string): AsyncGenerator<string> {
  let decoder: ReturnType<typeof decoderFor> | undefined;
  let [partial, count] = ["", 0];
  const decode = (chunk?: Buffer): string => {
    try {
      decoder ??= decoderFor(chunk ?? new Uint8Array());
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const line = count + (chunk?.toString().split("\ufffd")[0] ?? "").split("\n").length;
      throw new InputError(
        file,
        { line, column: 1 },
        "the encoding is not valid UTF-8 or UTF-16; save the file as UTF-8",
      );
    }
  };
  try {
    for await (const chunk of path !== "-"
      ? createReadStream(io.path(path))
      : io.stdin
        ? [Buffer.from(io.stdin)]
        : process.stdin) {
      const lines = decode(chunk).split("\n");
      lines[0] = withinLimit(partial + lines[0], file, count + 1);
      partial = lines.pop() ?? "";
      count += lines.length;
      yield* lines;
    }
  } catch (error) {
    throw error instanceof InputError ? error : new UsageError(`${file}: cannot read: ${reasonOf(error)}`);
  }
  yield partial + decode();
}
