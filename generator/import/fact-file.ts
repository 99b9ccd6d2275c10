import { Cursor } from "../../helpers/data/cursor.js";
import { isRecord } from "../../helpers/data/data.js";
import { inlineJson, jsonEntries } from "../../helpers/data/json-line.js";
import { parseJsonFile } from "../../helpers/files/json-file.js";

/** The version of the files in `schemas/imported/`. Raise it only together with a reader for the older ones. */
export const FORMAT = 1;

/** JSON with one fact on each line: every entry of a top-level list or map. */
export function formatFacts(sections: object): string {
  const section = (value: unknown): string => {
    const block = (open: string, lines: string[], close: string): string =>
      lines.length === 0 ? open + close : `${open}\n    ${lines.join(",\n    ")}\n  ${close}`;
    if (Array.isArray(value)) return block("[", value.map(inlineJson), "]");
    return isRecord(value) ? block("{", jsonEntries(value, inlineJson), "}") : inlineJson(value);
  };
  return `{\n  ${jsonEntries({ format: FORMAT, ...sections }, section).join(",\n  ")}\n}\n`;
}

/** Reads what `formatFacts` wrote. */
export function parseFacts(text: string, file: string): Cursor {
  const facts = new Cursor(parseJsonFile(text, file), { file });
  if (facts.get("format").value !== FORMAT) {
    facts.get("format").fail(`expected format ${FORMAT}; a higher one needs a newer otel-crdgen`);
  }
  return facts;
}
