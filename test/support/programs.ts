import { execFile } from "node:child_process";

/** Without what `npm run` and vitest have set for this process. */
export const plainEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache)$)|VITEST|NODE_ENV)/.test(name)),
);

/** Runs a program that must succeed, and returns its output. Servers of the test keep answering meanwhile. */
export function mustRun([command, ...args], { input = "", ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { env: plainEnv, maxBuffer: 2 ** 28, ...options }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}
