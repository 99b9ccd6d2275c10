/** Downloads a release archive and keeps its input files in memory. Nothing is unpacked to disk. */
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { list, type ReadEntry } from "tar";
import { InputError, reasonOf, UsageError } from "../../text/errors.js";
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
const MAX_BYTES = 512 * 2 ** 20;
const INPUTS = /^(?:[^/]+\.json$|schemas?\/|model\/|examples\/|config\/crd\/bases\/)/;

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

async function fetchWithRetry(url: string, options: DownloadOptions): Promise<Buffer> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await fetchOnce(url, options);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const timedOut = error instanceof Error && error.name === "TimeoutError";
      const reason = timedOut ? "timed out" : reasonOf((error instanceof Error && error.cause) || error);
      if (attempt === ATTEMPTS) throw new UsageError(`${url}: download failed ${ATTEMPTS} times: ${reason}`);
      options.onWarning?.(`${url}: ${reason}; trying again`);
      await sleep(250 * 2 ** attempt);
    }
  }
}

/** Throws a `UsageError` when another attempt would not help. */
async function fetchOnce(url: string, { timeoutSeconds = 120, onProgress }: DownloadOptions): Promise<Buffer> {
  const response = await fetch(url, { signal: AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000)) });
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    const status = `HTTP ${response.status}`;
    if (response.status >= 500 || response.status === 429) throw new Error(status);
    throw new UsageError(`${url}: ${status}${response.status === 404 ? "; is this a released version?" : ""}`);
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
