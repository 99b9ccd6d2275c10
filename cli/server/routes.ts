/** Answers one HTTP request. */
import type { IncomingMessage } from "node:http";
import {
  handleAdmissionReview,
  handleConversionReview,
  MalformedReview,
  parseJson,
  stringifyJson,
} from "../../runtime/webhook/index.js";
import { log } from "./log.js";

export interface RouteOptions {
  conversionPath: string;
  admissionPath: string;
  maxBodyBytes: number;
}

export interface Answer {
  status: number;
  body: string;
}

/** An AdmissionReview holds two objects, and the API server takes none over 3 MiB. */
const MAX_ADMISSION_BYTES = 16 * 2 ** 20;

const plain = (status: number, message: string): Answer => ({ status, body: JSON.stringify({ message }) });

export async function answer(request: IncomingMessage, options: RouteOptions, draining: boolean): Promise<Answer> {
  const [path] = (request.url ?? "").split("?");
  if (path === "/healthz") return plain(200, "ok");
  if (path === "/readyz") return draining ? plain(503, "draining") : plain(200, "ok");
  if (path !== options.conversionPath && path !== options.admissionPath) return plain(404, "no such path");
  if (request.method !== "POST") return plain(405, "expected POST");

  const converts = path === options.conversionPath;
  const limit = converts ? options.maxBodyBytes : Math.min(options.maxBodyBytes, MAX_ADMISSION_BYTES);
  const body = await readBody(request, limit);
  const result = body === undefined ? plain(413, `the body is larger than ${limit} bytes`) : review(body, converts);
  if (result.status !== 200) log("request refused", { path, status: result.status });
  return result;
}

function review(body: string, converts: boolean): Answer {
  try {
    const parsed = parseJson(body);
    return {
      status: 200,
      body: stringifyJson(converts ? handleConversionReview(parsed) : handleAdmissionReview(parsed)),
    };
  } catch (error) {
    if (error instanceof MalformedReview) return plain(400, error.message);
    // The messages of these two quote the body.
    if (error instanceof SyntaxError) return plain(400, "the body is not JSON");
    if (error instanceof RangeError) return plain(400, "the body is nested too deeply");
    throw error;
  }
}

/** `undefined` if the limit is passed. The rest is then read and thrown away, so that the answer gets through. */
function readBody(request: IncomingMessage, limit: number): Promise<string | undefined> {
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
