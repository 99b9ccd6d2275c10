/** Answers one HTTP request. */
import type { IncomingMessage } from "node:http";
import { MalformedReview, parseJson, stringifyJson } from "../runtime/webhook/index.js";
import { readBody } from "./body.js";
import { log, logFailure } from "./log.js";
import { latency, registry, requests } from "./metrics.js";
import type { ReviewResponse, Webhook } from "./webhooks.js";

export interface Routes {
  webhooks: readonly Webhook[];
  /** Why the server should get no traffic, if it should not. */
  notReady(): string | undefined;
}

export interface Answer {
  status: number;
  body: string;
  contentType?: string;
  /** The decision, for the metrics. */
  result?: string;
}

const plain = (status: number, message: string): Answer => ({ status, body: JSON.stringify({ message }) });

export async function answer(request: IncomingMessage, { webhooks, notReady }: Routes): Promise<Answer> {
  const [path] = (request.url ?? "").split("?");
  if (path === "/healthz") return plain(200, "ok");
  if (path === "/readyz") return plain(notReady() ? 503 : 200, notReady() ?? "ok");
  if (path === "/metrics") return { status: 200, body: await registry.metrics(), contentType: registry.contentType };
  const webhook = webhooks.find((one) => one.path === path);
  if (!webhook) return plain(404, "no such path");
  if (request.method !== "POST") return plain(405, "expected POST");

  const stopTimer = latency.startTimer({ webhook: webhook.name });
  const given = await review(request, webhook).catch(refusal);
  stopTimer();
  requests.inc({ webhook: webhook.name, code: given.status, result: given.result ?? "error" });
  if (given.status !== 200 && given.status !== 500) log("request refused", { path, status: given.status });
  return given;
}

async function review(request: IncomingMessage, { maxBytes, handle }: Webhook): Promise<Answer> {
  const body = await readBody(request, maxBytes);
  if (body === undefined) return plain(413, `the body is larger than ${maxBytes} bytes`);
  const reply = await handle(parseJson(body));
  return { status: 200, body: stringifyJson(reply), result: decisionOf(reply) };
}

function decisionOf({ response }: ReviewResponse): string {
  if ("result" in response) return response.result.status === "Success" ? "converted" : "failed";
  return !response.allowed ? "refused" : response.patch ? "patched" : "allowed";
}

function refusal(error: unknown): Answer {
  if (error instanceof MalformedReview) return plain(400, error.message);
  // The messages of these two quote the body.
  if (error instanceof SyntaxError) return plain(400, "the body is not JSON");
  if (error instanceof RangeError) return plain(400, "the body is nested too deeply");
  logFailure("request failed", error);
  return plain(500, "internal error");
}
