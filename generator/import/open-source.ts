/** Turns a SRC argument into a `Source`. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { reasonOf, UsageError } from "../../text/errors.js";
import { isFile, listFiles } from "../../text/files.js";
import { parseVersion } from "../../text/version.js";
import type { DownloadOptions } from "./download.js";
import { type FileTree, Source } from "./source.js";

/** The folders of upstream's repositories that hold inputs. A file inside one is read as part of its checkout. */
const INPUT_FOLDER = /^(.*?)[\\/](?:schemas?|config[\\/]crd[\\/]bases)$/;

export async function openSource(src: string, repository: string, options: DownloadOptions): Promise<Source> {
  if (existsSync(src)) return openPath(src);
  if (!/^v?\d+\.\d+\.\d+/.test(src) || !parseVersion(src)) {
    throw new UsageError(`${src}: no such file or directory, and not a version such as v1.1.0`);
  }
  const tag = src.startsWith("v") ? src : `v${src}`;
  const { download } = await import("./download.js");
  return new Source(await download(repository, tag, options), tag);
}

export function openPath(path: string): Source {
  if (statSync(path).isDirectory()) return new Source(folderTree(path), tagOf(path));
  const folder = dirname(resolve(path));
  const root = INPUT_FOLDER.exec(folder)?.[1] ?? folder;
  const shown = join(dirname(path), relative(folder, root));
  return new Source(folderTree(shown), tagOf(root), relative(root, resolve(path)).replaceAll(sep, "/"));
}

/** The version that ends a folder's name, or else the tag of the git checkout that it is. */
function tagOf(folder: string): string | undefined {
  let name = basename(resolve(folder));
  const pattern = /(?:^|[-_v])(\d+\.\d+\.\d+(?:-[\w.]+)?)$/;
  if (!pattern.test(name) && existsSync(join(folder, ".git"))) {
    const git = spawnSync("git", ["describe", "--tags", "--exact-match", "--match", "v*"], {
      cwd: folder,
      encoding: "utf8",
    });
    name = git.stdout?.trim() ?? "";
  }
  const version = pattern.exec(name)?.[1];
  return version && `v${version}`;
}

function folderTree(root: string): FileTree {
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
