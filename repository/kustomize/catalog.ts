/** Reads kustomizations, and the files that they name, each once. */

import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { isRecord, listAt, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import { type Fault, InputError, orFault } from "../../helpers/errors/errors.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import type { FindingCode } from "../../runtime/findings/finding.js";
import { finding } from "../../runtime/findings/finding.js";
import { parseEmbedded } from "../documents/embedded.js";
import { KUSTOMIZATION_NAMES } from "../files/checkout.js";
import { identityOf, isFolder } from "../files/find.js";
import type { Host, LocatedFinding } from "../files/host.js";
import { type InputFile, readInput } from "../files/input.js";

export const isKustomization = (path: string): boolean => KUSTOMIZATION_NAMES.includes(basename(path));

/** In the order in which kustomize applies them. */
export const PATCH_KEYS = ["patchesStrategicMerge", "patches", "patchesJson6902"] as const;

/** A value in a file. */
export interface Spot {
  file: InputFile;
  source: SourceDocument;
  base: Path;
}

export const contentOf = ({ source, base }: Spot): unknown => valueAt(source.value, base);
export const below = (spot: Spot, ...path: Path): Spot => ({ ...spot, base: [...spot.base, ...path] });
export const entriesOf = (spot: Spot, key: string): Spot[] =>
  listAt(contentOf(spot), [key]).map((_entry, index) => below(spot, key, index));

export const idOf = ({ source, base }: Spot): string => JSON.stringify([source.file, source.locate(base), base]);
export const documentsOf = (file: InputFile | undefined): Spot[] =>
  file?.documents.map((source) => ({ file, source, base: [] })) ?? [];

/** The members of a map or the items of a list. */
export function childrenOf(spot: Spot): Spot[] {
  const value = contentOf(spot);
  const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(isRecord(value) ? value : {});
  return keys.map((key) => below(spot, key));
}

/** The documents of a text that is YAML itself. `undefined` if it is not. */
export function documentsInside(spot: Spot): Spot[] | undefined {
  try {
    const documents = parseEmbedded(String(contentOf(spot)), spot.source, spot.base, spot.file.text);
    return documentsOf({ ...spot.file, documents }).map((one) => ({ ...one, file: spot.file }));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function findingAt(spot: Spot, code: FindingCode, message: string): LocatedFinding {
  return { file: spot.file.name, ...spot.source.locate(spot.base), ...finding(code, [], message) };
}

/** One document of a patch, of either kind. */
export interface Patch extends Spot {
  /** The entry of the kustomization that names it or holds it. */
  entry: Spot;
  target: Spot | undefined;
  /** For a patch that stands in the kustomization: its text, and the documents of that. */
  inline?: { spot: Spot; documents: SourceDocument[] };
}

export class Catalog {
  readonly io: Host;
  readonly #files = new Map<string, InputFile>();
  readonly #patches = new Map<string, Patch[]>();

  constructor(io: Host) {
    this.io = io;
  }

  /** A file that a command has read already. Returns the first of those that are one file under several names. */
  adopt(path: string, file: InputFile): InputFile {
    const known = this.#files.get(identityOf(this.io, path));
    if (!known && file.documents.length > 0) this.#files.set(identityOf(this.io, path), file);
    return known ?? file;
  }

  known(path: string): InputFile | undefined {
    return this.#files.size > 0 && path !== "-" ? this.#files.get(identityOf(this.io, path)) : undefined;
  }

  /** The file, or why it cannot be read. */
  open(path: string): InputFile | Fault {
    return orFault(() => this.known(path) ?? this.adopt(path, readInput(this.io, path)));
  }

  /** `undefined` if it is not on this machine, as a remote base is not, or cannot be read. */
  read(path: string): InputFile | undefined {
    const file = this.open(path);
    return file instanceof Error ? undefined : file;
  }

  /** The path of a folder's kustomization, if it has one. */
  kustomizationIn(folder: string): string | undefined {
    return KUSTOMIZATION_NAMES.map((name) => join(folder, name)).find((path) => existsSync(this.io.path(path)));
  }

  kustomizationAt(path: string): Spot | undefined {
    const name = isFolder(this.io, path) ? this.kustomizationIn(path) : path;
    return documentsOf(name === undefined ? undefined : this.read(name)).find((spot) => isRecord(contentOf(spot)));
  }

  /** The path that an entry of a kustomization names. */
  pathOf({ file }: Spot, name: string): string {
    return isAbsolute(name) ? name : join(dirname(file.name), name);
  }

  /** The patches under a key of a kustomization, in their order. */
  patches(kustomization: Spot, key: (typeof PATCH_KEYS)[number]): Patch[] {
    const id = JSON.stringify([kustomization.file.name, kustomization.source.locate(kustomization.base), key]);
    const known = this.#patches.get(id) ?? entriesOf(kustomization, key).flatMap((entry) => this.#readPatch(entry));
    this.#patches.set(id, known);
    return known;
  }

  #readPatch(entry: Spot): Patch[] {
    const value = contentOf(entry);
    const target = valueAt(value, ["target"]) ? below(entry, "target") : undefined;
    const isBareText = typeof value === "string" && /\n|^\s*\{/.test(value);
    const text = isBareText ? value : textAt(value, ["patch"]);
    if (text === undefined) {
      const file = this.read(this.pathOf(entry, typeof value === "string" ? value : (textAt(value, ["path"]) ?? "")));
      return documentsOf(file).map((document) => ({ ...document, entry, target }));
    }
    const spot = isBareText ? entry : below(entry, "patch");
    try {
      const documents = parseEmbedded(text, spot.source, spot.base, spot.file.text);
      return documents.map((source) => ({
        file: entry.file,
        source,
        base: [],
        entry,
        target,
        inline: { spot, documents },
      }));
    } catch (error) {
      if (error instanceof InputError && !/instrumentation/i.test(JSON.stringify(value))) return [];
      throw error;
    }
  }

  allPatches(kustomization: Spot): Patch[] {
    return PATCH_KEYS.flatMap((key) => this.patches(kustomization, key));
  }
}
