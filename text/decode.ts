import { InputError } from "./errors.js";

/** The text of a file in UTF-8 or, with a byte-order mark, UTF-16. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(file, undefined, `not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
}
