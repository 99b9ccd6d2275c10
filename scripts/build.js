// Builds dist/: declarations with tsc, and code with esbuild, since a few chunks load faster than a hundred modules.
// Types are not checked here; `npm run typecheck` does that.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { builtInsOnDemand, generatedApart, kubeConfigAlone, notices } from "./bundling.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const filesIn = (folder) =>
  existsSync(join(root, folder))
    ? readdirSync(join(root, folder), { recursive: true })
        .filter((name) => /\.[jt]s$/.test(name))
        .map((name) => join(folder, name))
        .sort()
    : [];

/** One digest of all that the build reads, and of the files that it left, so that a damaged dist/ is built again. */
function fingerprint() {
  const folders = [...JSON.parse(read("tsconfig.json")).include, "scripts", "dist"];
  const hash = createHash("sha256");
  for (const path of [...folders.flatMap(filesIn), "package.json", "package-lock.json", "tsconfig.json"])
    if (existsSync(join(root, path))) hash.update(`${path}\0${read(path)}\0`);
  return hash.digest("hex");
}

const STAMP = "dist/.fingerprint";

async function buildAll() {
  const { yaml: _bundled, ...installed } = JSON.parse(read("package.json")).dependencies;
  const common = {
    absWorkingDir: root,
    outbase: ".",
    outdir: "dist",
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    sourcemap: true,
    // The maps give a stack trace its places. With the sources inside they would be half of dist/.
    sourcesContent: false,
    format: "esm",
    platform: "node",
    target: "node20",
    logLevel: "error",
  };
  rmSync(join(root, "dist"), { recursive: true, force: true });
  const { metafile } = await build({
    ...common,
    entryPoints: [
      "cli/main.ts",
      "cli/standalone.ts",
      "cli/run.ts",
      "cli/all-commands.ts",
      "generator/index.ts",
      "generator/compiler/worker.ts",
      "runtime/**/index.ts",
      "server/worker.ts",
    ],
    // Every chunk is two folders below the root, which package-path.ts relies on.
    chunkNames: "chunks/[hash]",
    bundle: true,
    splitting: true,
    metafile: true,
    external: Object.keys(installed),
    // Its build for Node is CommonJS, which cannot be bundled into a module, and reads process.env for every token.
    alias: { yaml: "./node_modules/yaml/browser/index.js" },
    plugins: [generatedApart, builtInsOnDemand, kubeConfigAlone],
  });
  writeFileSync(join(root, "dist/THIRD-PARTY-NOTICES.txt"), notices(root, Object.keys(metafile.inputs)));
  // The generator needs nothing from generated/, so it can restore that folder.
  const generated = await build({ ...common, entryPoints: filesIn("generated") }).catch(() => undefined);
  const tsc = ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck"];
  const { status } = spawnSync(process.execPath, tsc, { cwd: root, stdio: ["ignore", 2, 2] });
  if (!generated) console.error("Built only the generator; the rest needs `npm run generate`.");
  else if (status === 0) writeFileSync(join(root, STAMP), fingerprint());
  else process.exitCode = status ?? 1;
}

if (!existsSync(join(root, STAMP)) || read(STAMP) !== fingerprint()) await buildAll();
