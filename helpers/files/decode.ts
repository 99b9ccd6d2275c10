import { InputError, positionAfter } from "../errors/errors.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** From the byte-order mark or, as YAML allows, from the zero byte beside a first ASCII character. */
function detect([first, second]: Uint8Array): Encoding {
  if (first === 0xff ? second === 0xfe : second === 0) return "utf-16le";
  return (first === 0xfe ? second === 0xff : first === 0) ? "utf-16be" : "utf-8";
}

/** A decoder for a stream that starts with these bytes. It drops the byte-order mark and throws on bad input. */
export function decoderFor(start: Uint8Array): InstanceType<typeof TextDecoder> {
  return new TextDecoder(detect(start), { fatal: true });
}

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** The text of a file in UTF-8 or UTF-16, without a byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const refuse = (before: string, reason: string): never => {
    throw new InputError(file, positionAfter(before), `${reason}; save the file as UTF-8`);
  };
  let text: string;
  try {
    text = (detect(bytes) === "utf-8" ? UTF8 : decoderFor(bytes)).decode(bytes);
  } catch {
    const lenient = new TextDecoder(detect(bytes)).decode(bytes);
    return refuse(lenient.split("\ufffd")[0] ?? "", `the encoding is not valid ${detect(bytes).toUpperCase()}`);
  }
  if (text.includes("\0"))
    refuse(text.slice(0, text.indexOf("\0")), "a zero byte: the encoding is UTF-32, or this is not text");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** A file's text as it is, with its byte-order mark and its line ends. */
export function rawText(bytes: Uint8Array): string {
  return new TextDecoder(detect(bytes), { ignoreBOM: true }).decode(bytes);
}

/** Encodes the result of `rawText` as the file was. */
export function encodeLike(original: Uint8Array, raw: string): Uint8Array {
  const encoding = detect(original);
  if (encoding === "utf-8") return Buffer.from(raw);
  return encoding === "utf-16le" ? Buffer.from(raw, "utf16le") : Buffer.from(raw, "utf16le").swap16();
}
