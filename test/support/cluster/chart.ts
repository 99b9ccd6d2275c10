// Installs the chart on a cluster with stand-ins, and tells whether it works there.
import { expect, onTestFinished } from "vitest";
import { beta, tracing } from "../objects.js";
import { startGuideCluster } from "./guides.js";
import { eventually } from "./processes.js";
import { template } from "./workloads.js";

export const CHART = "charts/otel-crdgen";
export const sets = (values) => Object.entries(values).flatMap(([key, value]) => ["--set", `${key}=${value}`]);

export async function newCluster(options) {
  const cluster = await startGuideCluster(options);
  onTestFinished(cluster.stop);
  return cluster;
}

/** An object with a config is converted both ways and reaches a pod, and one with a mistake is refused by our admission. */
export async function expectWorking(cluster, language = "java") {
  const object = beta({ declarativeConfig: tracing() });
  await eventually(() => cluster.mustApply([], object));
  expect((await cluster.apply([], beta({ declarativeConfig: { file_format: "7.0" } }))).stderr).toContain(
    "is not supported",
  );
  const { metadata, spec } = template("app", { [`inject-${language}`]: "test" }, [{ name: "app", image: "app" }]);
  await eventually(async () => {
    const pod = await cluster.ok("POST", "/api/v1/namespaces/default/pods?dryRun=All", {
      metadata: { ...metadata, name: "app" },
      spec,
    });
    expect(pod.spec.containers[0].env.map(({ name }) => name)).toContain("OTEL_CONFIG_FILE");
  });
}

export async function mustHelm(cluster, ...args) {
  const { status, stdout, stderr } = await cluster.helm(args);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Each of the values that real clusters need, with text that YAML or a template could misread. */
export const EVERY_VALUE = {
  global: { commonLabels: { team: "no" }, priorityClassName: "system-cluster-critical" },
  image: { digest: `sha256:${"0".repeat(64)}`, pullPolicy: "Always" },
  certificates: { issuerRef: { name: "ours" } },
  prometheus: { servicemonitor: { enabled: true, labels: { release: "monitoring" } } },
  resources: { limits: { memory: "2Gi" } },
  nodeSelector: { pool: "on" },
  tolerations: [{ key: "system", operator: "Exists" }],
  affinity: { nodeAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 1, preference: {} }] } },
  hostNetwork: true,
  securityContext: { fsGroup: 1000000000 },
  containerSecurityContext: { runAsUser: 1001 },
  extraArgs: ["--timeout=20"],
  extraEnv: [{ name: "NOTE", value: "{{ a }}: #b\n0755" }],
  podLabels: { tier: 1, "app.kubernetes.io/name": "ignored" },
  podAnnotations: { note: "{{ a }}: #b\nno" },
  deploymentAnnotations: { a: "b" },
  serviceLabels: { a: "b" },
  serviceAnnotations: { a: "b" },
  networkPolicy: { enabled: true },
  webhook: { securePort: 10250, timeoutSeconds: 15 },
  injection: {
    replicas: 1,
    timeoutSeconds: 3,
    resources: { limits: { memory: "3Gi" } },
    namespaceSelector: { matchExpressions: [{ key: "quiet", operator: "DoesNotExist" }] },
    objectSelector: { matchExpressions: [{ key: "quiet", operator: "DoesNotExist" }] },
  },
};
