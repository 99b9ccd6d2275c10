/** What one input may ask of the reader. Each is far above real use; docs/reference/limits.md lists them. */
export const LIMITS = {
  fileBytes: 32 * 2 ** 20,
  /** The characters of a file's documents that need the full YAML reader, which takes some 70 bytes for each. */
  fullyRead: 8 * 2 ** 20,
  /** One OTLP payload. A file of JSON Lines may hold any number of them. */
  payloadBytes: 256 * 2 ** 20,
  /** Levels of maps and lists. */
  nesting: 200,
  /** Values that aliases may add to one document. */
  aliasedValues: 1_000_000,
} as const;

export const TOO_DEEP = `nested deeper than the limit of ${LIMITS.nesting} levels`;
