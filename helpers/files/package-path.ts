import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This module is two folders below the root, both as source and in a chunk of `dist/`. */
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The absolute path of a file that ships with the package. */
export function packagePath(path = "."): string {
  return join(ROOT, path);
}
