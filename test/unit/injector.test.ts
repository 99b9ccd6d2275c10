// `serve --inject` against a scripted API server, for the failures that a real one does not show on request.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { stringifyJson, toV1alpha1 } from "../../runtime/index.js";
import { cli, scratch } from "../support/cli.js";
import { cartPod } from "../support/kubelet.js";
import { beta, tracing } from "../support/objects.js";
import { operatorPod } from "../support/operator/pods.js";
import { asSubmitted } from "../support/pods.js";
import { admissionReview, call, ON_LOOPBACK, serveArgs, startWebhook, writeCertificate } from "../support/webhook.js";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
const withId = (id) => beta({ declarativeConfig: tracing({ plugin: { id } }) }, { namespace: "shop" });

/** `api.status` answers every request if it is set, and `api.answer` may answer one. Each page of a list has one object. */
async function start(api, { user = { token: "s3cret" }, files = {} } = {}) {
  api.requests = [];
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://api");
    const isOurs = pathname.endsWith("/instrumentations");
    const { remotePort: port } = request.socket;
    api.requests.push({ isOurs, query: Object.fromEntries(searchParams), port, token: request.headers.authorization });
    if (api.answer?.(api.requests.at(-1), response)) return;
    if (api.status || api.isMissing?.(pathname)) return response.writeHead(api.status ?? 404).end();
    if (searchParams.has("watch")) {
      if (isOurs) api.watch = response;
      return response.flushHeaders();
    }
    const [items, index] = [
      isOurs ? api.items : [{ metadata: { name: "shop" } }],
      Number(searchParams.get("continue")),
    ];
    const page = searchParams.has("limit") ? items.slice(index, index + 1) : items;
    response.end(
      stringifyJson({
        metadata: { resourceVersion: "1", continue: index + 1 < items.length ? String(index + 1) : "" },
        items: page,
      }),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const folder = scratch(files);
  const ca = await writeCertificate(folder);
  const cluster = { server: `http://127.0.0.1:${server.address().port}`, "insecure-skip-tls-verify": true };
  const kubeconfig = {
    clusters: [{ name: "a", cluster }],
    users: [{ name: "a", user }],
    contexts: [{ name: "a", context: { cluster: "a", user: "a" } }],
    "current-context": "a",
  };
  writeFileSync(join(folder, "config"), JSON.stringify(kubeconfig));
  const serve = await startWebhook(folder, ["--inject", "--drain-delay", "0"], { KUBECONFIG: join(folder, "config") });
  onTestFinished(async () => {
    await serve.stop();
    server.close().closeAllConnections();
  });
  const send = (path, body) => call(`https://127.0.0.1:${serve.port}${path}`, { body, ca });
  const authored = asSubmitted(
    cartPod({}, { ownerReferences: [], annotations: { "instrumentation.opentelemetry.io/inject-java": "test" } }),
  );
  const pod = {
    kind: "Pod",
    ...operatorPod(authored, { namespace: { name: "shop" }, owners: [], instrumentations: [toV1alpha1(withId(0))] }),
  };
  /** The id in the file that a pod gets. */
  async function injectedId() {
    const { patch = "" } = (await send("/inject", admissionReview(pod))).json.response;
    return /id: (\d+)/.exec(atob(patch))?.[1];
  }
  const ready = () => eventually(async () => expect((await send("/readyz")).status).toBe(200));
  return { ...serve, send, pod, injectedId, ready };
}

test("it is not ready while it may not list, says why, and still allows pods", async () => {
  const api = { status: 403, items: [beta({}, { name: "other", namespace: "shop" }), withId(9007199254740993n)] };
  const { send, logs, pod, injectedId, ready, stop } = await start(api);
  await eventually(() => expect(logs.join()).toContain("answered 403 to /api/v1/namespaces"));
  expect((await send("/readyz")).status).toBe(503);
  expect((await send("/report", admissionReview(pod))).json.response).toMatchObject({
    allowed: true,
    warnings: expect.arrayContaining([expect.stringContaining("the Instrumentation could not be read")]),
  });
  api.status = undefined;
  await ready();
  expect(await injectedId()).toBe("9007199254740993");
  expect(logs.join()).not.toContain("s3cret");
  expect(await stop("SIGTERM")).toEqual([0, null]);
});

test("it follows the watch, reads what it lacks from the server, and lists again when the watch has expired", async () => {
  const api = { items: [] };
  const { injectedId, ready } = await start(api);
  await ready();
  await eventually(() => expect(api.watch).toBeDefined());
  api.items = [withId(1)];
  expect(await injectedId()).toBe("1");
  const line = `${stringifyJson({ type: "MODIFIED", object: withId(2) })}\n`;
  for (const part of [line.slice(0, 30), line.slice(30)]) api.watch.write(part);
  await eventually(async () => expect(await injectedId()).toBe("2"));

  const expired = api.watch;
  api.items = [withId(3)];
  expired.end(`${JSON.stringify({ type: "ERROR", object: { code: 410 } })}\n`);
  await eventually(() => expect(api.watch).not.toBe(expired));
  api.items = [];
  expect(await injectedId()).toBe("3");
  api.watch.write(`${JSON.stringify({ type: "DELETED", object: withId(3) })}\n`);
  await eventually(async () => expect(await injectedId()).toBeUndefined());
});

test("it reads v1alpha1 where that is all there is, and is ready where there is no CRD", async () => {
  const { injectedId, ready } = await start({
    items: [toV1alpha1(withId(4))],
    isMissing: (path) => path.includes("v1beta1"),
  });
  await ready();
  expect(await injectedId()).toBe("4");
  await (await start({ isMissing: (path) => path.includes("opentelemetry") })).ready();
});

const ours = (api, key) => api.requests.filter(({ isOurs, query }) => isOurs && key in query);

test("a page that is refused is asked for again after Retry-After, on the same connection", async () => {
  const times = [];
  const answer = ({ isOurs, query }, response) =>
    isOurs &&
    query.continue === "1" &&
    times.push(Date.now()) === 1 &&
    response.writeHead(429, { "retry-after": "2" }).end();
  const api = { items: ["a", "b", "c"].map((name) => beta({}, { name, namespace: "shop" })), answer };
  await (await start(api)).ready();
  expect(ours(api, "limit").map(({ query }) => query.continue)).toEqual(["", "1", "1", "2"]);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(2000);
  // One for each of the two caches.
  expect(new Set(api.requests.map(({ port }) => port)).size).toBeLessThanOrEqual(2);
});

test("a broken watch goes on from its last version, and meanwhile pods cause few reads and no needless warning", async () => {
  const api = { items: [withId(1)] };
  const { ready, send, pod, injectedId, logs } = await start(api);
  await ready();
  await eventually(() => expect(api.watch).toBeDefined());
  api.watch.write(`${stringifyJson({ type: "BOOKMARK", object: { metadata: { resourceVersion: "7" } } })}\n`);
  api.watch.write(`${stringifyJson({ type: "MODIFIED", object: withId(2) })}\n`);
  await eventually(async () => expect(await injectedId()).toBe("2"));
  api.status = 500;
  api.watch.destroy();
  await eventually(() => expect(logs.join()).toContain("cache out of date"));

  const idle = { kind: "Pod", metadata: { namespace: "shop" }, spec: { containers: [{ name: "a" }] } };
  const warningsFor = (one) =>
    Promise.all(
      Array.from({ length: 100 }, async () => (await send("/report", admissionReview(one))).json.response.warnings),
    );
  const reads = () => api.requests.filter(({ query }) => "fieldSelector" in query).length;
  expect([(await warningsFor(idle)).filter(Boolean), reads()]).toEqual([[], 0]);
  expect(await warningsFor(pod)).not.toContain(undefined);
  expect(reads()).toBeLessThan(20);

  const broken = api.watch;
  api.status = undefined;
  await eventually(() => expect(api.watch).not.toBe(broken));
  const { resourceVersion, timeoutSeconds } = ours(api, "watch").at(-1).query;
  expect([resourceVersion, ours(api, "limit").length, timeoutSeconds < 45]).toEqual(["7", 1, true]);
});

test("a Job of another API group is not looked up", async () => {
  const api = { items: [withId(1)], isMissing: (path) => path.includes("/jobs/") };
  const { ready, send, pod } = await start(api);
  await ready();
  const patchFor = async (apiVersion) => {
    const metadata = { ...pod.metadata, ownerReferences: [{ apiVersion, kind: "Job", name: "j" }] };
    return atob((await send("/inject", admissionReview({ ...pod, metadata }))).json.response.patch);
  };
  expect(await patchFor("batch/v1")).toContain("could not be read");
  expect(await patchFor("batch.volcano.sh/v1alpha1")).not.toContain("could not be read");
});

test("a kubeconfig's tokenFile is read beside it", async () => {
  const api = { items: [] };
  await (await start(api, { user: { tokenFile: "token" }, files: { token: "one\n" } })).ready();
  expect(new Set(api.requests.map(({ token }) => token))).toEqual(new Set(["Bearer one"]));
});

test("an exec plugin is told what is asked of it, and runs again only when its token is refused", async () => {
  const runs = join(scratch(), "runs");
  const plugin = `const fs = require("fs");
    fs.appendFileSync(process.env.RUNS, process.env.KUBERNETES_EXEC_INFO + "\\n");
    console.log(JSON.stringify({ status: { token: String(fs.readFileSync(process.env.RUNS, "utf8").split("\\n").length - 1) } }));`;
  const apiVersion = "client.authentication.k8s.io/v1";
  const exec = {
    apiVersion,
    command: process.execPath,
    args: ["-e", plugin],
    env: [{ name: "RUNS", value: runs }],
    provideClusterInfo: true,
  };
  const answer = ({ token }, response) => token === "Bearer 1" && response.writeHead(401).end();
  const { ready, injectedId } = await start(
    { items: [beta({}, { name: "a" }), beta({}, { name: "b" })], answer },
    { user: { exec } },
  );
  await ready();
  await injectedId();
  const info = {
    apiVersion,
    kind: "ExecCredential",
    spec: { interactive: false, cluster: expect.objectContaining({ server: expect.stringContaining("127.0.0.1") }) },
  };
  expect(
    readFileSync(runs, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual([info, info]);
});

test.each([
  [undefined, ["--inject"], "--inject needs a cluster"],
  ["missing", ["--inject"], "missing: cannot use it: no such file"],
  ["broken", ["--inject"], "broken: cannot use it"],
  ["empty", ["--inject"], "empty: cannot use it"],
  [undefined, ["--declarative-languages", "java"], "needs --inject"],
])("KUBECONFIG=%s with %j is a wrong call", async (KUBECONFIG, flags, message) => {
  const cwd = scratch({ broken: "token: s3cret\n\ta: [", empty: "{}" });
  await writeCertificate(cwd);
  const args = [...serveArgs(cwd), ...ON_LOOPBACK, ...flags];
  const { status, stderr } = cli(args, { cwd, env: KUBECONFIG ? { KUBECONFIG } : {} });
  expect([status, stderr, stderr.includes("s3cret")]).toEqual([2, expect.stringContaining(message), false]);
});
