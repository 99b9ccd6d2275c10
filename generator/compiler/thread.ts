/** Loading the TypeScript compiler takes as long as all other emitters do, so it works beside them on a thread of its own. */
import { MessageChannel, Worker } from "node:worker_threads";
import { packagePath } from "../../helpers/files/package-path.js";
import type { OutputFile } from "../emit/output.js";
import type { Jobs } from "./worker.js";

let thread: Worker | undefined;

/** The thread stays for later runs, and does not keep the process alive. */
export function startCompiler(): Worker {
  if (!thread) {
    // A caller's own flags, such as --input-type, would stop a thread from starting.
    thread = new Worker(packagePath("dist/generator/compiler/worker.js"), { execArgv: [] });
    thread.on("error", () => {
      thread = undefined;
    });
    thread.unref();
  }
  return thread;
}

export function inCompiler<Job extends keyof Jobs>(job: Job, input: Parameters<Jobs[Job]>[0]): Promise<OutputFile[]> {
  const [worker, { port1, port2 }] = [startCompiler(), new MessageChannel()];
  return new Promise<OutputFile[]>((resolve, reject) => {
    worker.once("error", reject).postMessage({ job, input, port: port2 }, [port2]);
    port1.once("message", (files: OutputFile[]) => {
      worker.off("error", reject);
      resolve(files);
    });
  }).finally(() => port1.close());
}
