/** All objects of one resource, kept current by a list and then a watch. */
import { setTimeout as sleep } from "node:timers/promises";
import { listAt, textAt, valueAt } from "../../helpers/data/data.js";
import { reasonOf } from "../../helpers/errors/errors.js";
import { parseJson } from "../../runtime/webhook/index.js";
import { log } from "../monitoring/log.js";
import { cacheCurrent } from "../monitoring/metrics.js";
import { type Api, ApiError, hasStatus } from "./api.js";

export interface Resource<T> {
  name: string;
  /** The API groups with a version that may serve it, the preferred one first. */
  bases: readonly string[];
  /** What is kept of an object. */
  slim(object: unknown): T;
}

const PAGE = 100;
const LIST_IDLE_MS = 60_000;
/** The server sends a bookmark about once a minute and ends a watch after this time, so longer silence is a dead line. */
const WATCH_SECONDS = 120;
const MAX_RETRY_MS = 5000;

export class WatchCache<T> {
  /** Whether it has been filled once. */
  synced = false;
  /** Whether a watch is open. While none is, the content may be out of date. */
  current = false;
  /** By namespace, which is `""` for a cluster-wide resource, and then by name. */
  #objects = new Map<string, Map<string, T>>();
  #base: string | undefined;
  readonly #api: Api;
  readonly #resource: Resource<T>;

  constructor(api: Api, resource: Resource<T>) {
    this.#api = api;
    this.#resource = resource;
  }

  inNamespace(namespace: string): ReadonlyMap<string, T> {
    return this.#objects.get(namespace) ?? new Map();
  }

  /** Asks the server itself: for the objects of a namespace, or for one by its name. */
  async read(namespace: string, name: string | undefined, idleMs: number): Promise<T[]> {
    const scope = namespace && `/namespaces/${encodeURIComponent(namespace)}`;
    const query = name === undefined ? "" : `?fieldSelector=${encodeURIComponent(`metadata.name=${name}`)}`;
    const path = `${this.#base ?? this.#resource.bases[0]}${scope}/${this.#resource.name}${query}`;
    return listAt(await this.#api.json(path, { idleMs }), ["items"]).map(this.#resource.slim);
  }

  /** Runs until `signal` aborts, and starts afresh after any failure. */
  async run(signal: AbortSignal): Promise<void> {
    const resource = this.#resource.name;
    let [delay, lastProblem] = [0, ""];
    this.#setCurrent(false);
    while (!signal.aborted) {
      try {
        let version = await this.#list(signal);
        if (lastProblem) log("cache recovered", { resource });
        for (;;) {
          version = await this.#watch(version, signal);
          [delay, lastProblem] = [0, ""];
          await sleep(100, undefined, { signal });
        }
      } catch (error) {
        if (this.current && !hasStatus(error, 410)) delay = 0;
        this.#setCurrent(false);
        const reason = error instanceof SyntaxError ? "the answer is not JSON" : reasonOf(error);
        if (reason !== lastProblem && !signal.aborted) log("cache out of date", { resource, reason });
        lastProblem = reason;
        delay = Math.min(Math.max(2 * delay, 250), MAX_RETRY_MS);
        await sleep(delay * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => {});
      }
    }
  }

  #setCurrent(current: boolean): void {
    this.current = current;
    cacheCurrent.set({ resource: this.#resource.name }, Number(current));
  }

  /** Returns the version to watch from. A resource that no base serves has no objects, and is asked for again. */
  async #list(signal: AbortSignal): Promise<string> {
    let missing: unknown;
    for (const base of this.#resource.bases) {
      try {
        const objects = new Map<string, Map<string, T>>();
        let page: unknown;
        do {
          const next = encodeURIComponent(textAt(page, ["metadata", "continue"]) ?? "");
          page = await this.#api.json(`${base}/${this.#resource.name}?limit=${PAGE}&continue=${next}`, {
            idleMs: LIST_IDLE_MS,
            signal,
          });
          for (const item of listAt(page, ["items"])) this.#store(objects, item, true);
        } while (textAt(page, ["metadata", "continue"]));
        [this.#objects, this.#base, this.synced] = [objects, base, true];
        return textAt(page, ["metadata", "resourceVersion"]) ?? "";
      } catch (error) {
        if (!hasStatus(error, 404)) throw error;
        missing = error;
      }
    }
    [this.#objects, this.synced] = [new Map(), true];
    throw missing;
  }

  /** Returns the last version seen when the server ends the watch. */
  async #watch(from: string, signal: AbortSignal): Promise<string> {
    const query = `watch=1&allowWatchBookmarks=true&timeoutSeconds=${WATCH_SECONDS}&resourceVersion=${from}`;
    const path = `${this.#base}/${this.#resource.name}?${query}`;
    const response = await this.#api.open(path, { idleMs: (WATCH_SECONDS + 10) * 1000, signal });
    this.#setCurrent(true);
    let [version, partial] = [from, ""];
    for await (const chunk of response.setEncoding("utf8")) {
      const lines = (partial + chunk).split("\n");
      partial = lines.pop() ?? "";
      for (const event of lines.map(parseJson)) {
        const [type, object] = [textAt(event, ["type"]), valueAt(event, ["object"])];
        if (type === "ERROR") throw new ApiError(Number(valueAt(object, ["code"])), path);
        if (type !== "BOOKMARK") this.#store(this.#objects, object, type !== "DELETED");
        version = textAt(object, ["metadata", "resourceVersion"]) ?? version;
      }
    }
    return version;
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
