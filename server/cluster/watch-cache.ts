/** All objects of one resource, kept current by a list and then a watch. */

import { setTimeout as sleep } from "node:timers/promises";
import { listAt, textAt, valueAt } from "../../helpers/data/data.js";
import { reasonOf } from "../../helpers/errors/errors.js";
import { parseJson } from "../../runtime/webhook/index.js";
import { log } from "../monitoring/log.js";
import { cacheCurrent } from "../monitoring/metrics.js";
import { type Api, ApiError, hasStatus, waitAskedBy } from "./api.js";
import type { LiveReads } from "./live-reads.js";

export interface Resource<T> {
  name: string;
  /** How many objects a list asks for at a time. */
  page: number;
  /** The API groups with a version that may serve it, the preferred one first. */
  bases: readonly string[];
  /** What is kept of an object. */
  slim(object: unknown): T;
}

const LIST_IDLE_MS = 60_000;
/** The server ends a watch after this time, so silence for 10 s more is a dead line. client-go notices one after 45 s. */
const WATCH_SECONDS = 30;
const MAX_RETRY_MS = 5000;
/** While no watch is open, a live read serves this long. */
const LIVE_MS = 2000;

/** A list that is under way. */
interface Listing<T> {
  base: string;
  objects: Map<string, Map<string, T>>;
  next: string;
}

export class WatchCache<T> {
  /** Whether it has been filled once. */
  synced = false;
  /** Whether a watch is open. While none is, the content may be out of date. */
  current = false;
  /** By namespace, which is `""` for a cluster-wide resource, and then by name. */
  #objects = new Map<string, Map<string, T>>();
  #base: string | undefined;
  /** What a failure interrupts, and where the work goes on after it. With neither, a new list starts. */
  #listing: Listing<T> | undefined;
  #version: string | undefined;
  readonly #api: Api;
  readonly #reads: LiveReads;
  readonly #resource: Resource<T>;

  constructor(api: Api, reads: LiveReads, resource: Resource<T>) {
    [this.#api, this.#reads] = [api, reads];
    this.#resource = resource;
  }

  inNamespace(namespace: string): ReadonlyMap<string, T> {
    return this.#objects.get(namespace) ?? new Map();
  }

  /** Asks the server itself: for the objects of a namespace, or for one by its name. */
  read(namespace: string, name: string | undefined): Promise<T[]> {
    const scope = namespace && `/namespaces/${encodeURIComponent(namespace)}`;
    const query = name === undefined ? "" : `?fieldSelector=${encodeURIComponent(`metadata.name=${name}`)}`;
    const path = `${this.#base ?? this.#resource.bases[0]}${scope}/${this.#resource.name}${query}`;
    const slim = (list: unknown): T[] => listAt(list, ["items"]).map(this.#resource.slim);
    return this.#reads.read({ path, keepMs: this.current ? 0 : LIVE_MS, slim });
  }

  /** Runs until `signal` aborts. After a failure it goes on from where it was, unless the server has forgotten that. */
  async run(signal: AbortSignal): Promise<void> {
    const resource = this.#resource.name;
    let [delay, lastProblem] = [0, ""];
    this.#setCurrent(false);
    while (!signal.aborted) {
      const from = this.#version;
      try {
        if (from === undefined) await this.#listPage(signal);
        else {
          await this.#watch(signal);
          await sleep(100, undefined, { signal });
          if (lastProblem) log("cache recovered", { resource });
          lastProblem = "";
        }
        if (from !== undefined || this.#listing) delay = 0;
      } catch (error) {
        if (this.#version !== from) delay = 0;
        this.#setCurrent(false);
        // The version is too old, is ahead of a restored etcd, or was one of a CRD that is gone.
        if (
          hasStatus(error, 404, 410) ||
          (from !== undefined && (hasStatus(error, 504) || error instanceof SyntaxError))
        )
          [this.#listing, this.#version] = [undefined, undefined];
        const reason = error instanceof SyntaxError ? "the answer is not JSON" : reasonOf(error);
        if (reason !== lastProblem && !signal.aborted) log("cache out of date", { resource, reason });
        lastProblem = reason;
        delay = Math.min(Math.max(2 * delay, 250), MAX_RETRY_MS);
        const pause = Math.max(waitAskedBy(error), delay / 2) + (Math.random() * delay) / 2;
        await sleep(pause, undefined, { signal }).catch(() => {});
      }
    }
  }

  #setCurrent(current: boolean): void {
    this.current = current;
    cacheCurrent.set({ resource: this.#resource.name }, Number(current));
  }

  /** Reads the next page. A resource that no base serves has no objects, and is asked for again. */
  async #listPage(signal: AbortSignal, [first = "", ...others] = this.#resource.bases): Promise<void> {
    const { base, objects, next } = this.#listing ?? { base: first, objects: new Map(), next: "" };
    const { name, page: limit } = this.#resource;
    let page: unknown;
    try {
      page = await this.#api.json(`${base}/${name}?limit=${limit}&continue=${encodeURIComponent(next)}`, {
        idleMs: LIST_IDLE_MS,
        signal,
      });
    } catch (error) {
      if (!hasStatus(error, 404) || this.#listing) throw error;
      if (others.length > 0) return this.#listPage(signal, others);
      [this.#objects, this.synced] = [new Map(), true];
      throw error;
    }
    for (const item of listAt(page, ["items"])) this.#store(objects, item, true);
    const more = textAt(page, ["metadata", "continue"]);
    this.#listing = more ? { base, objects, next: more } : undefined;
    if (more) return;
    [this.#objects, this.#base, this.synced] = [objects, base, true];
    this.#version = textAt(page, ["metadata", "resourceVersion"]) ?? "";
  }

  /** Returns when the server ends the watch. */
  async #watch(signal: AbortSignal): Promise<void> {
    const query = `watch=1&allowWatchBookmarks=true&timeoutSeconds=${WATCH_SECONDS}&resourceVersion=${this.#version}`;
    const path = `${this.#base}/${this.#resource.name}?${query}`;
    const response = await this.#api.open(path, { idleMs: (WATCH_SECONDS + 10) * 1000, signal });
    this.#setCurrent(true);
    let partial = "";
    for await (const chunk of response.setEncoding("utf8")) {
      const lines = (partial + chunk).split("\n");
      partial = lines.pop() ?? "";
      for (const event of lines.map(parseJson)) {
        const [type, object] = [textAt(event, ["type"]), valueAt(event, ["object"])];
        if (type === "ERROR")
          throw new ApiError(
            Number(valueAt(object, ["code"])),
            path,
            Number(valueAt(object, ["details", "retryAfterSeconds"])) || undefined,
          );
        if (type !== "BOOKMARK") this.#store(this.#objects, object, type !== "DELETED");
        this.#version = textAt(object, ["metadata", "resourceVersion"]) ?? this.#version;
      }
    }
  }

  #store(objects: Map<string, Map<string, T>>, object: unknown, exists: boolean): void {
    const [namespace = "", name = ""] = ["namespace", "name"].map((key) => textAt(object, ["metadata", key]));
    const named = objects.get(namespace) ?? new Map<string, T>();
    if (exists) named.set(name, this.#resource.slim(object));
    else named.delete(name);
    if (named.size > 0) objects.set(namespace, named);
    else objects.delete(namespace);
  }
}
