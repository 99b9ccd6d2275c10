/** Reads the files that a command is given. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../text/data.js";
import { decodeText } from "../text/decode.js";
import { reasonOf, UsageError } from "../text/errors.js";
import { readBytes } from "../text/files.js";
import { parseDocuments, type SourceDocument } from "../text/yaml-read.js";

export interface InputFile {
  /** How messages name it. */
  name: string;
  bytes: Uint8Array;
  text: string;
  documents: SourceDocument[];
}

export function displayName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** A YAML or JSON file, or standard input for `-`. */
export function readInput(file: string, isWanted: (text: string) => boolean = () => true): InputFile {
  const name = displayName(file);
  const bytes = readBytes(file === "-" ? 0 : file, name);
  const text = decodeText(bytes, name);
  return { name, bytes, text, documents: isWanted(text) ? parseDocuments(text, name) : [] };
}

export function isJson({ text, documents }: InputFile): boolean {
  return documents.length === 1 && /^\s*\{\s*"/.test(text);
}

export interface FileArgument {
  path: string;
  /** False for a file that was found in a directory. */
  named: boolean;
}

/** The arguments, with each directory replaced by the YAML and JSON files below it. */
export function expandDirectories(args: readonly string[]): FileArgument[] {
  const below = (folder: string): string[] =>
    readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((a, b) => compareText(a.name, b.name))
      .flatMap((entry) => {
        if (entry.isDirectory()) return below(join(folder, entry.name));
        return /\.(?:ya?ml|json)$/i.test(entry.name) ? [join(folder, entry.name)] : [];
      });
  return [...new Set(args)].flatMap((path): FileArgument[] => {
    try {
      const isFolder = path !== "-" && statSync(path, { throwIfNoEntry: false })?.isDirectory();
      return isFolder ? below(path).map((file) => ({ path: file, named: false })) : [{ path, named: true }];
    } catch (error) {
      throw new UsageError(`${path}: cannot read: ${reasonOf(error)}`);
    }
  });
}

/** In a directory, a file that mentions nothing of ours is not parsed, so a chart's other templates do no harm. */
export function readArgument({ path, named }: FileArgument): InputFile {
  return readInput(path, (text) => named || /instrumentation|file_format/i.test(text));
}
