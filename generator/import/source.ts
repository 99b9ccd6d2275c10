import { createHash } from "node:crypto";
import { append, compareText } from "../../helpers/data/data.js";
import { decodeText } from "../../helpers/files/decode.js";

/** Where the files of a source are. Paths are relative and use `/`. */
export interface FileTree {
  /** The paths of all files below a folder; none if it is missing. */
  list(folder: string): string[];
  has(path: string): boolean;
  bytes(path: string): Uint8Array;
  /** How messages name a file; the source itself for `""`. */
  label(path: string): string;
}

/** What a source says of its own version. */
export interface Provenance {
  /** The release that it is, or that it is based on. */
  tag?: string;
  /** Whether these files and folders are as they were released. Without it, only digests can tell. */
  verify?(paths: readonly string[]): { isCertain: true } | { isCertain: false; why: string; commit?: string };
}

const sha256 = (data: Uint8Array | string): string => createHash("sha256").update(data).digest("hex");

/** The files of one upstream release: a checkout, one file with its neighbours, or a downloaded archive. */
export class Source {
  readonly provenance: Provenance;
  /** The path of the file that was named, if the source is one file. */
  readonly entry: string | undefined;
  readonly #tree: FileTree;
  readonly #digests = new Map<string, string>();

  constructor(tree: FileTree, provenance: Provenance, entry?: string) {
    this.#tree = tree;
    this.provenance = provenance;
    this.entry = entry;
  }

  list(folder: string): string[] {
    return this.#tree.list(folder).sort(compareText);
  }

  has(path: string): boolean {
    return this.#tree.has(path);
  }

  label(path: string): string {
    return this.#tree.label(path);
  }

  read(path: string): string {
    const bytes = this.#tree.bytes(path);
    this.#digests.set(path, sha256(bytes));
    return decodeText(bytes, this.label(path));
  }

  /**
   * The SHA-256 of every file that was read. Several files below one top folder share an entry, `folder/`: the
   * digest of what `sha256sum` prints for them in path order. A checkout and a download give the same result.
   */
  checksums(): Record<string, string> {
    const folders = new Map<string, [string, string][]>();
    for (const file of [...this.#digests].sort(([a], [b]) => compareText(a, b))) {
      append(folders, file[0].replace(/\/.*/, "/"), file);
    }
    const entries = [...folders].flatMap(([top, files]) => {
      return files.length === 1 ? files : [[top, sha256(files.map(([path, hash]) => `${hash}  ${path}\n`).join(""))]];
    });
    return Object.fromEntries(entries);
  }
}
