// Clusters whose conversion and admission webhooks are one `otel-crdgen serve` that the test controls.
import assert from "node:assert";
import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { example, readYaml } from "../objects.js";
import { startWebhook, writeCertificate } from "../webhook.js";
import { apiClient, CRD, CRDS, startEtcd } from "./client.js";
import { startControlPlane } from "./control-plane.js";
import { eventually, freePort, startServer } from "./processes.js";

export { CRD, path } from "./client.js";
export { SYSTEM } from "./control-plane.js";
export { eventually } from "./processes.js";

/** With `admission`, examples/webhook/admission.yaml is in force. */
export async function startCluster({ admission = false, controllers = false } = {}) {
  const cluster = await startControlPlane({ controllers });
  const caBundle = btoa(await writeCertificate(cluster.folder));
  const service = readYaml(example("webhook/webhook.yaml")).find(({ kind }) => kind === "Service");
  await cluster.mustApply([], service);
  cluster.backends.push(({ metadata }) => metadata.name === service.metadata.name && cluster.webhook.port);
  cluster.onStop(() => cluster.webhook.stop());
  Object.assign(cluster, {
    async admit() {
      for (const configuration of readYaml(example("webhook/admission.yaml"))) {
        for (const { clientConfig } of configuration.webhooks) clientConfig.caBundle = caBundle;
        await cluster.mustApply([], configuration);
      }
    },
    async startWebhook() {
      cluster.webhook = await startWebhook(cluster.folder);
    },
    /** Applies a CRD, gives it the webhook's CA as cert-manager would, and waits until its last version is served. */
    async install(...args) {
      const applied = await cluster.mustApply(args);
      if ((await cluster.ok("GET", CRD)).spec.conversion.webhook)
        await cluster.ok("PATCH", CRD, { spec: { conversion: { webhook: { clientConfig: { caBundle } } } } });
      await cluster.established();
      return applied;
    },
    /** Removes the CRD with its objects, if it is there. */
    async uninstall() {
      await cluster.request("DELETE", CRD);
      await eventually(async () => assert.equal((await cluster.request("GET", CRD)).status, 404));
    },
  });
  await cluster.startWebhook();
  if (admission) await cluster.admit();
  return cluster;
}

/** The API server for custom resources of the oldest supported Kubernetes, with one CRD. It has no admission. */
export async function startOldestCluster(crdPath) {
  const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  const caBundle = btoa(await writeCertificate(folder));
  const [etcd, webhook, port, token] = [
    await startEtcd(folder),
    await startWebhook(folder),
    await freePort(),
    randomUUID(),
  ];
  const client = apiClient(`https://127.0.0.1:${port}`, token, () =>
    readFileSync(join(folder, "apiserver.crt"), "utf8"),
  );
  const stopServer = await startServer("oldest", [folder, etcd.url, port, webhook.port, token], folder, () =>
    client.ok("GET", CRDS),
  );
  const [crd] = readYaml(crdPath);
  crd.spec.conversion.webhook.clientConfig.caBundle = caBundle;
  await client.ok("POST", CRDS, crd);
  await client.established();
  async function stop() {
    client.close();
    await Promise.all([stopServer(), webhook.stop(), etcd.stop()]);
    rmSync(folder, { recursive: true, force: true });
  }
  return { ...client, stop };
}
