/** Finds the files that a command's arguments stand for, and reads them. */

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import ignore from "ignore";
import { compareText } from "../../helpers/data/data.js";
import { InputError, reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { readBytes } from "../../helpers/files/files.js";
import { AGENTS } from "../../runtime/kubernetes/agents.js";
import { type InputFile, readInput } from "../io/input.js";
import type { Io } from "../io/io.js";

export interface FileArgument {
  path: string;
  /** False for a file that was found in a directory. */
  named: boolean;
}

/** The same for every way of naming a file. */
export function identityOf(io: Io, path: string): string {
  return path !== "-" && existsSync(io.path(path)) ? realpathSync(io.path(path)) : resolve(io.path(path));
}

export const isFolder = (io: Io, path: string): boolean =>
  path !== "-" && existsSync(io.path(path)) && statSync(io.path(path)).isDirectory();

/** The files below a folder whose names match. Links to folders are not followed. */
export function filesBelow(
  io: Io,
  folder: string,
  pattern: RegExp,
  isExcluded: (path: string) => boolean = () => false,
): string[] {
  try {
    return readdirSync(io.path(folder), { withFileTypes: true })
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((a, b) => compareText(a.name, b.name))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return isExcluded(`${path}${sep}`) ? [] : filesBelow(io, path, pattern, isExcluded);
        return pattern.test(entry.name) && !isExcluded(path) ? [path] : [];
      });
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`${folder}: cannot read: ${reasonOf(error)}`);
  }
}

/** `exclude` reads like a .gitignore that stands in the working directory, and in each directory that is an argument. */
export function excluder(io: Io, args: readonly string[], exclude: readonly string[] = []): (path: string) => boolean {
  if (exclude.length === 0) return () => false;
  const patterns = ignore().add(exclude.map((pattern) => pattern.replace(/^\.\//, "")));
  const bases = [".", ...args.filter((path) => isFolder(io, path))];
  return (path) =>
    bases.some((base) => {
      const inside = relative(io.path(base), io.path(path)).replaceAll(sep, "/") + (path.endsWith(sep) ? "/" : "");
      return ignore.isPathValid(inside) && patterns.ignores(inside);
    });
}

/** The arguments, with each directory replaced by the YAML and JSON files below it. */
export function expandDirectories(
  io: Io,
  args: readonly string[],
  isExcluded: (path: string) => boolean,
): FileArgument[] {
  return [...new Set(args)].flatMap((argument): FileArgument[] => {
    if (!isFolder(io, argument))
      return argument !== "-" && isExcluded(argument) ? [] : [{ path: argument, named: true }];
    return filesBelow(io, argument, /\.(?:ya?ml|json)$|^Kustomization$/i, isExcluded).map((path) => ({
      path,
      named: false,
    }));
  });
}

/** A ConfigMap, or a workload that its Namespace opts in, may name nothing but the variable that loads an agent. */
const LOADERS = Object.values(AGENTS).flatMap(({ loaders = {} }) => Object.keys(loaders));
const MENTION = new RegExp(["instrumentation", "file_format", "/inject-", ...LOADERS].join("|"), "i");
const CLAIM = /(?:^|[{,\s])"?kind"?:\s*["']?Instrumentation\b(?!\w)|^"?file_format"?:[\s\S]*_provider/m;
/** A CRD and an operator's bundle name the kind too, but further in. */
const DEFINITION = /\bkind"?:\s*["']?(?:CustomResourceDefinition|ClusterServiceVersion)\b/;

/** Whether a text is meant for us, even if it cannot be parsed. */
const claims = (text: string): boolean => CLAIM.test(DEFINITION.test(text) ? text.replace(/^[ \t].*/gm, "") : text);

function isChartTemplate(io: Io, path: string): boolean {
  for (let folder = dirname(resolve(io.path(path))); folder !== dirname(folder); folder = dirname(folder))
    if (basename(folder) === "templates" && existsSync(join(folder, "../Chart.yaml"))) return true;
  return false;
}

/** In a directory, what is not ours does no harm: it is not parsed, or it is named and passed over. */
export function readArgument(io: Io, { path, named }: FileArgument): InputFile | undefined {
  if (named) return readInput(io, path);
  const passOver = (why: string): undefined => void io.warn(`${why}; passed over`);
  try {
    const file = readInput(io, path, (text) => MENTION.test(text) && !(/\{\{/.test(text) && isChartTemplate(io, path)));
    const isTemplate = file.documents.length === 0 && claims(file.text) && isChartTemplate(io, path);
    return isTemplate ? passOver(`${path}: a template of a Helm chart, which must be rendered first`) : file;
  } catch (error) {
    if (error instanceof UsageError && (!existsSync(io.path(path)) || isFolder(io, path)))
      return passOver(`${path}: a link that leads to no file`);
    if (!(error instanceof InputError) || claimsToBeOurs(io, path)) throw error;
    return passOver(error.message);
  }
}

function claimsToBeOurs(io: Io, path: string): boolean {
  try {
    return claims(
      Buffer.from(readBytes(io.path(path), path))
        .toString("latin1")
        .replaceAll("\0", ""),
    );
  } catch {
    return true;
  }
}
