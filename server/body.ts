import type { IncomingMessage } from "node:http";

/** `undefined` if the limit is passed. The rest is then read and thrown away, so that the answer gets through. */
export function readBody(request: IncomingMessage, limit: number): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else chunks.length = 0;
    });
    request.on("end", () => resolve(size <= limit ? Buffer.concat(chunks).toString() : undefined)).on("error", reject);
  });
}
