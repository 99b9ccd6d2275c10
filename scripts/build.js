// Builds dist/: declarations with tsc, and code with esbuild, since a few chunks load faster than a hundred modules.
// Types are not checked here; `npm run typecheck` does that.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const GENERATOR = ["cli/main.ts", "cli/commands/generate.ts", "cli/commands/diff.ts", "generator/index.ts"];
const EVERYTHING = [
  "cli/main.ts",
  "cli/commands/*.ts",
  "generator/index.ts",
  "runtime/**/index.ts",
  "server/worker.ts",
];

/** Every chunk is two folders below the root, which text/package-path.ts relies on. */
const bundle = (entryPoints, logLevel) =>
  build({
    absWorkingDir: root,
    entryPoints,
    logLevel,
    outbase: ".",
    outdir: "dist",
    chunkNames: "chunks/[hash]",
    bundle: true,
    splitting: true,
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
  });

rmSync(new URL("../dist", import.meta.url), { recursive: true, force: true });
try {
  await bundle(EVERYTHING, "silent");
} catch ({ errors: [{ text, location }] }) {
  // The generator needs nothing from generated/, so it can restore that folder.
  await bundle(GENERATOR, "error");
  console.error(`Built only the generator; the rest needs \`npm run generate\`. ${location?.file}: ${text}`);
}
const tsc = ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck"];
process.exitCode = spawnSync(process.execPath, tsc, { cwd: root, stdio: ["ignore", 2, 2] }).status ?? 1;
