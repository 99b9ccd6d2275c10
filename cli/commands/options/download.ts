import { type Command, InvalidArgumentError, Option } from "commander";
import type { DownloadOptions } from "../../../generator/import/download.js";
import { tell, warn } from "../../io/output.js";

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

/** A terminal gets a running count; a log gets one line when the download is done. */
export function downloadOptions({ baseUrl, timeout }: DownloadFlags): DownloadOptions {
  const kilobytes = (bytes: number): string => `${Math.ceil(bytes / 1000)} kB`;
  return {
    baseUrl,
    timeoutSeconds: timeout,
    onWarning: warn,
    onProgress({ url, received, total, done }) {
      if (process.stderr.isTTY) {
        process.stderr.write(
          `\r\x1b[K${done ? "" : `Downloading: ${kilobytes(received)}${total ? ` of ${kilobytes(total)}` : ""}`}`,
        );
      }
      if (done) tell(`Downloaded ${url} (${kilobytes(received)})`);
    },
  };
}
