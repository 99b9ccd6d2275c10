// Drives test/cluster/harness: a real etcd and apiextensions-apiserver on loopback, and kubectl's apply.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Agent } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { expect, vi } from "vitest";
import { root } from "./cli.js";
import { example, readYaml } from "./objects.js";
import { call, startWebhook, writeCertificate } from "./webhook.js";

const HARNESS = join(root, ".cache/harness");
export const CRD = "/apis/apiextensions.k8s.io/v1/customresourcedefinitions/instrumentations.opentelemetry.io";
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

/** The URL path of the Instrumentations of a version, or of one of them. */
export const path = (version, name = "") =>
  `/apis/opentelemetry.io/${version}/namespaces/default/instrumentations${name && `/${name}`}`;

/** Starts a cluster and `otel-crdgen serve`. With `admission`, examples/webhook/admission.yaml is in force. */
export async function startCluster({ admission = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  const caBundle = btoa(await writeCertificate(folder));
  if (admission) {
    const [configuration] = readYaml(example("webhook/admission.yaml"));
    configuration.webhooks[0].clientConfig.caBundle = caBundle;
    writeFileSync(join(folder, "admission.json"), JSON.stringify(configuration));
  }
  // An empty environment keeps a proxy setting or a real kubeconfig away from both.
  const env = { HOME: folder, KUBECONFIG: join(folder, "kubeconfig") };
  const server = spawn(HARNESS, ["serve", folder], {
    env,
    stdio: ["pipe", "pipe", openSync(join(folder, "log"), "w")],
  });
  const exited = once(server, "exit");
  const [line] = await Promise.race([once(createInterface(server.stdout), "line"), exited.then(() => [])]);
  if (!line) throw new Error(readFileSync(join(folder, "log"), "utf8"));
  const { server: url, caFile, token, etcd } = JSON.parse(line);
  const kubeconfig = {
    apiVersion: "v1",
    kind: "Config",
    clusters: [{ name: "test", cluster: { server: url, "certificate-authority": caFile } }],
    users: [{ name: "test", user: { token } }],
    contexts: [{ name: "test", context: { cluster: "test", user: "test", namespace: "default" } }],
    "current-context": "test",
  };
  writeFileSync(env.KUBECONFIG, JSON.stringify(kubeconfig));
  const agent = new Agent({ keepAlive: true, ca: readFileSync(caFile) });

  const cluster = {
    kubeconfig: env.KUBECONFIG,
    webhook: undefined,
    /** A request with the server's answer as it is: its status, its bytes and its warnings. */
    request(method, target, body, headers = {}) {
      const type = method === "PATCH" ? "application/merge-patch+json" : "application/json";
      return call(url + target, {
        method,
        body,
        agent,
        headers: { authorization: `Bearer ${token}`, "content-type": type, ...headers },
      });
    },
    async ok(...args) {
      const response = await cluster.request(...args);
      expect(response.status, response.text).toBeLessThan(300);
      return response.json;
    },
    /** Creates an object with strict field validation. */
    create: (object, query = "") =>
      cluster.request("POST", `${path(object.apiVersion.split("/")[1])}?fieldValidation=Strict${query}`, object),
    dryRun: (object) => cluster.create(object, "&dryRun=All"),
    /** `kubectl apply`, with `input` as the manifest if it is given. */
    async apply(args, input) {
      const child = spawn(HARNESS, ["apply", ...args, ...(input ? ["-f", "-"] : [])], { env });
      child.stdin.end(typeof input === "object" ? JSON.stringify(input) : input);
      const [stdout, stderr, [status]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, "exit"),
      ]);
      return { status, stdout, stderr };
    },
    /** Applies a CRD, gives it the webhook's CA as cert-manager would, and waits until its last version is served. */
    async install(...args) {
      const applied = await cluster.apply(args);
      expect(applied.status, applied.stderr).toBe(0);
      const { spec } = await cluster.ok("GET", CRD);
      if (spec.conversion.webhook)
        await cluster.ok("PATCH", CRD, { spec: { conversion: { webhook: { clientConfig: { caBundle } } } } });
      await eventually(async () => {
        expect((await cluster.ok("GET", CRD)).status.conditions).toContainEqual(
          expect.objectContaining({ type: "Established", status: "True" }),
        );
        await cluster.ok("GET", path(spec.versions.at(-1).name));
      });
      return applied;
    },
    /** The objects as etcd holds them, by name. */
    async stored() {
      const prefix = "/registry/apiextensions.kubernetes.io/opentelemetry.io/instrumentations";
      const body = JSON.stringify({ key: btoa(`${prefix}/`), range_end: btoa(`${prefix}0`) });
      const { kvs = [] } = await (await fetch(`${etcd}/v3/kv/range`, { method: "POST", body })).json();
      const objects = kvs.map(({ value }) => JSON.parse(Buffer.from(value, "base64").toString()));
      return Object.fromEntries(objects.map((object) => [object.metadata.name, object]));
    },
    async startWebhook() {
      cluster.webhook = await startWebhook(folder);
      writeFileSync(join(folder, "webhook-port"), String(cluster.webhook.port));
    },
    async stop() {
      agent.destroy();
      server.stdin.end();
      await Promise.all([exited, cluster.webhook.stop()]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await cluster.startWebhook();
  await eventually(() => cluster.ok("GET", "/readyz"));
  return cluster;
}
