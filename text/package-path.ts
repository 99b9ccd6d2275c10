import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This module runs from a folder of `dist/`, and in tests from its own folder. */
const ROOT = fileURLToPath(new URL(import.meta.url.endsWith(".ts") ? ".." : "../..", import.meta.url));

/** The absolute path of a file that ships with the package. */
export function packagePath(path = "."): string {
  return join(ROOT, path);
}
