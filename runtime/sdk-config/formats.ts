/** Which release of the schema a config is read by: the one whose `file_format` it states. */

import type { Format } from "../../generated/formats.js";
import { earlierFormats, KEYS } from "../../generated/formats.js";
import { FILE_FORMAT } from "../../generated/shapes.js";
import { valueAt } from "../../helpers/data/data.js";
import { compareVersions, fileFormatOf, parseVersion } from "../../helpers/versions/version.js";

/** A number is what YAML makes of a version without quotes. */
export function statedFormat(value: unknown): string | undefined {
  const text = typeof value === "number" ? (Number.isInteger(value) ? value.toFixed(1) : String(value)) : value;
  const version = typeof text === "string" && /^\d/.test(text) ? parseVersion(text) : undefined;
  return version && fileFormatOf(version);
}

/** An untagged pin may have changed a format without giving it a new number. */
export const IS_PIN_AMBIGUOUS = earlierFormats.at(-1)?.fileFormat === FILE_FORMAT;

export const PINNED: Format = { fileFormat: FILE_FORMAT, keys: KEYS, shapes: {} };

/** The earlier format that a config states, or the last before that if the pin has skipped it, or else the pinned one. */
export function formatOf(config: unknown): Format {
  const value = valueAt(config, ["file_format"]);
  const stated = value === FILE_FORMAT && !IS_PIN_AMBIGUOUS ? undefined : statedFormat(value);
  if (stated === undefined || (compareVersions(stated, FILE_FORMAT) || (IS_PIN_AMBIGUOUS ? -1 : 1)) > 0) return PINNED;
  return earlierFormats.findLast(({ fileFormat }) => compareVersions(fileFormat, stated) <= 0) ?? PINNED;
}
