// A real etcd, kube-apiserver and kube-controller-manager on loopback, with kubectl and Helm.
import assert from "node:assert";
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../paths.js";
import { apiClient, startEtcd } from "./client.js";
import { freePort, run, startServer, TOOLS } from "./processes.js";
import { startServiceProxy } from "./services.js";

export const SYSTEM = "opentelemetry-operator-system";
const CONTROLLERS = "deployment,replicaset,job,cronjob,serviceaccount,namespace,garbagecollector,disruption";

/** Without `controllers` there are no pods but those that a test creates, and no default service accounts. */
export async function startControlPlane({ controllers = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  const write = (name, content) => {
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
    return join(folder, name);
  };
  const etcd = await startEtcd(folder);
  const [port, token, caFile] = [await freePort(), randomUUID(), join(folder, "apiserver.crt")];
  const url = `https://127.0.0.1:${port}`;
  const client = apiClient(url, token, () => readFileSync(caFile, "utf8"));
  const proxy = await startServiceProxy(join(folder, "proxy"), () => client.list("/api/v1/services"));

  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const signingKey = write("accounts.key", privateKey.export({ type: "sec1", format: "pem" }));
  const connection = { proxyProtocol: "HTTPConnect", transport: { uds: { udsName: join(folder, "proxy") } } };
  const flags = Object.entries({
    "etcd-servers": etcd.url,
    "secure-port": port,
    "cert-dir": folder,
    "bind-address": "127.0.0.1",
    "advertise-address": "127.0.0.1",
    "endpoint-reconciler-type": "none",
    "service-cluster-ip-range": "127.0.9.0/24",
    "authorization-mode": "RBAC",
    "allow-privileged": true,
    "token-auth-file": write("tokens.csv", `${token},admin,admin,system:masters\n`),
    "service-account-issuer": url,
    "service-account-key-file": signingKey,
    "service-account-signing-key-file": signingKey,
    "egress-selector-config-file": write("egress.json", {
      apiVersion: "apiserver.k8s.io/v1beta1",
      kind: "EgressSelectorConfiguration",
      egressSelections: [{ name: "cluster", connection }],
    }),
  }).map(([name, value]) => `--${name}=${value}`);
  const startApiServer = () => startServer("kube-apiserver", flags, folder, () => client.ok("GET", "/readyz"));
  let stopApiServer = await startApiServer();

  const kubeconfigFor = (userToken) =>
    write(`kubeconfig-${randomUUID()}`, {
      apiVersion: "v1",
      kind: "Config",
      clusters: [{ name: "test", cluster: { server: url, "certificate-authority": caFile } }],
      users: [{ name: "test", user: { token: userToken } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "test", namespace: "default" } }],
      "current-context": "test",
    });
  const kubeconfig = kubeconfigFor(token);
  const manager = [
    `--kubeconfig=${kubeconfig}`,
    "--secure-port=0",
    "--leader-elect=false",
    `--controllers=${CONTROLLERS}`,
  ];
  const stopControllers = controllers ? await startServer("kube-controller-manager", manager, folder) : undefined;
  await client.ok("POST", "/api/v1/namespaces", { metadata: { name: SYSTEM } });

  const env = { HOME: folder, KUBECONFIG: kubeconfig, PATH: `${TOOLS}:${process.env.PATH}`, NO_COLOR: "1" };
  const cleanUps = [];
  const cluster = {
    ...client,
    folder,
    port,
    kubeconfig,
    stored: etcd.stored,
    backends: proxy.backends,
    /** Runs before the servers stop, the latest first. */
    onStop: (cleanUp) => cleanUps.unshift(cleanUp),
    kubectl: (args, input) => run("kubectl", args, { env, input, cwd: root }),
    helm: (args) => run("helm", args, { env, cwd: root }),
    /** Runs commands as a reader would paste them, and stops at the first that fails. */
    shell: (script, cwd = root) => run("bash", ["--norc", "-euo", "pipefail", "-c", script], { env, cwd }),
    /** `kubectl apply`, with `input` as the manifest if it is given. */
    apply: (args, input) => cluster.kubectl(["apply", ...args, ...(input ? ["-f", "-"] : [])], input),
    async mustApply(...args) {
      const applied = await cluster.apply(...args);
      assert.equal(applied.status, 0, applied.stderr);
      return applied;
    },
    /** A kubeconfig with only the rights of a service account. */
    async kubeconfigOf(namespace, account) {
      const target = `/api/v1/namespaces/${namespace}/serviceaccounts/${account}/token`;
      return kubeconfigFor((await client.ok("POST", target, { spec: {} })).status.token);
    },
    /** Kills the API server, calls `meanwhile`, and starts it again. */
    async restartApiServer(meanwhile) {
      await stopApiServer();
      await meanwhile?.();
      stopApiServer = await startApiServer();
    },
    async stop() {
      for (const cleanUp of cleanUps) await cleanUp();
      client.close();
      await Promise.all([stopControllers?.(), stopApiServer(), etcd.stop()]);
      proxy.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return cluster;
}
