import { Cursor } from "../../helpers/data/cursor.js";
import { compact, sortKeys } from "../../helpers/data/data.js";
import { parseOneDocument } from "../../helpers/yaml/read.js";
import { keyedShapes } from "../model/descriptions.js";
import { type LanguageSupport, SUPPORT_STATUSES, type SupportStatus } from "../model/facts.js";
import { stableName } from "../model/names.js";
import type { Types } from "../model/shape.js";
import { listedIn } from "../model/walk.js";
import type { Source } from "./source.js";

export function readLanguageSupport(source: Source): LanguageSupport {
  const support = new Map<string, Record<string, SupportStatus>>();
  for (const path of source.list("schema")) {
    const language = /^schema\/meta_schema_language_(\w+)\.yaml$/.exec(path)?.[1];
    if (language === undefined) continue;
    const note = (key: string, entry: Cursor): void => {
      support.set(key, { ...support.get(key), [language]: entry.get("status").oneOf(...SUPPORT_STATUSES) });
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

/** The rows of another release's table that are about something in `types`, under the names that it has there. */
export function carrySupport(types: Types, support: LanguageSupport = {}): LanguageSupport {
  const rows = new Map(Object.entries(support).map(([subject, row]) => [stableName(subject), row]));
  const subjects = keyedShapes(types).flatMap(([subject, shape]) => [
    subject,
    ...(listedIn(shape) ?? []).map((value) => `${subject}.${value}`),
  ]);
  return sortKeys(
    compact(Object.fromEntries(subjects.map((key) => [key, rows.get(stableName(key))])) as LanguageSupport),
  );
}
