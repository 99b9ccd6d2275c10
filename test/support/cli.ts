import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { bin } from "./paths.js";

export { bin, root } from "./paths.js";

/** Runs the built command line. `options` are those of `spawnSync`: `input`, `cwd`, `env`. */
export function cli(args, { program = bin, ...options } = {}) {
  const run = spawnSync(process.execPath, [program, ...args], { encoding: "utf8", maxBuffer: 2 ** 30, ...options });
  return { status: run.status, stdout: run.stdout, stderr: run.stderr };
}

/** A folder holding `files` (path to content) that is removed when the running test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
