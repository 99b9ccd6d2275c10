/** The one place that writes files. */

import {
  chmodSync,
  chownSync,
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { reasonOf, UsageError } from "../errors/errors.js";

interface Staged {
  path: string;
  target: string;
  temporary: string;
  /** Another name for the old file, if there was one. */
  backup: string | undefined;
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Gives a file the owner and the mode of the one that it replaces. Returns whether the owner could be kept. */
function inherit(path: string, { uid, gid, mode }: Stats): boolean {
  const hasOwner = succeeds(() => chownSync(path, uid, gid));
  if (!hasOwner) succeeds(() => chownSync(path, -1, gid));
  chmodSync(path, mode);
  return hasOwner;
}

/**
 * Replaces files, all or none: each is written beside its target first and only then renamed into place. Symbolic links
 * are followed, and permissions and owners are kept. Returns what a user should be told of, by path.
 */
export function writeFiles(files: ReadonlyMap<string, string | Uint8Array>): [path: string, loss: string][] {
  const [staged, placed, losses] = [new Map<string, Staged>(), [] as Staged[], [] as [string, string][]];
  const [folders, spare] = [[] as string[], new Set<string>()];
  let current = "";
  try {
    for (const [path, content] of files) {
      current = path;
      const target = existsSync(path) ? realpathSync(path) : path;
      const before = statSync(target, { throwIfNoEntry: false });
      if (before?.isDirectory()) throw new Error("it is a directory");
      const folder = mkdirSync(dirname(target), { recursive: true });
      if (folder) folders.push(folder);
      const stem = join(dirname(target), `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}`);
      const [temporary, backup] = [`${stem}.tmp`, `${stem}.old`];
      spare.add(temporary).add(backup);
      writeFileSync(temporary, content, { flag: "wx", mode: before?.mode });
      staged.set(target, { path, target, temporary, backup: before && backup });
      if (!before) continue;
      if (!inherit(temporary, before)) losses.push([path, "its owner could not be kept"]);
      if ((before.mode & 0o200) === 0) losses.push([path, "it is read-only, and was replaced all the same"]);
      if (before.nlink > 1) losses.push([path, "it was a hard link, and its other names keep the old content"]);
      if (!succeeds(() => linkSync(target, backup))) copyFileSync(target, backup);
    }
    for (const one of staged.values()) {
      current = one.path;
      renameSync(one.temporary, one.target);
      placed.push(one);
    }
    return losses;
  } catch (error) {
    const stuck = placed.filter(
      ({ target, backup }) => !succeeds(() => (backup ? renameSync(backup, target) : rmSync(target))),
    );
    for (const { backup } of stuck) spare.delete(backup ?? "");
    for (const folder of folders) spare.add(folder);
    const notes = stuck.map(({ path, backup }) => `; ${path} could not be put back${backup ? ` from ${backup}` : ""}`);
    throw new UsageError(`${current}: cannot write: ${reasonOf(error)}${notes.join("")}`);
  } finally {
    for (const path of spare) succeeds(() => rmSync(path, { recursive: true, force: true }));
  }
}
