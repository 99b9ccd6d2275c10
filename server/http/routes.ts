/** Answers one HTTP request. */
import type { IncomingMessage } from "node:http";
import { log } from "../monitoring/log.js";
import { latency, registry, requests } from "../monitoring/metrics.js";
import { type Answer, answerFailure, plain } from "../reviews/answer.js";
import type { Webhook } from "../reviews/webhooks.js";
import { announcedBytes, readBody } from "./body.js";
import { Budget } from "./budget.js";

const MIB = 2 ** 20;
/** Reviews up to this size have a budget of their own, so that they do not queue behind large ones. */
const SMALL_BYTES = MIB;

/** `sent` settles when the answer has left or the client has. `notReady` says why the server should get no traffic. */
export function router(
  webhooks: readonly Webhook[],
  notReady: () => string | undefined,
): (request: IncomingMessage, sent: Promise<unknown>) => Promise<Answer> {
  const small = new Budget(32 * MIB, 1024);
  const large = new Budget(Math.max(128 * MIB, ...webhooks.map(({ maxBytes }) => maxBytes)), 128);
  for (const { name } of webhooks) latency.zero({ webhook: name });

  async function review(
    request: IncomingMessage,
    { maxBytes, handle }: Webhook,
    sent: Promise<unknown>,
  ): Promise<Answer> {
    const announced = announcedBytes(request, maxBytes);
    const bytes = announced > maxBytes ? 0 : announced;
    // A client that leaves does not free the memory of a review that is still being worked on.
    let finish = (): void => {};
    const working = new Promise<void>((resolve) => {
      finish = resolve;
    });
    let isStarted = false;
    const done = sent.then(() => (isStarted ? working : undefined));
    isStarted = await (bytes > SMALL_BYTES ? large : small).reserve(bytes, done);
    if (!isStarted) return { ...plain(429, "too many reviews are waiting"), headers: { "retry-after": "1" } };
    try {
      const body = await readBody(request, bytes);
      return body ? await handle(body) : plain(413, `the body is larger than ${maxBytes} bytes`);
    } catch (error) {
      return request.complete ? answerFailure(error) : plain(400, "the body did not arrive");
    } finally {
      finish();
    }
  }

  return async (request, sent) => {
    const [path] = (request.url ?? "").split("?");
    if (path === "/healthz") return plain(200, "ok");
    if (path === "/readyz") return plain(notReady() ? 503 : 200, notReady() ?? "ok");
    if (path === "/metrics")
      return { status: 200, parts: [await registry.metrics()], headers: { "content-type": registry.contentType } };
    const webhook = webhooks.find((one) => one.path === path);
    if (!webhook) return plain(404, "no such path");
    if (request.method !== "POST") return plain(405, "expected POST");

    const stopTimer = latency.startTimer({ webhook: webhook.name });
    const answer = await review(request, webhook, sent);
    stopTimer();
    requests.inc({ webhook: webhook.name, code: answer.status, result: answer.result ?? "error" });
    if (answer.status !== 200 && answer.status !== 500) log("request refused", { path, status: answer.status });
    return answer;
  };
}
