/** What lies around a command's arguments, since an overlay is usually outside the folder of its base. */

import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { InputError } from "../../helpers/errors/errors.js";
import { isFile } from "../../helpers/files/files.js";
import { filesBelow, isFolder, YAML_FILE } from "./find.js";
import type { Host } from "./host.js";

export const KUSTOMIZATION_NAMES = ["kustomization.yaml", "kustomization.yml", "Kustomization"];

export interface Checkout {
  root: string;
  /** If not, the root is only as far as the command looks. */
  isGit: boolean;
  /** The YAML and JSON files, those in dot folders too. */
  files: string[];
  /** The folders that could not be read. */
  unreadable: InputError[];
}

export function checkoutsAround(io: Host, args: readonly string[], isExcluded: (path: string) => boolean): Checkout[] {
  const paths = args.filter((path) => path !== "-" && existsSync(io.path(path)));
  const folders = new Set(paths.map((path) => (isFolder(io, path) ? path : dirname(path))));
  return [...new Map([...folders].map((folder) => rootOf(io, folder)))].map(([root, isGit]) => {
    const unreadable: InputError[] = [];
    const onUnreadable = (error: InputError): void => void unreadable.push(error);
    return {
      root,
      isGit,
      unreadable,
      files: filesBelow(io, root, YAML_FILE, { isExcluded, hidden: true, onUnreadable }),
    };
  });
}

/** A submodule is a part of the checkout around it. */
const isSubmodule = (git: string): boolean =>
  isFile(git) && /^gitdir: \.\..*\.git\/modules\//.test(readFileSync(git, "utf8"));

/** Outside a checkout it is the folder itself, or for one that has a kustomization the one above, as far as the working directory. */
function rootOf(io: Host, folder: string): [root: string, isGit: boolean] {
  const shown = (path: string): string => (isAbsolute(folder) ? path : relative(io.path("."), path) || ".");
  const start = resolve(io.path(folder));
  for (let above = start; above !== dirname(above); above = dirname(above))
    if (existsSync(join(above, ".git")) && !isSubmodule(join(above, ".git"))) return [shown(above), true];
  const isInside = !relative(io.path("."), dirname(start)).startsWith("..");
  return [
    shown(isInside && KUSTOMIZATION_NAMES.some((name) => existsSync(join(start, name))) ? dirname(start) : start),
    false,
  ];
}
