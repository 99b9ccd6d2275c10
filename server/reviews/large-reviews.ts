/** Answers large reviews on a second thread, one at a time, so that probes and small reviews never wait for them. */

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../helpers/files/package-path.js";
import { type Answer, answerFailure } from "./answer.js";
import type { Job } from "./jobs.js";

/** A review that needs more ends the thread, and not the server. */
const HEAP_MIB = 320;

const WORKER = packagePath("dist/server/worker.js");

export class LargeReviews {
  readonly #waiting: { job: Job; resolve(answer: Answer): void }[] = [];
  #worker: Worker | undefined;
  #busy = false;

  answer(job: Job): Promise<Answer> {
    return new Promise((resolve) => {
      this.#waiting.push({ job, resolve });
      if (!this.#busy) void this.#work();
    });
  }

  async #work(): Promise<void> {
    this.#busy = true;
    // The smallest first, so that a write does not wait behind the lists.
    const next = () => this.#waiting.sort((a, b) => b.job.body.length - a.job.body.length).pop();
    for (let entry = next(); entry; entry = next()) entry.resolve(await this.#run(entry.job));
    this.#busy = false;
  }

  async #run(job: Job): Promise<Answer> {
    this.#worker ??= new Worker(WORKER, { resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB } });
    const worker = this.#worker;
    try {
      worker.postMessage(job, [job.body.buffer as ArrayBuffer]);
      const [{ answer }] = (await once(worker, "message")) as [{ answer: Answer }];
      return answer;
    } catch (error) {
      this.#worker = undefined;
      return answerFailure(error);
    } finally {
      worker.unref();
    }
  }
}
