/** Finds the files that a command's arguments stand for, and reads them. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import ignore from "ignore";
import { compareText } from "../../helpers/data/data.js";
import { InputError, reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { readBytes } from "../../helpers/files/files.js";
import { type InputFile, readInput } from "../io/input.js";
import { warn } from "../io/output.js";

export interface FileArgument {
  path: string;
  /** False for a file that was found in a directory. */
  named: boolean;
}

/** The same for every way of naming a file. */
export function identityOf(path: string): string {
  return path !== "-" && existsSync(path) ? realpathSync(path) : resolve(path);
}

export const isFolder = (path: string): boolean => path !== "-" && existsSync(path) && statSync(path).isDirectory();

/** The files below a folder whose names match. Links to folders are not followed. */
export function filesBelow(
  folder: string,
  pattern: RegExp,
  isExcluded: (path: string) => boolean = () => false,
): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((a, b) => compareText(a.name, b.name))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return isExcluded(`${path}${sep}`) ? [] : filesBelow(path, pattern, isExcluded);
        return pattern.test(entry.name) && !isExcluded(path) ? [path] : [];
      });
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`${folder}: cannot read: ${reasonOf(error)}`);
  }
}

/** `exclude` reads like a .gitignore that stands in the working directory, and in each directory that is an argument. */
export function excluder(args: readonly string[], exclude: readonly string[] = []): (path: string) => boolean {
  if (exclude.length === 0) return () => false;
  const patterns = ignore().add(exclude.map((pattern) => pattern.replace(/^\.\//, "")));
  const bases = [".", ...args.filter(isFolder)];
  return (path) =>
    bases.some((base) => {
      const inside = relative(base, path).replaceAll(sep, "/") + (path.endsWith(sep) ? "/" : "");
      return ignore.isPathValid(inside) && patterns.ignores(inside);
    });
}

/** The arguments, with each directory replaced by the YAML and JSON files below it. */
export function expandDirectories(args: readonly string[], isExcluded: (path: string) => boolean): FileArgument[] {
  return [...new Set(args)].flatMap((argument): FileArgument[] => {
    if (!isFolder(argument)) return argument !== "-" && isExcluded(argument) ? [] : [{ path: argument, named: true }];
    return filesBelow(argument, /\.(?:ya?ml|json)$|^Kustomization$/i, isExcluded).map((path) => ({
      path,
      named: false,
    }));
  });
}

const MENTION = /instrumentation|file_format/i;
const CLAIM = /(?:^|[{,\s])"?kind"?:\s*["']?Instrumentation\b(?!\w)|^"?file_format"?:[\s\S]*_provider/m;
/** A CRD and an operator's bundle name the kind too, but further in. */
const DEFINITION = /\bkind"?:\s*["']?(?:CustomResourceDefinition|ClusterServiceVersion)\b/;

/** Whether a text is meant for us, even if it cannot be parsed. */
const claims = (text: string): boolean => CLAIM.test(DEFINITION.test(text) ? text.replace(/^[ \t].*/gm, "") : text);

function isChartTemplate(path: string): boolean {
  for (let folder = dirname(resolve(path)); folder !== dirname(folder); folder = dirname(folder))
    if (basename(folder) === "templates" && existsSync(join(folder, "../Chart.yaml"))) return true;
  return false;
}

/** In a directory, what is not ours does no harm: it is not parsed, or it is named and passed over. */
export function readArgument({ path, named }: FileArgument): InputFile | undefined {
  if (named) return readInput(path);
  const passOver = (why: string): undefined => void warn(`${why}; passed over`);
  try {
    const file = readInput(path, (text) => MENTION.test(text) && !(/\{\{/.test(text) && isChartTemplate(path)));
    const isTemplate = file.documents.length === 0 && claims(file.text) && isChartTemplate(path);
    return isTemplate ? passOver(`${path}: a template of a Helm chart, which must be rendered first`) : file;
  } catch (error) {
    if (error instanceof UsageError && (!existsSync(path) || isFolder(path)))
      return passOver(`${path}: a link that leads to no file`);
    if (!(error instanceof InputError) || claimsToBeOurs(path)) throw error;
    return passOver(error.message);
  }
}

function claimsToBeOurs(path: string): boolean {
  try {
    return claims(Buffer.from(readBytes(path, path)).toString("latin1").replaceAll("\0", ""));
  } catch {
    return true;
  }
}
