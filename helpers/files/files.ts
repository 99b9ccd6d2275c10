/** Reading and listing files. */
import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { InputError, reasonOf, UsageError } from "../errors/errors.js";
import { LIMITS } from "../limits/limits.js";
import { decodeText } from "./decode.js";

const buffer = Buffer.allocUnsafe(2 ** 16);

/** The bytes of a file or of an open descriptor, or the given ones, if they are within the size limit. */
export function readBytes(source: string | number | Uint8Array, name: string): Uint8Array {
  const bytes = typeof source === "object" ? source : readPastLimit(source, name);
  if (bytes.length <= LIMITS.fileBytes) return bytes;
  throw new InputError(name, undefined, `larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
}

/** Stops reading once the limit is passed. */
export function readPastLimit(source: string | number, name: string): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let descriptor: number | undefined;
  try {
    descriptor = typeof source === "number" ? source : openSync(source, "r");
    for (let count = readSome(descriptor); count > 0 && size <= LIMITS.fileBytes; count = readSome(descriptor)) {
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
    }
  } catch (error) {
    throw new UsageError(`${name}: cannot read: ${reasonOf(error)}`);
  } finally {
    if (descriptor !== undefined && descriptor !== source) closeSync(descriptor);
  }
  return chunks.length === 1 ? (chunks[0] as Uint8Array) : Buffer.concat(chunks);
}

/** A pipe that another process made non-blocking reports EAGAIN until its writer catches up. */
function readSome(descriptor: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function readTextFile(path: string): string {
  return decodeText(readBytes(path, path), path);
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The files anywhere in a folder of `root`, as paths from `root` with `/`. None if there is no such folder. */
export function listFiles(root: string, folder: string): string[] {
  const start = join(root, folder);
  if (!existsSync(start) || isFile(start)) return [];
  return readdirSync(start, { recursive: true, encoding: "utf8" })
    .map((name) => `${folder}/${name.replaceAll(sep, "/")}`)
    .filter((path) => isFile(join(root, path)));
}
