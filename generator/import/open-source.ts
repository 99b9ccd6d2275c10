/** Turns a SRC argument into a `Source`. */

import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { isFile, listFiles } from "../../helpers/files/files.js";
import { parseVersion } from "../../helpers/versions/version.js";
import { checkoutVersion } from "./checkout-version.js";
import type { DownloadOptions } from "./download.js";
import { type FileTree, Source } from "./source.js";

/** The folders of upstream's repositories that hold inputs. A file inside one is read as part of its checkout. */
const INPUT_FOLDER = /^(.*?)[\\/](?:schemas?|docs|config[\\/]crd[\\/]bases)$/;

export async function openSource(src: string, repository: string, options: DownloadOptions): Promise<Source> {
  if (existsSync(src)) return openPath(src);
  if (!/^v?\d+\.\d+\.\d+/.test(src) || !parseVersion(src)) {
    throw new UsageError(`${src}: no such file or directory, and not a version such as v1.1.0`);
  }
  const tag = src.startsWith("v") ? src : `v${src}`;
  const { download } = await import("./download.js");
  return new Source(await download(repository, tag, options), { tag, verify: () => ({ isCertain: true }) });
}

export function openPath(path: string): Source {
  if (statSync(path).isDirectory()) return new Source(folderTree(path), checkoutVersion(path));
  const folder = dirname(resolve(path));
  const root = INPUT_FOLDER.exec(folder)?.[1] ?? folder;
  const shown = join(dirname(path), relative(folder, root));
  return new Source(folderTree(shown), checkoutVersion(root), relative(root, resolve(path)).replaceAll(sep, "/"));
}

export function folderTree(root: string): FileTree {
  return {
    has: (path) => isFile(join(root, path)),
    label: (path) => join(root, path),
    list: (folder) => listFiles(root, folder),
    bytes(path) {
      try {
        return readFileSync(join(root, path));
      } catch (error) {
        throw new UsageError(`${join(root, path)}: cannot read: ${reasonOf(error)}`);
      }
    },
  };
}
