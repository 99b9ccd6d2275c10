import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

/** Tests talk only to loopback, whatever proxy the machine has. Those that install packages keep it. */
const direct = { no_proxy: "127.0.0.1" };

/** Time-outs only end a hung test: no test measures speed. */
function suite(name: string, folders: string[], minutes: number, fileParallelism = true) {
  const include = folders.map((folder) => `test/${folder}/**/*.test.ts`);
  return {
    test: {
      name,
      include,
      isolate: !fileParallelism,
      env: fileParallelism ? direct : {},
      fileParallelism,
      testTimeout: minutes * MINUTE,
      hookTimeout: 4 * minutes * MINUTE,
    },
  };
}

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      suite("unit", ["unit", "golden"], 2),
      suite("upstream", ["upstream"], 3),
      suite("cluster", ["cluster"], 5, false),
      suite("sdks", ["sdks"], 5, false),
      suite("package", ["package"], 10, false),
    ],
  },
});
