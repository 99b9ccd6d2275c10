// A pod's way through the operator's stand-in and our webhooks, without a cluster.
import { expect } from "vitest";
import { toV1alpha1 } from "../../runtime/index.js";
import { injectPod, podNotices } from "../../runtime/pod-amendment/inject-pod.js";
import { deepFreeze } from "./arbitraries.js";
import { cartOwners, cartPod } from "./kubelet.js";
import { beta, tracing } from "./objects.js";
import { operatorPod } from "./operator/pods.js";
import { asSubmitted } from "./pods.js";

export const PREFIX = "instrumentation.opentelemetry.io/";
export const variables = (record) => Object.entries(record).map(([name, value]) => ({ name, value }));
const WEB_SERVERS = { apacheHttpd: { configPath: "/conf" }, nginx: { configFile: "/conf/nginx.conf" } };
export const object = (spec) => beta({ ...WEB_SERVERS, ...spec }, { namespace: "shop" });
export const GRPC = { envConfig: { exporter: { endpoint: "http://c:4317", protocol: "grpc" } } };
export const FILE = { declarativeConfig: tracing() };

export function podFor(language, container = {}, annotations = {}) {
  const wanted = {
    [`inject-${language.replace("Httpd", "-httpd")}`]: "true",
    "otel-go-auto-target-exe": "/app",
    ...annotations,
  };
  const entries = Object.entries(wanted).map(([key, value]) => [key.includes("/") ? key : PREFIX + key, value]);
  return cartPod(container, { annotations: Object.fromEntries(entries) });
}

/** The pod after the operator, and after both of our webhooks. `before` and `after` are other webhooks, and `world` is what the operator sees differently. */
export function admit(
  authored,
  spec,
  { before = (pod) => pod, after = (pod) => pod, disabled, world: seen, ...options } = {},
) {
  const instrumentation = deepFreeze(object(spec));
  const world = {
    namespace: { name: "shop" },
    owners: cartOwners,
    instrumentations: [toV1alpha1(instrumentation)],
    disabled,
    ...seen,
  };
  const arrived = deepFreeze(after(operatorPod(before(asSubmitted(authored)), world)));
  const context = {
    namespace: { metadata: { name: "shop" } },
    owners: cartOwners,
    instrumentations: [instrumentation],
    ...options,
  };
  const pod = injectPod(arrived, context);
  expect(injectPod(pod, context)).toBe(pod);
  const notices = podNotices(pod, context).map(({ reason, message }) => `${reason}: ${message}`);
  return { arrived, pod, notices, context, world };
}
