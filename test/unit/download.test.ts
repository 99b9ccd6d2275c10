import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { create } from "tar";
import { expect, onTestFinished, test, vi } from "vitest";
import { download } from "../../generator/import/download.js";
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

test("a failed download says why and writes nothing", async () => {
  const failures = [
    [status(404), "HTTP 404; is this a released version?", 1],
    [(response) => response.writeHead(429, { "retry-after": "3600" }).end(), "asks to wait 3600 seconds", 1],
    [status(500), "download failed 3 times: HTTP 500", 3],
    [() => {}, "download failed 3 times: timed out", 3, 0.3],
    [(response) => response.end("<html>"), "not a readable .tar.gz archive", 1],
  ];
  // Side by side, because most of the time goes to the pauses between attempts.
  await Promise.all(
    failures.map(async ([handler, message, attempts, timeoutSeconds]) => {
      const { baseUrl, requests } = await mirror(handler);
      const out = scratch();
      await expect(generate({ config: "v1.0.0", baseUrl, out, timeoutSeconds })).rejects.toThrow(message);
      expect([requests.length, snapshot(out)], message).toEqual([attempts, {}]);
    }),
  );
});

test.each([
  ["seconds", 429, () => "1"],
  ["a date", 403, () => new Date(Date.now() - 5000).toUTCString()],
])("Retry-After is honoured as %s", async (form, code, header) => {
  const busy = (response) => response.writeHead(code, { "retry-after": header() }).end();
  const { baseUrl } = await mirror(busy, (response) => response.end(archive()));
  const warnings = [];
  const tree = await download("a/b", "v1.0.0", { baseUrl, onWarning: (text) => warnings.push(text) });
  expect(tree.has("opentelemetry_configuration.json")).toBe(true);
  expect(warnings).toEqual([
    expect.stringMatching(form === "seconds" ? /again in 1 s, as the server asks$/ : /HTTP 403; trying again$/),
  ]);
});

test("the proxy variables are honoured, and a password is never printed", async () => {
  const { baseUrl } = await mirror((response) => response.end(archive()));
  const { host, port } = new URL(baseUrl);
  const tunnels = [];
  const proxy = createServer().on("connect", ({ url, headers }, socket) => {
    tunnels.push([url, headers["proxy-authorization"]]);
    if (url !== host) return socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket
      .on("error", () => {})
      .pipe(connect(port, "127.0.0.1").on("error", () => {}))
      .pipe(socket);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close());
  onTestFinished(vi.unstubAllEnvs);
  const fetchWith = (variables, base = baseUrl) => {
    for (const name of ["HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"]) {
      vi.stubEnv(name.toLowerCase(), undefined);
      vi.stubEnv(name, variables[name]);
    }
    return download("a/b", "v1.0.0", { baseUrl: base });
  };
  const address = `user:secret@127.0.0.1:${proxy.address().port}`;

  await fetchWith({ HTTP_PROXY: address, NO_PROXY: "example.com, 127.0.0.1" });
  await fetchWith({ HTTPS_PROXY: address });
  expect(tunnels).toEqual([]);
  expect((await fetchWith({ HTTP_PROXY: address })).has("opentelemetry_configuration.json")).toBe(true);
  expect(tunnels).toEqual([[host, `Basic ${btoa("user:secret")}`]]);
  await fetchWith({ HTTP_PROXY: address.replace("secret", "50%off%21") });
  expect(tunnels.at(-1)[1]).toBe(`Basic ${btoa("user:50%off!")}`);
  await expect(fetchWith({ HTTP_PROXY: address.replace("secret", "a%ff") })).rejects.toThrow(
    /^HTTP_PROXY has a %.*%25$/,
  );
  const own = `127.0.0.1:${proxy.address().port}`;
  const refused = await fetchWith({ HTTPS_PROXY: `http://${address}` }, `https://${own}`).catch(
    (error) => error.message,
  );
  expect([tunnels.at(-1)[0], refused]).toEqual([own, expect.stringMatching(/^(?!.*secret).*Proxy response \(403\)/)]);
  await expect(fetchWith({ HTTPS_PROXY: "socks5://user:secret@host" })).rejects.toThrow(
    /^HTTPS_PROXY is not an http or https URL$/,
  );
});
