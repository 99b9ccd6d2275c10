// Applications on the test cluster: their manifests, their pods, and the real agents started from those pods.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { root } from "../paths.js";
import { prepareContainer } from "./container.js";
import { eventually } from "./processes.js";

export const PYTHON_IMAGE = "python-agent:1";
const cached = (name) => join(root, ".cache/sdks", name);
const IMAGES = {
  "autoinstrumentation-java:2.30.0": cached("opentelemetry-javaagent-2.30.0.jar"),
  [PYTHON_IMAGE]: cached("python-image"),
  "node-agent:1": cached("node-image"),
};

/** Each ends one span, `work`, and knows nothing of an SDK. Without `-s` Python could find one that the machine has. */
export const APPS = {
  java: {
    image: "shop/cart:1.10",
    command: [
      "java",
      "-XX:TieredStopAtLevel=1",
      "-cp",
      ["", "opentelemetry-api.jar", "opentelemetry-context.jar"].map(cached).join(":"),
      "App",
    ],
  },
  python: {
    image: "shop/cart:1.10",
    command: [
      "python3",
      "-s",
      "-c",
      "from opentelemetry import trace; trace.get_tracer('app').start_span('work').end()",
    ],
  },
};

export const prefixed = (record) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [`instrumentation.opentelemetry.io/${key}`, value]));

export const template = (name, annotations, containers, spec = {}) => ({
  metadata: { labels: { app: name }, annotations: prefixed(annotations) },
  spec: { containers, ...spec },
});

export const deployment = (name, ...rest) => ({
  apiVersion: "apps/v1",
  kind: "Deployment",
  metadata: { name },
  spec: { selector: { matchLabels: { app: name } }, template: template(name, ...rest) },
});

/** The first pod of a workload, once its controller has created it. */
export const podOf = (cluster, name, namespace = "default") =>
  eventually(async () => {
    const [pod] = await cluster.list(`/api/v1/namespaces/${namespace}/pods?labelSelector=app=${name}`);
    expect(pod).toBeDefined();
    return pod;
  });

/** The events of a pod as `reason: message`, found as `kubectl describe` finds them. */
export async function eventsOf(cluster, { metadata: { namespace, name, uid } }) {
  const selector = `involvedObject.name=${name},involvedObject.uid=${uid},type=Warning`;
  const events = await cluster.list(`/api/v1/namespaces/${namespace}/events?fieldSelector=${selector}`);
  return events.map(({ reason, message }) => `${reason}: ${message}`);
}

/** Starts a container's command with only what its pod's spec gives it. `exited` resolves to what it printed. */
export async function startContainer(cluster, pod, name, hosts = {}) {
  const {
    command: [program, ...args],
    env,
  } = await prepareContainer(cluster, pod, name, { images: IMAGES, hosts });
  const child = spawn(program, args, {
    env: { PATH: process.env.PATH, HOME: process.env.HOME, LANG: "C.UTF-8", ...env },
  });
  onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk) => {
      output += chunk;
    });
  return { exited: once(child, "close").then(() => output) };
}

export const runContainer = async (...args) => (await startContainer(...args)).exited;
