import { isRecord } from "./data.js";

/** The `"key": value` pairs of an object, without those that are `undefined`. */
export function jsonEntries(record: object, format: (value: unknown) => string): string[] {
  const present = Object.entries(record).filter(([, value]) => value !== undefined);
  return present.map(([key, value]) => `${JSON.stringify(key)}: ${format(value)}`);
}

/** A value as JSON on one line. */
export function inlineJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineJson).join(", ")}]`;
  return isRecord(value) ? `{${jsonEntries(value, inlineJson).join(", ")}}` : JSON.stringify(value);
}
