/** Reads kustomizations, and the files that they name, each once. */

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { isRecord, listAt, type Path, textAt, valueAt } from "../../../helpers/data/data.js";
import { InputError, UsageError } from "../../../helpers/errors/errors.js";
import type { SourceDocument } from "../../../helpers/yaml/document.js";
import { type InputFile, readInput } from "../../io/input.js";
import type { Io } from "../../io/io.js";
import { parseEmbedded } from "../embedded.js";
import { filesBelow, identityOf, isFolder } from "../files.js";

export const KUSTOMIZATION = /^(?:kustomization\.ya?ml|Kustomization)$/;
const NAMES = ["kustomization.yaml", "kustomization.yml", "Kustomization"];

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

/** One document of a patch, of either kind. */
export interface Patch extends Spot {
  /** The entry of the kustomization that names it or holds it. */
  entry: Spot;
  target: Spot | undefined;
  /** For a patch that stands in the kustomization: its text, and the documents of that. */
  inline?: { spot: Spot; documents: SourceDocument[] };
}

export class Catalog {
  readonly io: Io;
  readonly #files = new Map<string, InputFile>();
  readonly #patches = new Map<string, Patch[]>();

  constructor(io: Io) {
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

  /** `undefined` if it is not on this machine, as a remote base is not, or cannot be read. */
  read(path: string): InputFile | undefined {
    try {
      return this.known(path) ?? this.adopt(path, readInput(this.io, path));
    } catch (error) {
      if (error instanceof InputError || error instanceof UsageError) return undefined;
      throw error;
    }
  }

  kustomizationAt(path: string): Spot | undefined {
    const name = isFolder(this.io, path)
      ? NAMES.map((one) => join(path, one)).find((one) => existsSync(this.io.path(one)))
      : path;
    const file = name === undefined ? undefined : this.read(name);
    const [source] = file?.documents ?? [];
    return file && source && isRecord(source.value) ? { file, source, base: [] } : undefined;
  }

  /** The path that an entry of a kustomization names. */
  pathOf({ file }: Spot, name: string): string {
    return isAbsolute(name) ? name : join(dirname(file.name), name);
  }

  /** The patches under a key of a kustomization, in their order. */
  patches(kustomization: Spot, key: "patchesStrategicMerge" | "patches" | "patchesJson6902"): Patch[] {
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
      return file?.documents.map((source) => ({ file, source, base: [], entry, target })) ?? [];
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
    return (["patchesStrategicMerge", "patches", "patchesJson6902"] as const).flatMap((key) =>
      this.patches(kustomization, key),
    );
  }

  /** Those of the arguments' git checkout, since an overlay is usually outside the folder of its base. */
  kustomizationsAround(args: readonly string[]): Spot[] {
    const roots = new Set(
      [
        ...new Set(
          args
            .filter((path) => path !== "-" && existsSync(this.io.path(path)))
            .map((path) => (isFolder(this.io, path) ? path : dirname(path))),
        ),
      ].map((folder) => searchRoot(this.io, folder)),
    );
    const paths = [...roots].flatMap((root) => {
      try {
        return filesBelow(this.io, root, KUSTOMIZATION);
      } catch {
        return [];
      }
    });
    const spots = paths.flatMap((path) => this.kustomizationAt(path) ?? []);
    return [...new Map(spots.map((spot) => [spot.file, spot])).values()];
  }
}

/** Outside a checkout it is the folder itself, or for one that has a kustomization the one above, as far as the working directory. */
function searchRoot(io: Io, folder: string): string {
  const shown = (path: string): string => (isAbsolute(folder) ? path : relative(io.path("."), path) || ".");
  for (let above = resolve(io.path(folder)); above !== dirname(above); above = dirname(above))
    if (existsSync(join(above, ".git"))) return shown(above);
  const isInside = !relative(io.path("."), dirname(resolve(io.path(folder)))).startsWith("..");
  return isInside && NAMES.some((name) => existsSync(io.path(join(folder, name))))
    ? shown(dirname(resolve(io.path(folder))))
    : folder;
}
