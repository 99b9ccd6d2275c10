// Starts and ends the programs that test/cluster/build.sh builds. The benchmarks use this folder too, so it needs no vitest.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { openSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { root } from "../paths.js";

export const TOOLS = join(root, ".cache/cluster");

const running = new Set();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
});

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Repeats `check` until it does not throw, and returns its result. The limit only ends a hung test. */
export async function eventually(check, seconds = 90) {
  for (const end = Date.now() + seconds * 1000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Calls `step` again and again, whatever it throws, as a controller would. Returns the function that ends it. */
export function controlLoop(step) {
  let stopped = false;
  const done = (async () => {
    for (; !stopped; await sleep(250)) await step().catch(() => {});
  })();
  return () => {
    stopped = true;
    return done;
  };
}

/** Starts a server with its log in `folder`, and waits until `isUp` does not throw. Returns the function that ends it. */
export async function startServer(name, args, folder, isUp = () => {}) {
  const logFile = join(folder, `${name}.log`);
  const log = openSync(logFile, "a");
  // An empty environment keeps a proxy setting or a real kubeconfig away.
  const child = spawn(join(TOOLS, name), args.map(String), { env: { HOME: folder }, stdio: ["ignore", log, log] });
  running.add(child);
  const exited = once(child, "exit").then(() => running.delete(child));
  await eventually(() => child.exitCode === null && isUp());
  if (child.exitCode !== null) throw new Error(readFileSync(logFile, "utf8").slice(-4000));
  return () => {
    child.kill("SIGKILL");
    return exited;
  };
}

/** Runs a program to its end without blocking, so that the servers of this process can answer it. */
export async function run(program, args, { input, ...options }) {
  const child = spawn(program, args, options);
  child.stdin.on("error", () => {}).end(typeof input === "object" ? JSON.stringify(input) : input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, stdout, stderr };
}
