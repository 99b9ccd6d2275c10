// `serve --inject` against a scripted API server, for the failures that a real one does not show on request.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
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

/** `api.status` answers every request if it is set. Each page of a list has one object. */
async function start(api) {
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://api");
    const isOurs = pathname.endsWith("/instrumentations");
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
  const folder = scratch();
  const ca = await writeCertificate(folder);
  const cluster = { server: `http://127.0.0.1:${server.address().port}`, "insecure-skip-tls-verify": true };
  const kubeconfig = {
    clusters: [{ name: "a", cluster }],
    users: [{ name: "a", user: { token: "s3cret" } }],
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
