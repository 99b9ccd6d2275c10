import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The bytes of all that is installed in a project. */
export function installedBytes(project) {
  const modules = join(project, "node_modules");
  const sizes = readdirSync(modules, { recursive: true }).map((path) => lstatSync(join(modules, path)).size);
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  console.info(`installed: ${bytes} bytes`);
  return bytes;
}
