// Watches Instrumentations, and notes on each what a Java container in its namespace would get.
import { KubeConfig, KubernetesObjectApi, makeInformer, PatchStrategy, type V1Pod } from "@kubernetes/client-node";
import { applyInjection, planInjection, type V1beta1Instrumentation } from "otel-crdgen";

const API_VERSION = "opentelemetry.io/v1beta1";
const PREVIEW = "example.opentelemetry.io/java-preview";
const pod: V1Pod = { metadata: { name: "preview" }, spec: { containers: [{ name: "app", image: "app:1.0" }] } };

const kubeConfig = new KubeConfig();
kubeConfig.loadFromDefault();
const api = KubernetesObjectApi.makeApiClient(kubeConfig);

async function reconcile(instrumentation: V1beta1Instrumentation): Promise<void> {
  const { name, namespace, annotations } = instrumentation.metadata ?? {};
  // A real operator does this in its pod webhook, and creates plan.configMap before it admits the pod.
  const plan = planInjection({ instrumentation, pod, namespace, language: "java" });
  const injected: V1Pod = applyInjection(pod, plan);
  const preview = plan.skipped || (injected.spec?.containers[0]?.env ?? []).map((variable) => variable.name).join(" ");
  if (annotations?.[PREVIEW] === preview) return;

  const patch: V1beta1Instrumentation = {
    apiVersion: API_VERSION,
    kind: "Instrumentation",
    metadata: { name, namespace, annotations: { [PREVIEW]: preview } },
  };
  await api.patch(patch, undefined, undefined, "example-operator", undefined, PatchStrategy.MergePatch);
}

const informer = makeInformer(kubeConfig, `/apis/${API_VERSION}/instrumentations`, () =>
  api.list<V1beta1Instrumentation>(API_VERSION, "Instrumentation"),
);
for (const event of ["add", "update"] as const) informer.on(event, (object) => reconcile(object).catch(console.error));
informer.on("error", () => setTimeout(() => informer.start(), 5000));
await informer.start();
