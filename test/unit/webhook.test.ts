import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { Agent, request } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { connect } from "node:tls";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { handleAdmissionReview, handleConversionReview } from "../../runtime/webhook/index.js";
import { cli, scratch } from "../support/cli.js";
import { mutated } from "../support/mutations.js";
import { alpha, BETA_FIELDS, beta, tracing } from "../support/objects.js";
import {
  admissionReview,
  call,
  conversionReview,
  ON_LOOPBACK,
  serveArgs,
  startWebhook,
  writeCertificate,
} from "../support/webhook.js";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
const invalid = beta({ declarativeConfig: tracing({ otlp_http: { timeout: "s3cret" } }) });

describe("the handlers", () => {
  test("convert a mixed list in order, and fail only for what is no Instrumentation", () => {
    const { response } = handleConversionReview(conversionReview("v1beta1", [alpha({ propagators: [] }), beta({})]));
    expect(response).toEqual({
      uid: "1",
      result: { status: "Success" },
      convertedObjects: [beta({ envConfig: { propagators: [] } }), beta({})],
    });
    for (const review of [conversionReview("v2", []), conversionReview("v1beta1", [{}])])
      expect(handleConversionReview(review).response.result.status).toBe("Failure");
  });

  test("refuse an invalid object, but let its metadata change and let it be deleted", () => {
    expect(handleAdmissionReview(admissionReview(invalid)).response).toMatchObject({
      uid: "1",
      allowed: false,
      status: { code: 422, message: expect.stringContaining("otlp_http.timeout") },
    });
    const relabelled = { ...invalid, metadata: { labels: { a: "b" } } };
    expect(handleAdmissionReview(admissionReview(relabelled, invalid)).response).toMatchObject({
      allowed: true,
      warnings: [expect.stringContaining("timeout")],
    });
    const carrying = alpha({}, { annotations: { [BETA_FIELDS]: JSON.stringify(invalid.spec) } });
    expect(handleAdmissionReview(admissionReview(carrying, alpha({}))).response.allowed).toBe(false);
    expect(
      handleAdmissionReview({ ...admissionReview(null), request: { uid: "1", operation: "DELETE" } }).response.allowed,
    ).toBe(true);
  });
});

describe("serve", () => {
  async function start(...flags) {
    const folder = scratch();
    const ca = await writeCertificate(folder);
    const server = await startWebhook(folder, flags);
    onTestFinished(() => server.stop());
    const url = `https://127.0.0.1:${server.port}`;
    return { ...server, folder, ca, url, send: (path, body, options) => call(url + path, { body, ca, ...options }) };
  }

  test("answers both reviews and the health checks, takes a large LIST, and logs no values", async () => {
    const { send, logs } = await start();
    const objects = Array.from({ length: 20_000 }, () => alpha({ exporter: { endpoint: "s3cret".repeat(200) } }));
    expect(
      (await send("/convert?timeout=30s", conversionReview("v1beta1", objects))).json.response.convertedObjects,
    ).toHaveLength(20_000);
    expect((await send("/validate", admissionReview(invalid))).json.response.allowed).toBe(false);
    const answers = [
      send("/healthz"),
      send("/readyz"),
      send("/s3cret"),
      send("/convert"),
      send("/convert", '{"s3cret'),
      send("/validate", { s3cret: 1 }),
    ];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 200, 404, 405, 400, 400]);
    await eventually(() => expect(logs).toHaveLength(3));
    expect(logs.join()).not.toContain("s3cret");
  });

  test("counts and times each review", async () => {
    const { send } = await start();
    await send("/validate", admissionReview(invalid));
    await send("/convert", conversionReview("v1beta1", []));
    await send("/convert", "{");
    expect((await send("/metrics")).text.split("\n")).toEqual(
      expect.arrayContaining([
        'otel_crdgen_webhook_requests_total{webhook="validate",code="200",result="refused"} 1',
        'otel_crdgen_webhook_requests_total{webhook="convert",code="200",result="converted"} 1',
        'otel_crdgen_webhook_requests_total{webhook="convert",code="400",result="error"} 1',
        'otel_crdgen_webhook_duration_seconds_count{webhook="convert"} 2',
      ]),
    );
    expect((await send("/inject", {})).status).toBe(404);
  });

  test("refuses a body over the limit, and cuts off a client that stalls", async () => {
    const { send, port, ca } = await start("--max-body", "0.01", "--timeout", "1");
    expect((await send("/convert", "x".repeat(20_000))).status).toBe(413);
    const socket = connect({ host: "127.0.0.1", port, ca });
    socket.write("POST /convert HTTP/1.1\r\nhost: a\r\ncontent-length: 9\r\n\r\n{");
    expect(await text(socket)).toMatch(/^HTTP\/1.1 408/);
    expect((await send("/healthz")).status).toBe(200);
  });

  test("survives mutated, truncated and random bodies", async () => {
    const { send } = await start();
    const objects = [
      invalid,
      alpha(
        { exporter: {}, java: { volumeLimitSize: 1 } },
        { annotations: { [BETA_FIELDS]: JSON.stringify(invalid.spec) } },
      ),
    ];
    const reviews = mutated([
      conversionReview("v1alpha1", objects),
      conversionReview("v1beta1", objects),
      admissionReview(objects[0]),
      admissionReview(objects[1], objects[1]),
    ]);
    const bodies = fc.oneof(
      { arbitrary: reviews, weight: 6 },
      fc.tuple(reviews, fc.nat(400)).map(([review, end]) => JSON.stringify(review).slice(0, end)),
      fc.uint8Array(),
    );
    const [statuses, agent] = [new Set(), new Agent({ keepAlive: true })];
    onTestFinished(() => agent.destroy());
    for (const body of [...fc.sample(bodies, { numRuns: 1500, seed: 9 }), `${"[".repeat(1e6)}${"]".repeat(1e6)}`]) {
      statuses.add((await send(body.kind === "AdmissionReview" ? "/validate" : "/convert", body, { agent })).status);
    }
    expect([...statuses].sort()).toEqual([200, 400]);
  });

  test("takes up a new certificate, and keeps the old one while the files are broken", async () => {
    const { send, folder, logs } = await start();
    writeFileSync(join(folder, "tls.key"), "half written");
    await eventually(() => expect(logs.join()).toContain("keeping the old certificate"));
    expect((await send("/healthz")).status).toBe(200);
    expect(cli([...serveArgs(folder), ...ON_LOOPBACK], { env: {} }).status).toBe(1);
    const ca = await writeCertificate(folder);
    await eventually(async () => expect((await send("/healthz", undefined, { ca })).status).toBe(200));
  });

  test("on SIGTERM reports not ready, finishes what is open, and exits with 0", async () => {
    const { send, stop, url, ca } = await start("--drain-delay", "3");
    const body = JSON.stringify(conversionReview("v1beta1", [alpha({})]));
    const open = request(`${url}/convert`, { method: "POST", ca, headers: { expect: "100-continue" } });
    await once(open, "continue");
    const exited = stop("SIGTERM");
    await eventually(async () => expect((await send("/readyz")).status).toBe(503));
    await eventually(() => expect(send("/healthz")).rejects.toThrow("ECONNREFUSED"));
    const [response] = await once(open.end(body), "response");
    expect(JSON.parse(await text(response)).response.convertedObjects).toEqual([beta({})]);
    expect(await exited).toEqual([0, null]);
  });
});
