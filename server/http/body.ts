import type { IncomingMessage } from "node:http";

/** The size that a request announces. One that does not is taken to be as large as it may be. */
export function announcedBytes({ headers }: IncomingMessage, limit: number): number {
  return Math.floor(Number(headers["content-length"] ?? limit));
}

/**
 * Reads into one buffer of `capacity` bytes, whose pages cost memory only once they are written. `undefined` if that is
 * too small. The rest is then read and thrown away, so that the answer gets through.
 */
export async function readBody(request: IncomingMessage, capacity: number): Promise<Uint8Array | undefined> {
  const body = Buffer.allocUnsafeSlow(capacity);
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if (size + chunk.length <= capacity) chunk.copy(body, size);
    size += chunk.length;
  }
  return size <= capacity ? body.subarray(0, size) : undefined;
}
