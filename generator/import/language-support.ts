import { Cursor } from "../../text/cursor.js";
import { sortKeys } from "../../text/data.js";
import { parseOneDocument } from "../../text/yaml-read.js";
import type { Source } from "./source.js";

const STATUSES = ["supported", "not_implemented", "ignored", "not_applicable", "unknown"] as const;

export type SupportStatus = (typeof STATUSES)[number];

/** For `Type`, `Type.property` and `Type.enumValue`, the status in each language that has a table. */
export type LanguageSupport = Record<string, Record<string, SupportStatus>>;

export function readLanguageSupport(source: Source): LanguageSupport {
  const support = new Map<string, Record<string, SupportStatus>>();
  for (const path of source.list("schema")) {
    const language = /^schema\/meta_schema_language_(\w+)\.yaml$/.exec(path)?.[1];
    if (language === undefined) continue;
    const note = (key: string, entry: Cursor): void => {
      support.set(key, { ...support.get(key), [language]: entry.get("status").oneOf(...STATUSES) });
    };
    const table = Cursor.of(parseOneDocument(source.read(path), source.label(path)));
    for (const entry of table
      .only("latestSupportedFileFormat", "typeSupportStatuses")
      .get("typeSupportStatuses")
      .items()) {
      const type = entry.only("type", "status", "notes", "propertyOverrides", "enumOverrides").get("type").string();
      note(type, entry);
      for (const item of entry.get("propertyOverrides").items()) note(`${type}.${item.get("property").string()}`, item);
      for (const item of entry.get("enumOverrides").items()) note(`${type}.${item.get("enumValue").string()}`, item);
    }
  }
  return sortKeys(Object.fromEntries(support));
}
