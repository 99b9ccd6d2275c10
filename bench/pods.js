// Creates pods on a real control plane. The test support is TypeScript, so it is bundled first.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { parse } from "yaml";
import { exampleText } from "./inputs.js";
import { node, peakMebibytes, race } from "./measure.js";
import { startAllowing } from "./servers.js";

const outfile = ".cache/bench/support.js";
const modules = ["cluster/index", "operator/server", "objects", "webhook"];
const contents = modules.map((name) => `export * from "./test/support/${name}.js";`).join("\n");
await build({
  stdin: { contents, resolveDir: "." },
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const support = await import(pathToFileURL(outfile));
const { call, crdFile, eventually, example, path, readYaml, SYSTEM, startCluster, startOperator, startWebhook } =
  support;

const PODS_IN_A_ROUND = 50;
const STATUS_PODS = 10_000;
const bin = "dist/cli/main.js";

/** Two namespaces have the shipped webhook configurations. One's go to `serve`, the other's to a server that only allows. */
export async function measurePods(objects) {
  const cluster = await startCluster();
  try {
    await cluster.install("-f", crdFile("standard"));
    const operator = await startOperator(cluster);
    const shipped = readYaml(example("webhook/inject.yaml"));
    await cluster.mustApply([], {
      apiVersion: "v1",
      kind: "List",
      items: shipped.filter(({ kind }) => /Role|Account/.test(kind)),
    });
    const instrumentation = parse(exampleText("declarative.yaml"));
    for (let index = 0; index < objects; index++)
      await cluster.ok("POST", path("v1beta1"), { ...instrumentation, metadata: { name: `object-${index}` } });

    const serve = await startWebhook(cluster.folder, ["--inject"], {
      KUBECONFIG: await cluster.kubeconfigOf(SYSTEM, "otel-crdgen-injector"),
    });
    cluster.onStop(serve.stop);
    const cert = readFileSync(`${cluster.folder}/tls.crt`, "utf8");
    const allowing = await startAllowing(`${cluster.folder}/tls.crt`, `${cluster.folder}/tls.key`);
    cluster.onStop(allowing.stop);
    await eventually(async () => {
      if ((await call(`https://127.0.0.1:${serve.port}/readyz`, { ca: cert })).status !== 200)
        throw new Error("not ready");
    });

    // The operator answers from its caches, and so does its stand-in here.
    const instrumentations = [await cluster.ok("GET", path("v1alpha1", "object-0"))];
    operator.readWorld = ({ namespace }) => ({
      namespace: { name: namespace },
      owners: [{ kind: "Deployment", name: "cart" }],
      instrumentations,
    });

    async function podCreator(namespace, port) {
      await cluster.ok("POST", "/api/v1/namespaces", { metadata: { name: namespace } });
      await cluster.ok("POST", `/api/v1/namespaces/${namespace}/serviceaccounts`, { metadata: { name: "default" } });
      for (const {
        webhooks: [hook],
        ...configuration
      } of shipped.filter(({ webhooks }) => webhooks?.length === 1)) {
        const clientConfig = {
          url: `https://127.0.0.1:${port}${hook.clientConfig.service.path}`,
          caBundle: btoa(cert),
        };
        const namespaceSelector = { matchLabels: { "kubernetes.io/metadata.name": namespace } };
        await cluster.mustApply([], {
          ...configuration,
          metadata: { name: `otel-crdgen-${namespace}` },
          webhooks: [{ ...hook, clientConfig, namespaceSelector }],
        });
      }
      const labels = { app: "cart" };
      const annotations = { "instrumentation.opentelemetry.io/inject-java": "default/object-0" };
      const template = {
        metadata: { labels, annotations },
        spec: { containers: [{ name: "app", image: "shop/cart:1.10" }] },
      };
      const owner = (kind, { name, uid }) => [{ apiVersion: "apps/v1", kind, name, uid }];
      const { metadata } = await cluster.ok("POST", `/apis/apps/v1/namespaces/${namespace}/replicasets`, {
        metadata: { name: "cart-1", ownerReferences: owner("Deployment", { name: "cart", uid: "1" }) },
        spec: { selector: { matchLabels: labels }, template },
      });
      const pod = {
        ...template,
        metadata: { ...template.metadata, generateName: "cart-1-", ownerReferences: owner("ReplicaSet", metadata) },
      };
      const create = async () => {
        const { spec } = await cluster.ok("POST", `/api/v1/namespaces/${namespace}/pods`, pod);
        const hasFile = spec.containers[0].env.some(({ name }) => name === "OTEL_CONFIG_FILE");
        if (hasFile !== (port === serve.port)) throw new Error(`the pod in ${namespace} is not as expected`);
      };
      await eventually(create);
      return async () => {
        const start = performance.now();
        for (let count = 0; count < PODS_IN_A_ROUND; count++) await create();
        return (performance.now() - start) / PODS_IN_A_ROUND;
      };
    }
    const times = await race(await podCreator("ours", serve.port), await podCreator("peer", allowing.port), 25);
    const mebibytes = peakMebibytes(serve.pid);

    // More of the same pods, past the webhooks.
    await cluster.kubectl(["delete", "mutatingwebhookconfigurations,validatingwebhookconfigurations", "--all"]);
    const [{ metadata, spec }, ...others] = await cluster.list("/api/v1/namespaces/ours/pods");
    const { generateName, labels, annotations, ownerReferences } = metadata;
    const copy = { metadata: { generateName, labels, annotations, ownerReferences }, spec };
    let count = others.length + 1;
    const fill = async () => {
      while (count++ < STATUS_PODS) await cluster.ok("POST", "/api/v1/namespaces/ours/pods", copy);
    };
    await Promise.all(Array.from({ length: 8 }, fill));
    const start = performance.now();
    const status = node([bin, "status", "--kubeconfig", cluster.kubeconfig, "--namespace", "ours", "--format", "json"]);
    if (JSON.parse(status.stdout).workloads[0].pods !== STATUS_PODS) throw new Error("status has not seen every pod");
    return { times, mebibytes, status: { mebibytes: status.mebibytes, seconds: (performance.now() - start) / 1000 } };
  } finally {
    await cluster.stop();
  }
}
