// Selection, planning and the pod webhook against the recordings of the released operator.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { applyInjection, planInjection, selectInjections, toV1beta1 } from "../../runtime/index.js";
import { injectPod } from "../../runtime/pod-amendment/inject-pod.js";
import { podRecordings } from "../support/operator/recordings.js";
import { root } from "../support/paths.js";
import { asSubmitted, containerOf, effectOf } from "../support/pods.js";

/** The rows of the table of differences in docs/reference/injection.md, each with the recordings and the parts that show it. */
const DIFFERENCES = {
  "`$(VAR)` in a pod's annotation": {
    "annotation-var-reference": ["cloud.region", "host.ip"],
    "annotation-service-name-var": ["service.name"],
  },
  "`%20` in an annotation or a fixed attribute": {
    "annotation-percent-encoded": ["note"],
    "cr-attributes-percent-encoded": ["team"],
  },
  "A comma in an annotation or a fixed attribute": {
    "annotation-comma-equals-space": ["note", "c"],
    "cr-attributes-special": ["team", "c"],
  },
  "An empty annotation": { "annotation-empty": ["team"] },
  "The user sets `k8s.pod.name`, `k8s.node.name`, `OTEL_NODE_IP`, or `service.name` in the list": {
    "annotation-k8s-pod-name": ["k8s.pod.name"],
    "env-attributes-pod-node-name": ["k8s.pod.name", "k8s.node.name"],
    "spec-env-node-ip": ["OTEL_NODE_IP", "OTEL_EXPORTER_OTLP_ENDPOINT"],
    "env-attributes-service-name": ["service.name"],
  },
  "The user sets `k8s.deployment.name`": {
    "annotation-k8s-deployment-name": ["service.name"],
    "cr-attributes-deployment-name-bare-pod": ["service.name"],
    "env-attributes-deployment-name": ["service.name"],
  },
  "`k8s.node.name` as a fixed attribute": { "cr-attributes-node-name": ["k8s.node.name"] },
  "An empty `OTEL_SERVICE_NAME`": { "env-service-name-empty": ["service.name"] },
  "`OTEL_RESOURCE_ATTRIBUTES` from `valueFrom`": {
    "env-attributes-valuefrom": [
      ...["container", "deployment", "namespace", "node", "pod", "replicaset"].map((kind) => `k8s.${kind}.name`),
      ...["service.instance.id", "service.namespace", "service.version"],
    ],
  },
  "`OTEL_RESOURCE_ATTRIBUTES` twice in a container": { "env-duplicate-names": ["b", "a"] },
  "A language's variable refers to one of `spec.env`": {
    "language-env-refers-to-spec-env": ["OTEL_EXPORTER_OTLP_HEADERS"],
  },
  "A Go application sets attributes of its own": { "go-app-has-env": ["service.namespace"] },
  "An image name with capitals": { "image-uppercase": ["service.version"] },
  "A dot in the name of a TLS Secret or ConfigMap": {
    "tls-dotted-name": ["/otel-auto-instrumentation-configmap-kube-root-ca.crt"],
  },
  "A missing TLS Secret or ConfigMap": { "tls-secret-missing": ["containers"] },
  "An `inject-` label": { "label-instead-of-annotation": ["containers"] },
};

const AGENT =
  /^(JAVA_TOOL_OPTIONS|NODE_OPTIONS|PYTHONPATH|LD_LIBRARY_PATH|CORECLR_|DOTNET_|OTEL_DOTNET_AUTO_HOME|\/otel-auto-instrumentation-(java|nodejs|python|dotnet)|\/opt\/|\/etc\/nginx|\/usr\/local|\/sys\/)/;

/** The parts in which two effects differ, leaving the agent aside. */
function differences(ours, theirs) {
  return Object.keys(ours).flatMap((part) =>
    Object.keys({ ...ours[part], ...theirs[part] }).filter(
      (key) => !AGENT.test(key) && !isDeepStrictEqual(ours[part][key], theirs[part][key]),
    ),
  );
}

test.each(Object.keys(DIFFERENCES))("the manual lists the difference %j", (row) => {
  expect(readFileSync(join(root, "docs/reference/injection.md"), "utf8")).toContain(`| ${row} |`);
});

describe.each(podRecordings)("$name", (recording) => {
  const { name, instrumentation, pod, expectedPod, owners } = recording;
  const namespace = { metadata: { name: recording.namespace, annotations: recording.namespaceAnnotations } };
  const { targets } = selectInjections({ pod, namespace, instrumentations: [instrumentation] });
  const configured = [...expectedPod.spec.containers, ...(expectedPod.spec.initContainers ?? [])]
    .filter(({ env }) => env?.some((variable) => variable.name === "OTEL_RESOURCE_ATTRIBUTES_POD_NAME"))
    .map((container) => container.name);

  /** The author's pod with the plan of one target applied. */
  function planned(target) {
    const plan = planInjection({ ...target, pod, owners, namespace: recording.namespace });
    const sidecar = target.sidecar ? [{ name: target.sidecar }] : [];
    return applyInjection({ ...pod, spec: { ...pod.spec, containers: [...pod.spec.containers, ...sidecar] } }, plan);
  }

  test("the same containers are picked, and get the same settings or a listed difference", () => {
    const picked = targets.map(({ sidecar, container }) => sidecar ?? container);
    const found = picked.sort().join() === configured.sort().join() ? [] : ["containers"];
    for (const target of found.length > 0 ? [] : targets) {
      const receiver = target.sidecar ?? target.container;
      found.push(...differences(effectOf(planned(target), receiver), effectOf(expectedPod, receiver)));
    }
    expect(found).toEqual(Object.values(DIFFERENCES).flatMap((row) => row[name] ?? []));
  });

  test("the webhook leaves the operator's pod alone, and with a protocol gives the agent plus the author's plan", () => {
    const arrived = { ...expectedPod, metadata: asSubmitted(pod).metadata };
    expect(injectPod(arrived, { namespace, instrumentations: [instrumentation], owners })).toBe(arrived);

    const object = structuredClone(toV1beta1(instrumentation));
    object.spec.envConfig = {
      ...object.spec.envConfig,
      exporter: { ...object.spec.envConfig?.exporter, protocol: "grpc" },
    };
    const result = injectPod(arrived, { namespace, instrumentations: [object], owners });
    if (configured.length === 0) expect(result).toBe(arrived);
    for (const target of configured.length > 0 ? targets : []) {
      const receiver = target.sidecar ?? target.container;
      const effect = effectOf(result, receiver);
      // The operator moves the first of two lists behind the second, and the order that they had is then lost.
      const reordered = name === "env-duplicate-names" ? ["a", "b"] : [];
      expect(differences(effect, effectOf(planned({ ...target, instrumentation: object }), receiver))).toEqual(
        reordered,
      );
      for (const variable of containerOf(expectedPod, receiver).env.filter((one) => AGENT.test(one.name)))
        if (name !== "python-spec-env-pythonpath") expect(containerOf(result, receiver).env).toContainEqual(variable);
    }
    expect(result.spec.initContainers).toEqual(expectedPod.spec.initContainers);
  });
});
