// Stands in for a node that can run one image, ours: each such pod becomes a process, behind its Services once ready.
import { call, startServe } from "../webhook.js";
import { prepareContainer } from "./container.js";
import { controlLoop } from "./processes.js";

async function startProcess(cluster, pod) {
  const { containers, serviceAccountName, automountServiceAccountToken } = pod.spec;
  const { command, env } = await prepareContainer(cluster, pod, containers[0].name);
  if (automountServiceAccountToken !== false)
    env.KUBECONFIG = await cluster.kubeconfigOf(pod.metadata.namespace, serviceAccountName);
  return startServe(command, env);
}

export function startNode(cluster, startContainer = startProcess) {
  const running = new Map();
  const node = {
    /** While a pod's name starts with this, its process is killed and not started again. */
    crashing: undefined,
    processesOf: (prefix) => [...running.values()].filter(({ pod }) => pod.metadata.name.startsWith(prefix)),
  };

  async function start(pod) {
    // The process gets a free port, which stands for the one that the pod tells it to listen on.
    const containerPort = Number(
      pod.spec.containers[0].args.find((word) => word.startsWith("--port=")).slice("--port=".length),
    );
    running.set(pod.metadata.uid, { pod, containerPort, ready: false, ...(await startContainer(cluster, pod)) });
  }
  const numberOf = (pod, port) => pod.spec.containers[0].ports.find(({ name }) => name === port)?.containerPort ?? port;

  async function probe(entry) {
    const { metadata, spec } = entry.pod;
    const { path, port } = spec.containers[0].readinessProbe.httpGet;
    const { status } = await call(`https://127.0.0.1:${entry.port}${path}`, { rejectUnauthorized: false });
    if (status !== 200 || numberOf(entry.pod, port) !== entry.containerPort) return;
    const conditions = [{ type: "Ready", status: "True", lastTransitionTime: new Date().toISOString() }];
    await cluster.ok("PATCH", `/api/v1/namespaces/${metadata.namespace}/pods/${metadata.name}/status`, {
      status: { phase: "Running", conditions },
    });
    entry.ready = true;
  }

  const stopLoop = controlLoop(async () => {
    const pods = (await cluster.list("/api/v1/pods?labelSelector=app.kubernetes.io/name")).filter(
      ({ metadata, spec }) =>
        spec.containers[0].image.includes("otel-crdgen") && !(node.crashing && metadata.name.startsWith(node.crashing)),
    );
    for (const [uid, { stop }] of running) {
      if (pods.some(({ metadata }) => metadata.uid === uid)) continue;
      running.delete(uid);
      await stop();
    }
    await Promise.allSettled(pods.filter(({ metadata }) => !running.has(metadata.uid)).map(start));
    for (const entry of running.values()) if (!entry.ready) await probe(entry);
  });
  cluster.backends.push(
    ({ metadata, spec }, { targetPort }) =>
      [...running.values()].find(
        ({ pod, ready, containerPort }) =>
          ready &&
          pod.metadata.namespace === metadata.namespace &&
          numberOf(pod, targetPort) === containerPort &&
          Object.entries(spec.selector).every(([key, value]) => pod.metadata.labels[key] === value),
      )?.port,
  );
  cluster.onStop(async () => {
    await stopLoop();
    await Promise.all([...running.values()].map(({ stop }) => stop()));
  });
  return node;
}
