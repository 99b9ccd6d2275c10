import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

/** Time-outs only end a hung test: no test measures speed. */
function suite(name: string, folders: string[], minutes: number, options: object) {
  const include = folders.map((folder) => `test/${folder}/**/*.test.ts`);
  return { test: { name, include, testTimeout: minutes * MINUTE, hookTimeout: 4 * minutes * MINUTE, ...options } };
}

const sideBySide = {
  // Files share their modules, so that the generator is loaded once in each process.
  isolate: false,
  // One more than there are cores, because some tests wait.
  maxWorkers: availableParallelism() + 1,
  execArgv: [
    // Most test code runs too briefly to pay for V8's costliest optimisation.
    "--no-turbo-inlining",
    // Its garbage dies young, and no core is free for a collector's threads.
    "--min-semi-space-size=32",
    "--max-semi-space-size=64",
    "--single-threaded-gc",
  ],
  // The build of yaml that dist/ has, run by Node itself.
  alias: [
    { find: /^yaml$/, replacement: fileURLToPath(new URL("node_modules/yaml/browser/index.js", import.meta.url)) },
  ],
  // Compiled test files are kept between runs.
  experimental: { fsModuleCache: true },
  server: { deps: { external: [/node_modules/, /\/dist\//] } },
  // The interop would put a proxy around each library.
  deps: { interopDefault: false },
  // These talk only to loopback, so they need neither the machine's proxy nor its certificates, which slow Node's start.
  env: { no_proxy: "127.0.0.1", NODE_EXTRA_CA_CERTS: "" },
};
const inTurn = { fileParallelism: false };

export default defineConfig({
  test: {
    projects: [
      suite("unit", ["unit", "golden"], 2, sideBySide),
      suite("upstream", ["upstream"], 3, sideBySide),
      suite("cluster", ["cluster"], 5, inTurn),
      suite("bump", ["bump"], 10, inTurn),
      suite("sdks", ["sdks"], 5, inTurn),
      suite("image", ["image"], 10, inTurn),
      suite("package", ["package"], 10, inTurn),
    ],
  },
});
