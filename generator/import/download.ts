/** Downloads a release archive and keeps its input files in memory. Nothing is unpacked to disk. */

import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { list, type ReadEntry } from "tar";
import { type Dispatcher, EnvHttpProxyAgent, fetch } from "undici";
import { InputError, reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { secondsToWait } from "../../helpers/http/retry-after.js";
import type { FileTree } from "./source.js";

export interface DownloadOptions {
  /** Archives are at `<baseUrl>/<owner>/<repository>/archive/refs/tags/<tag>.tar.gz`. Default: GitHub. */
  baseUrl?: string;
  /** How long one attempt may take. Default: 120. */
  timeoutSeconds?: number;
  /** Called as bytes arrive, and once more with `done`. */
  onProgress?(progress: { url: string; received: number; total: number | undefined; done: boolean }): void;
  onWarning?(message: string): void;
}

const ATTEMPTS = 3;
const MAX_WAIT_SECONDS = 300;
const MAX_BYTES = 512 * 2 ** 20;
const INPUTS = /^(?:[^/]+\.json$|schemas?\/|model\/|examples\/|docs\/instrumentation-list\.yaml$|config\/crd\/bases\/)/;

export async function download(repository: string, tag: string, options: DownloadOptions): Promise<FileTree> {
  const base = (options.baseUrl ?? "https://github.com").replace(/\/+$/, "");
  if (!/^https?:\/\//.test(base) || !URL.canParse(base)) throw new UsageError(`${base}: not an http or https URL`);
  if (new URL(base).username !== "") throw new UsageError("the base URL must not hold credentials");
  const url = `${base}/${repository}/archive/refs/tags/${tag}.tar.gz`;
  const files = unpack(await fetchWithRetry(url, options), url);
  return {
    has: (path) => files.has(path),
    list: (folder) => [...files.keys()].filter((path) => path.startsWith(`${folder}/`)),
    bytes: (path) => files.get(path) ?? new Uint8Array(),
    label: (path) => `${repository}@${tag}${path && `/${path}`}`,
  };
}

/** A failure that another attempt may mend. */
class Refusal extends Error {
  readonly waitSeconds: number | undefined;

  constructor(status: number, waitSeconds: number | undefined) {
    super(`HTTP ${status}`);
    this.waitSeconds = waitSeconds;
  }
}

async function fetchWithRetry(url: string, options: DownloadOptions): Promise<Buffer> {
  const dispatcher = proxyAgent();
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        return await fetchOnce(url, dispatcher, options);
      } catch (error) {
        if (error instanceof UsageError) throw error;
        const reason = error instanceof Error && error.name === "TimeoutError" ? "timed out" : rootCause(error);
        if (attempt === ATTEMPTS) throw new UsageError(`${url}: download failed ${ATTEMPTS} times: ${reason}`);
        const asked = error instanceof Refusal ? error.waitSeconds : undefined;
        if (asked !== undefined && asked > MAX_WAIT_SECONDS)
          throw new UsageError(`${url}: ${reason}, and the server asks to wait ${asked} seconds; try again then`);
        options.onWarning?.(`${url}: ${reason}; trying again${asked ? ` in ${asked} s, as the server asks` : ""}`);
        await sleep(Math.max(250 * 2 ** attempt, 1000 * (asked ?? 0)));
      }
    }
  } finally {
    await dispatcher.destroy();
  }
}

const rootCause = (error: unknown): string =>
  error instanceof Error && error.cause ? rootCause(error.cause) : reasonOf(error);

/** Node's own `fetch` ignores the proxy variables. As for curl, a lower-case one wins, and `http://` may be left out. */
function proxyAgent(): Dispatcher {
  const read = (name: string): string | undefined => {
    const value = process.env[name.toLowerCase()] || process.env[name];
    const url = !value || value.includes("://") ? value : `http://${value}`;
    // The value may hold a password, so the message leaves it out.
    if (url && !(/^https?:/i.test(url) && URL.canParse(url)))
      throw new UsageError(`${name} is not an http or https URL`);
    // As for curl, a % that starts no escape stands for itself. The agent decodes the rest as UTF-8.
    const escaped = url?.replace(/%(?![\da-f]{2})/gi, "%25") ?? "";
    try {
      decodeURIComponent(escaped);
    } catch {
      throw new UsageError(`${name} has a % that starts an escape which is not UTF-8; write a % of its own as %25`);
    }
    return escaped;
  };
  return new EnvHttpProxyAgent({ httpProxy: read("HTTP_PROXY"), httpsProxy: read("HTTPS_PROXY") });
}

/** Throws a `UsageError` when another attempt would not help. */
async function fetchOnce(
  url: string,
  dispatcher: Dispatcher,
  { timeoutSeconds = 120, onProgress }: DownloadOptions,
): Promise<Buffer> {
  const response = await fetch(url, { dispatcher, signal: AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000)) });
  const { status } = response;
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    const wait = secondsToWait(response.headers.get("retry-after"));
    // GitHub's rate limit also answers with 403.
    if (status >= 500 || status === 429 || (status === 403 && wait !== undefined)) throw new Refusal(status, wait);
    throw new UsageError(`${url}: HTTP ${status}${status === 404 ? "; is this a released version?" : ""}`);
  }
  const total = Number(response.headers.get("content-length")) || undefined;
  const chunks: Uint8Array[] = [];
  let received = 0;
  for await (const chunk of response.body) {
    chunks.push(chunk);
    received += chunk.length;
    if (received > MAX_BYTES) throw new UsageError(`${url}: larger than ${MAX_BYTES / 2 ** 20} MiB`);
    onProgress?.({ url, received, total, done: false });
  }
  onProgress?.({ url, received, total, done: true });
  return Buffer.concat(chunks);
}

function unpack(archive: Buffer, url: string): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const onReadEntry = (entry: ReadEntry): void => {
    const path = entry.path.replace(/^[^/]*\//, "");
    const chunks: Buffer[] = [];
    if (entry.type !== "File" || !INPUTS.test(path)) return;
    entry.on("data", (chunk) => chunks.push(chunk)).on("end", () => files.set(path, Buffer.concat(chunks)));
  };
  try {
    list({ sync: true, strict: true, onReadEntry }).end(gunzipSync(archive, { maxOutputLength: MAX_BYTES }));
  } catch (error) {
    throw new InputError(url, undefined, `not a readable .tar.gz archive: ${reasonOf(error)}`);
  }
  return files;
}
