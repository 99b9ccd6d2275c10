import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { create } from "tar";
import { expect, onTestFinished, test } from "vitest";
import { diff, generate } from "../../generator/index.js";
import { scratch } from "../support/cli.js";
import { smallCheckout, smallSchema, snapshot } from "../support/schemas.js";

function archive() {
  const cwd = scratch({ "repo-1.0.0/opentelemetry_configuration.json": smallSchema(), "repo-1.0.0/README.md": "" });
  return create({ cwd, gzip: true, sync: true }, ["repo-1.0.0"]).read();
}

/** A mirror that answers its requests with these handlers in turn, and then with the last. */
async function mirror(...handlers) {
  const requests = [];
  const server = createServer((request, response) =>
    handlers[Math.min(requests.push(request.url), handlers.length) - 1](response),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { requests, baseUrl: `http://127.0.0.1:${server.address().port}/mirror/` };
}

const status = (code) => (response) => response.writeHead(code).end();

test("a download is retried, shows progress, and gives what a checkout or a file gives", async () => {
  const body = archive();
  const cutOff = (response) =>
    response.writeHead(200, { "content-length": body.length }).write("x", () => response.destroy());
  const { baseUrl, requests } = await mirror(status(503), cutOff, (response) => response.end(body));
  const [downloaded, progress] = [scratch(), []];
  await generate({ config: "1.0.0", baseUrl, out: downloaded, onProgress: (event) => progress.push(event) });
  expect(requests).toEqual(
    Array(3).fill("/mirror/open-telemetry/opentelemetry-configuration/archive/refs/tags/v1.0.0.tar.gz"),
  );
  expect(progress.at(-1)).toMatchObject({ received: body.length, done: true });
  expect(JSON.parse(readFileSync(join(downloaded, "schemas/sources.json"), "utf8")).config).toMatchObject({
    tag: "v1.0.0",
    sha256: { "opentelemetry_configuration.json": createHash("sha256").update(smallSchema()).digest("hex") },
  });
  for (const config of [smallCheckout(), join(smallCheckout(), "opentelemetry_configuration.json")]) {
    expect(await generate({ config, out: downloaded, check: true })).toMatchObject({ outdated: [], reports: [] });
  }
  expect((await diff("v1.0.0", smallCheckout(), { baseUrl })).changes).toEqual([]);
});

test.each([
  [status(404), "HTTP 404; is this a released version?", 1],
  [status(500), "download failed 3 times: HTTP 500", 3],
  [() => {}, "download failed 3 times: timed out", 3],
  [(response) => response.end("<html>"), "not a readable .tar.gz archive", 1],
])("a failed download says why and writes nothing (%#)", async (handler, message, attempts) => {
  const { baseUrl, requests } = await mirror(handler);
  const out = scratch();
  await expect(generate({ config: "v1.0.0", baseUrl, out, timeoutSeconds: 2 })).rejects.toThrow(message);
  expect([requests.length, snapshot(out)]).toEqual([attempts, {}]);
});
