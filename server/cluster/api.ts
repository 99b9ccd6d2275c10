/** Requests to the API server. Bodies are read here, and not by a client library, to keep 64-bit integers. */

import { once } from "node:events";
import { type Agent, type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { secondsToWait } from "../../helpers/http/retry-after.js";
import { parseJson } from "../../runtime/webhook/index.js";
import type { Connection } from "./connection.js";

export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;
  /** How long the server wants to be left alone. */
  readonly waitMs: number;

  constructor(status: number, path: string, waitSeconds = status === 429 ? 1 : 0) {
    super(`the API server answered ${status} to ${path.split("?")[0]}`);
    [this.status, this.waitMs] = [status, 1000 * Math.min(waitSeconds, MAX_WAIT_SECONDS)];
  }
}

const MAX_WAIT_SECONDS = 300;

export const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof ApiError && statuses.includes(error.status);
export const waitAskedBy = (error: unknown): number => (error instanceof ApiError ? error.waitMs : 0);

export interface Call {
  /** Makes it a POST. */
  body?: object;
  /** Asks for `metadata` alone. */
  metadataOnly?: boolean;
  /** How long the server may stay silent. */
  idleMs: number;
  signal?: AbortSignal;
}

export interface Api {
  /** The response, once its headers say that it succeeded. */
  open(path: string, call: Call): Promise<IncomingMessage>;
  json(path: string, call: Call): Promise<unknown>;
}

const METADATA = "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1";

/** Tries again while the server asks for a pause, ten times as client-go does. */
export async function patiently(api: Api, path: string, call: Call, tries = 10): Promise<unknown> {
  try {
    return await api.json(path, call);
  } catch (error) {
    if (tries === 1 || waitAskedBy(error) === 0) throw error;
    await sleep(waitAskedBy(error));
    return patiently(api, path, call, tries - 1);
  }
}

export function apiOf(connection: Connection): Api {
  const send = connection.server.startsWith("http:") ? plainRequest : secureRequest;

  const open: Api["open"] = async (path, call) => {
    const { body, metadataOnly, idleMs, signal } = call;
    const options = await connection.options();
    const headers = {
      ...options.headers,
      accept: metadataOnly ? METADATA : "application/json",
      "content-type": "application/json",
      "user-agent": "otel-crdgen",
    };
    const sent = send(connection.server + path, {
      ...options,
      method: body ? "POST" : "GET",
      headers,
      signal,
      timeout: idleMs,
    });
    sent.on("timeout", () => {
      sent.destroy(new Error(`the API server was silent for ${idleMs} ms`));
      // If the line is dead, so are the connections that wait to be used.
      for (const socket of Object.values((options.agent as Agent).freeSockets).flat()) socket?.destroy();
    });
    // After the headers, the response reports an error too.
    sent.on("error", () => {}).end(body && JSON.stringify(body));
    let response: IncomingMessage;
    try {
      [response] = await once(sent, "response");
    } catch (error) {
      // The server may close a kept connection just as it is used again.
      if (sent.reusedSocket && !body && (error as NodeJS.ErrnoException).code === "ECONNRESET") return open(path, call);
      throw error;
    }
    const status = response.statusCode ?? 0;
    if (status < 300) return response;
    if (status === 401) connection.forget();
    // Reading it to its end keeps the connection.
    await text(response).catch(() => {});
    throw new ApiError(status, path, secondsToWait(response.headers["retry-after"]));
  };
  return { open, json: async (path, call) => parseJson(await text(await open(path, call))) };
}
