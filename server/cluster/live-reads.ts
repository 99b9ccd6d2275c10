/** The reads that a review waits for. They are few at a time, shared, and held back while the server is busy. */

import { once } from "node:events";
import { type Api, waitAskedBy } from "./api.js";

/** A review may wait for three reads in a row, within the five seconds that the API server gives it. */
const READ_MS = 1500;
const AT_ONCE = 8;
const REMEMBERED = 5000;
/** How long a failure stands for the next reads of the same thing. */
const FAILURE_MS = 1000;

export interface Read<T> {
  path: string;
  /** Tells apart the objects that have had this path. */
  uid?: string | undefined;
  metadataOnly?: boolean;
  /** How long the answer serves. With 0, only those who ask while it is on its way share it. */
  keepMs: number;
  /** What is kept of the answer. */
  slim(answer: unknown): T;
}

export class LiveReads {
  readonly #api: Api;
  readonly #known = new Map<string, { answer: Promise<unknown>; until: number }>();
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #busyUntil = 0;

  constructor(api: Api) {
    this.#api = api;
  }

  read<T>({ path, uid, metadataOnly, keepMs, slim }: Read<T>): Promise<T> {
    const key = `${path} ${uid} ${keepMs}`;
    const known = this.#known.get(key);
    if (known && known.until > Date.now()) return known.answer as Promise<T>;
    const answer = this.#send(path, metadataOnly).then(slim);
    const entry = { answer, until: Infinity };
    const keep = (ms: number): void => {
      entry.until = Date.now() + ms;
      if (ms === 0) this.#known.delete(key);
    };
    answer.then(
      () => keep(keepMs),
      () => keep(Math.min(keepMs, FAILURE_MS)),
    );
    if (this.#known.size >= REMEMBERED) this.#known.clear();
    this.#known.set(key, entry);
    return answer;
  }

  async #send(path: string, metadataOnly = false): Promise<unknown> {
    const signal = AbortSignal.timeout(READ_MS);
    // Whoever is ahead has an earlier deadline, so a turn comes in time.
    if (this.#running < AT_ONCE) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      if (Date.now() < this.#busyUntil) throw new Error("the API server has asked for a pause");
      signal.throwIfAborted();
      // Signing in does not heed the signal.
      const late = once(signal, "abort").then(() => signal.throwIfAborted());
      return await Promise.race([this.#api.json(path, { idleMs: READ_MS, metadataOnly, signal }), late]);
    } catch (error) {
      this.#busyUntil = Math.max(this.#busyUntil, Date.now() + waitAskedBy(error));
      throw signal.aborted ? new Error(`the API server gave no answer within ${READ_MS} ms`) : error;
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }
}
