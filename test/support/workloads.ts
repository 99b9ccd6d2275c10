// Workloads that ask for instrumentation.
export const OF_OPERATOR = "instrumentation.opentelemetry.io/";

/** `asks` has the operator's annotations without their prefix. */
export function workload(asks, { kind = "Deployment", containers = [{ name: "app" }], ...metadata } = {}) {
  const annotations = Object.fromEntries(Object.entries(asks).map(([key, value]) => [OF_OPERATOR + key, value]));
  const spec = { template: { metadata: { annotations }, spec: { containers } } };
  return {
    apiVersion: kind === "Rollout" ? "argoproj.io/v1alpha1" : "apps/v1",
    kind,
    metadata: { name: "cart", ...metadata },
    spec: kind === "CronJob" ? { jobTemplate: { spec } } : spec,
  };
}

export const named = (object, name, namespace = undefined) => ({ ...object, metadata: { name, namespace } });

/** Documents for standard input. */
export const stream = (...objects) => objects.map((object) => JSON.stringify(object, null, 1)).join("\n---\n");
