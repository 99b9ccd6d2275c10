import { once } from "node:events";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf, UsageError } from "../../text/errors.js";
import { readKeyPair, watchKeyPair } from "./certificate.js";
import { log } from "./log.js";
import { answer, type RouteOptions } from "./routes.js";

export interface ServerOptions extends RouteOptions {
  tlsCert: string;
  tlsKey: string;
  host?: string;
  port: number;
  timeoutMs: number;
}

/** Longer than the 90 seconds for which the API server keeps a connection, so that it is the one to close it. */
const KEEP_ALIVE_MS = 120_000;

/** `drain` reports not ready, serves on for a delay, then stops listening and lets open requests finish. */
export async function startServer(options: ServerOptions): Promise<{ drain(delayMs: number): Promise<void> }> {
  const { tlsCert, tlsKey, host, port, timeoutMs } = options;
  const pair = readKeyPair(tlsCert, tlsKey);
  const limits = {
    requestTimeout: timeoutMs,
    headersTimeout: timeoutMs,
    handshakeTimeout: timeoutMs,
    connectionsCheckingInterval: 1000,
  };
  let draining = false;

  const server = createServer({ ...pair, ...limits, keepAliveTimeout: KEEP_ALIVE_MS }, async (request, response) => {
    const { status, body } = await answer(request, options, draining).catch((error: unknown) => {
      // Only the kind of error and where it arose: its message could quote a config.
      const frame =
        error instanceof Error ? error.stack?.split("\n").find((line) => /^ +at .*:\d+:\d+\)?$/.test(line)) : undefined;
      log("request failed", { error: error instanceof Error ? error.name : "unknown", at: frame?.trim() });
      return { status: 500, body: '{"message":"internal error"}' };
    });
    response.statusCode = status;
    response.setHeader("content-type", "application/json");
    if (draining) response.setHeader("connection", "close");
    response.end(body);
  });
  try {
    await once(server.listen({ host, port }), "listening");
  } catch (error) {
    throw new UsageError(`cannot listen on port ${port}: ${reasonOf(error)}`);
  }
  watchKeyPair(tlsCert, tlsKey, pair, (next) => server.setSecureContext(next));
  log("listening", { port: (server.address() as AddressInfo).port });

  return {
    async drain(delayMs) {
      draining = true;
      log("draining");
      await sleep(delayMs);
      setTimeout(() => server.closeAllConnections(), timeoutMs).unref();
      await once(server.close(), "close");
      log("stopped");
    },
  };
}
