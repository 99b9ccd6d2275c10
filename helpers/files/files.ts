/** Reading and listing files, and the one place that writes them. */
import {
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, sep } from "node:path";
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
function readPastLimit(source: string | number, name: string): Uint8Array {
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

/**
 * Replaces files, all or none: each is written beside its target first and only then renamed into place.
 * Symbolic links are followed and permissions kept.
 */
export function writeFiles(files: ReadonlyMap<string, string | Uint8Array>): void {
  const staged = new Map<string, string>();
  const created: string[] = [];
  let current = "";
  try {
    for (const [path, content] of files) {
      current = path;
      const target = existsSync(path) ? realpathSync(path) : path;
      const before = statSync(target, { throwIfNoEntry: false });
      if (before?.isDirectory()) throw new Error("it is a directory");
      const folder = mkdirSync(dirname(target), { recursive: true });
      const temporary = join(dirname(target), `.${basename(target)}.${crypto.randomUUID()}.tmp`);
      created.push(folder ?? temporary);
      writeFileSync(temporary, content, { flag: "wx", mode: before?.mode });
      if (before) chmodSync(temporary, before.mode);
      staged.set(target, temporary);
    }
  } catch (error) {
    for (const path of created) rmSync(path, { recursive: true, force: true });
    throw new UsageError(`${current}: cannot write: ${reasonOf(error)}`);
  }
  for (const [target, temporary] of staged) renameSync(temporary, target);
}
