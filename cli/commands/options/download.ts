import { existsSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { DownloadOptions } from "../../../generator/import/download.js";
import type { Io } from "../../io/io.js";

export interface DownloadFlags {
  baseUrl?: string;
  timeout?: number;
}

export function addDownloadOptions(command: Command): void {
  const seconds = (text: string): number => {
    if (Number(text) > 0 && Number(text) < 1e6) return Number(text);
    throw new InvalidArgumentError("Expected a number of seconds above 0.");
  };
  command
    .addOption(new Option("--base-url <url>", "download from this mirror of GitHub").env("OTEL_CRDGEN_BASE_URL"))
    .option("--timeout <seconds>", "time limit for each download attempt (default: 120)", seconds);
}

/** A SRC is a path if something is there, and otherwise a version. */
export function sourceOf<T extends string | undefined>(io: Io, src: T): T {
  return src !== undefined && existsSync(io.path(src)) ? io.path(src) : src;
}

/** A terminal gets a running count; a log gets one line when the download is done. */
export function downloadOptions(io: Io, { baseUrl, timeout }: DownloadFlags): DownloadOptions {
  const kilobytes = (bytes: number): number => Math.ceil(bytes / 1000);
  return {
    baseUrl,
    timeoutSeconds: timeout,
    onWarning: (message) => io.warn(message),
    onProgress({ url, received, total, done }) {
      if (done) io.tell(`Downloaded ${url} (${kilobytes(received)} kB)`);
      else io.progress("Downloaded kB", kilobytes(received), total && kilobytes(total));
    },
  };
}
