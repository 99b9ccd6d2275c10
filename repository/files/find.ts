/** Finds the files that a command's arguments stand for, and reads them. */

import { type Dirent, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import ignore from "ignore";
import { compareText } from "../../helpers/data/data.js";
import { InputError, reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { isFile, readPastLimit } from "../../helpers/files/files.js";
import { AGENTS } from "../../runtime/kubernetes/agents.js";
import type { Host } from "./host.js";
import { type InputFile, readInput } from "./input.js";

export interface FileArgument {
  path: string;
  /** False for a file that was found in a directory. */
  named: boolean;
}

/** The same for every way of naming a file. */
export function identityOf(io: Host, path: string): string {
  return path !== "-" && existsSync(io.path(path)) ? realpathSync(io.path(path)) : resolve(io.path(path));
}

export const isFolder = (io: Host, path: string): boolean =>
  path !== "-" && existsSync(io.path(path)) && statSync(io.path(path)).isDirectory();

export const YAML_FILE = /\.(?:ya?ml|json)$|^Kustomization$/i;

interface Walk {
  isExcluded?(path: string): boolean;
  /** Names that start with a dot count too, but for `.git`. */
  hidden?: boolean;
  /** Without this, a folder that cannot be read is an error. */
  onUnreadable?(error: InputError): void;
}

/** The files below a folder whose names match. Links to folders are not followed. */
export function filesBelow(io: Host, folder: string, pattern: RegExp, walk: Walk = {}): string[] {
  let entries: Dirent[] = [];
  try {
    entries = readdirSync(io.path(folder), { withFileTypes: true });
  } catch (error) {
    const unreadable = new InputError(folder, undefined, `cannot read: ${reasonOf(error)}`);
    if (!walk.onUnreadable) throw new UsageError(unreadable.message);
    walk.onUnreadable(unreadable);
  }
  // Joining is slow, and a name has no separator.
  const prefix = join(folder, "_").slice(0, -1);
  return entries
    .filter((entry) => entry.isDirectory() || pattern.test(entry.name))
    .filter(({ name }) => (walk.hidden ? name !== ".git" : !name.startsWith(".")) && name !== "node_modules")
    .sort((a, b) => compareText(a.name, b.name))
    .flatMap((entry) => {
      const path = prefix + entry.name;
      if (walk.isExcluded?.(entry.isDirectory() ? `${path}${sep}` : path)) return [];
      return entry.isDirectory() ? filesBelow(io, path, pattern, walk) : [path];
    });
}

/** `exclude` reads like a .gitignore that stands in the working directory, and in each directory that is an argument. */
export function excluder(
  io: Host,
  args: readonly string[],
  exclude: readonly string[] = [],
): (path: string) => boolean {
  if (exclude.length === 0) return () => false;
  const patterns = ignore().add(exclude.map((pattern) => pattern.replace(/^\.\//, "")));
  const bases = [".", ...args.filter((path) => isFolder(io, path))];
  return (path) =>
    bases.some((base) => {
      const inside = relative(io.path(base), io.path(path)).replaceAll(sep, "/") + (path.endsWith(sep) ? "/" : "");
      return ignore.isPathValid(inside) && patterns.ignores(inside);
    });
}

/** Files that another tool must turn into YAML first. */
const UNREAD: readonly [what: string, name: RegExp][] = [
  ["Terraform", /\.(?:tf|tofu|hcl)$/],
  ["Jsonnet", /\.(?:jsonnet|libsonnet)$/],
  ["CUE", /\.cue$/],
  ["a template", /\.(?:tf)?(?:tpl|(?:go)?tmpl|template|j2|jinja2?|erb|envsubst|mustache|hbs|ya?ml\.in)$/],
];
const FOUND = new RegExp([YAML_FILE, ...UNREAD.map(([, name]) => name)].map(({ source }) => source).join("|"), "i");

/** The arguments, with each directory replaced by the files below it that may hold something of ours. */
export function expandDirectories(
  io: Host,
  args: readonly string[],
  isExcluded: (path: string) => boolean,
): FileArgument[] {
  return [...new Set(args)].flatMap((argument): FileArgument[] => {
    if (!isFolder(io, argument))
      return argument !== "-" && isExcluded(argument) ? [] : [{ path: argument, named: true }];
    return filesBelow(io, argument, FOUND, { isExcluded }).map((path) => ({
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

function isChartTemplate(io: Host, path: string): boolean {
  for (let folder = dirname(resolve(io.path(path))); folder !== dirname(folder); folder = dirname(folder))
    if (basename(folder) === "templates" && existsSync(join(folder, "../Chart.yaml"))) return true;
  return false;
}

/** In a directory, what is not ours does no harm: it is not parsed, or it is named and passed over. */
export function readArgument(io: Host, { path, named }: FileArgument): InputFile | undefined {
  if (named) return readInput(io, path);
  const passOver = (why: string): undefined => void io.warn(`${why}; passed over`);
  if (!YAML_FILE.test(basename(path))) {
    const [text, [what] = []] = [String(looseText(io, path)), UNREAD.find(([, name]) => name.test(path.toLowerCase()))];
    const isOurs = /\bInstrumentation\b/.test(text) && /\bkind\b|opentelemetry\.io/.test(text);
    return isOurs
      ? passOver(`${path}: it mentions an Instrumentation, but is ${what}, which must be rendered first`)
      : undefined;
  }
  try {
    const file = readInput(io, path, (text) => MENTION.test(text) && !(/\{\{/.test(text) && isChartTemplate(io, path)));
    const isTemplate = file.documents.length === 0 && claims(file.text) && isChartTemplate(io, path);
    return isTemplate ? passOver(`${path}: a template of a Helm chart, which must be rendered first`) : file;
  } catch (error) {
    if (error instanceof UsageError && (!existsSync(io.path(path)) || isFolder(io, path)))
      return passOver(`${path}: a link that leads to no file`);
    if (!(error instanceof InputError) || claims(String(looseText(io, path)))) throw error;
    return passOver(error.message);
  }
}

/** A file as text to search, whatever its encoding, or why it cannot be read. What is no file has no text. */
export function looseText(io: Host, path: string): string | InputError {
  try {
    return isFile(io.path(path))
      ? Buffer.from(readPastLimit(io.path(path), path))
          .toString("latin1")
          .replaceAll("\0", "")
      : "";
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return new InputError(path, undefined, error.message.slice(`${path}: `.length));
  }
}
