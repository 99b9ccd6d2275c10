import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./cli.js";

/** Type-checks files under `strict`. Pass `--outDir` in `flags` to emit them too. */
export function compile(files, flags = ["--noEmit"], cwd = root) {
  const strict = ["--ignoreConfig", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...strict, ...flags, ...files], {
    cwd,
    encoding: "utf8",
  });
  return { status, stdout };
}
