// Compiles the source to dist/. Types are not checked here (`npm run typecheck` does that), so that the
// generator builds and runs while generated/ is missing or out of date.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

rmSync(path("dist"), { recursive: true, force: true });
const tsc = [path("node_modules/typescript/bin/tsc"), "--project", path("tsconfig.json"), "--noCheck"];
const { status } = spawnSync(process.execPath, tsc, { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync(path("dist/cli/main.js"), 0o755);
