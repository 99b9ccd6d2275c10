/** The thread that answers large reviews. `large-reviews.ts` starts it. */
import { parentPort } from "node:worker_threads";
import { type Job, runJob } from "./reviews/jobs.js";

parentPort?.on("message", (job: Job) => {
  const answer = runJob(job);
  const buffers = answer.parts.flatMap((part) => (typeof part === "string" ? [] : (part.buffer as ArrayBuffer)));
  // The body goes back too: an idle thread collects no garbage, so it would keep that memory.
  parentPort?.postMessage({ answer, body: job.body }, [...buffers, job.body.buffer as ArrayBuffer]);
});
