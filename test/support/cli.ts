import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { onTestFinished } from "vitest";
import { bin, root } from "./paths.js";

export { bin, root } from "./paths.js";

let thread: { port: MessagePort; done: Int32Array } | undefined;

function startThread() {
  const [{ port1, port2 }, done] = [new MessageChannel(), new Int32Array(new SharedArrayBuffer(4))];
  const options = { workerData: { port: port2, done }, transferList: [port2], execArgv: [] };
  new Worker(join(root, "test/support/cli-thread.js"), options).unref();
  return { port: port1, done };
}

/**
 * Runs the built command line in this process, with an `input`, a `cwd` and a `PATH`, which is otherwise empty. With an
 * `env` or a `program` it starts a process.
 */
export function cli(args, { program, input = "", PATH = "", ...options } = {}) {
  if (program || options.env) {
    const run = spawnSync(process.execPath, [program ?? bin, ...args], {
      encoding: "utf8",
      maxBuffer: 2 ** 30,
      input: Buffer.from(input),
      ...options,
    });
    return { status: run.status, stdout: run.stdout, stderr: run.stderr };
  }
  thread ??= startThread();
  thread.done[0] = 0;
  thread.port.postMessage({ args, stdin: new Uint8Array(Buffer.from(input)), folder: options.cwd, env: { PATH } });
  // A loop, because the notice of the command before this one may come late and end the wait.
  while (Atomics.load(thread.done, 0) === 0)
    if (Atomics.wait(thread.done, 0, 0, 120_000) === "timed-out") throw new Error(`${args.join(" ")} did not end`);
  const { message } = receiveMessageOnPort(thread.port);
  if (message.status instanceof Error) throw message.status;
  return message;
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
