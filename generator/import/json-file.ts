import { InputError, reasonOf } from "../../text/errors.js";
import { parseOneDocument } from "../../text/yaml-read.js";

/** Parses JSON quickly. On a syntax error the slower YAML parser finds the line, if it can. */
export function parseJsonFile(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = reasonOf(error);
    const offset = / at position (\d+)/.exec(reason);
    if (!offset) parseOneDocument(text, file);
    const lines = text.slice(0, Number(offset?.[1] ?? 0)).split("\n");
    const place = offset ? { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 } : undefined;
    throw new InputError(file, place, `not valid JSON: ${reason.slice(0, offset?.index)}`);
  }
}
