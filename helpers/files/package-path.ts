import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This module is two folders below the root, both as source and in a chunk of `dist/`. */
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The absolute path of a file that ships with the package. */
export function packagePath(path = "."): string {
  return join(ROOT, path);
}

/** The one source of this release's number. */
export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}
