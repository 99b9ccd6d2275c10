import { isRecord } from "../../text/data.js";
import { InputError } from "../../text/errors.js";
import { parseJsonFile } from "./json-file.js";

/** The version of the files in `schemas/imported/`. Raise it only together with a reader for the older ones. */
const FORMAT = 1;

/** JSON with one fact on each line: every entry of a top-level list or map. */
export function formatFacts(sections: object): string {
  const section = (value: unknown): string => {
    const block = (open: string, lines: string[], close: string): string =>
      lines.length === 0 ? open + close : `${open}\n    ${lines.join(",\n    ")}\n  ${close}`;
    if (Array.isArray(value)) return block("[", value.map(line), "]");
    return isRecord(value) ? block("{", entries(value, line), "}") : line(value);
  };
  return `{\n  ${entries({ format: FORMAT, ...sections }, section).join(",\n  ")}\n}\n`;
}

function entries(record: object, format: (value: unknown) => string): string[] {
  const present = Object.entries(record).filter(([, value]) => value !== undefined);
  return present.map(([key, value]) => `${JSON.stringify(key)}: ${format(value)}`);
}

function line(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(line).join(", ")}]`;
  return isRecord(value) ? `{${entries(value, line).join(", ")}}` : JSON.stringify(value);
}

/** Reads what `formatFacts` wrote, and checks that the named sections are there. */
export function parseFacts<T>(text: string, file: string, sections: readonly (keyof T & string)[]): T {
  const facts = parseJsonFile(text, file);
  if (!isRecord(facts) || facts.format !== FORMAT) {
    throw new InputError(file, "/format", `expected format ${FORMAT}; a higher one needs a newer otel-crdgen`);
  }
  const missing = sections.find((section) => facts[section] === undefined || facts[section] === null);
  if (missing) throw new InputError(file, `/${missing}`, "this section is missing; import the source again");
  const { format: _format, ...rest } = facts;
  return rest as T;
}
