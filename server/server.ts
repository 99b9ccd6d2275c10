import { once } from "node:events";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf, UsageError } from "../helpers/errors/errors.js";
import type { InjectionLanguage } from "../runtime/index.js";
import { readKeyPair, watchKeyPair } from "./http/certificate.js";
import { router } from "./http/routes.js";
import { log } from "./monitoring/log.js";
import { startInjector } from "./reviews/injector.js";
import { instrumentationWebhooks, type WebhookOptions } from "./reviews/webhooks.js";

export interface ServerOptions extends WebhookOptions {
  tlsCert: string;
  tlsKey: string;
  host?: string;
  port: number;
  timeoutMs: number;
  /** Adds the pod webhooks, which need a cluster. */
  inject?: boolean;
  declarativeLanguages?: readonly InjectionLanguage[];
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

  const stopped = new AbortController();
  const injector = options.inject ? await startInjector(options.declarativeLanguages, stopped.signal) : undefined;
  const answer = router([...instrumentationWebhooks(options), ...(injector?.webhooks ?? [])], () =>
    draining ? "draining" : injector?.isReady() === false ? "waiting for the caches" : undefined,
  );

  const server = createServer({ ...pair, ...limits, keepAliveTimeout: KEEP_ALIVE_MS }, async (request, response) => {
    const { status, parts, headers } = await answer(request, new Promise((resolve) => response.once("close", resolve)));
    const length = parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0);
    response.writeHead(status, {
      "content-type": "application/json",
      "content-length": length,
      ...headers,
      ...(draining && { connection: "close" }),
    });
    // A client that stops reading would otherwise hold its share of the budget for good.
    response.setTimeout(timeoutMs, () => response.destroy());
    if (parts.length === 1) response.end(parts[0]);
    else await pipeline(parts, response).catch(() => {});
  });
  try {
    await once(server.listen({ host, port }), "listening");
  } catch (error) {
    stopped.abort();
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
      stopped.abort();
      log("stopped");
    },
  };
}
