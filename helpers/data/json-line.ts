/** The `"key": value` pairs of an object, without those that are `undefined`. */
export function jsonEntries(record: object, format: (value: unknown) => string): string[] {
  const present = Object.entries(record).filter(([, value]) => value !== undefined);
  return present.map(([key, value]) => `${JSON.stringify(key)}: ${format(value)}`);
}

/** A value as JSON on one line. */
export function inlineJson(value: unknown): string {
  // A line break inside a string is escaped, so each one here is the indentation's.
  return JSON.stringify(value, undefined, " ").replace(/,\n */g, ", ").replace(/\n */g, "");
}
