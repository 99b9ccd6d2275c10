/** The thread that `thread.ts` starts. */
import { type MessagePort, parentPort } from "node:worker_threads";
import { compile } from "../emit/typescript/compile.js";
import { emitTypeScript } from "../emit/typescript/emit.js";

const JOBS = { compile, emitTypeScript };
export type Jobs = typeof JOBS;

parentPort?.on("message", async ({ job, input, port }: { job: keyof Jobs; input: never; port: MessagePort }) => {
  port.postMessage(await JOBS[job](input));
});
