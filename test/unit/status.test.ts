// `status` on what `kubectl get` would print of pods that have been through the operator's stand-in and our webhook.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { admit, FILE, GRPC, object, PREFIX, podFor, variables } from "../support/admission.js";
import { cli, root, scratch } from "../support/cli.js";
import { cartOwners } from "../support/kubelet.js";

const NAMESPACE = { apiVersion: "v1", kind: "Namespace", metadata: { name: "shop" } };
const REPLICA_SET = {
  kind: "ReplicaSet",
  metadata: { name: "cart-1", namespace: "shop", ownerReferences: cartOwners },
};
const RESTART = "kubectl rollout restart deployment/cart --namespace shop";
const ENV = {
  envConfig: { exporter: { endpoint: "http://c:4318" }, sampler: { type: "always_on" } },
  env: variables({ OTEL_LOGS_EXPORTER: "none" }),
  resource: { attributes: { team: "a" } },
  java: { image: "java:1" },
};

function status(items, ...flags) {
  const input = JSON.stringify({ kind: "List", items: [NAMESPACE, REPLICA_SET, ...items] }, null, 4);
  return cli(["status", "-", ...flags], { input });
}
function report(pod, spec, ...more) {
  const { stdout, status: code } = status(
    [{ kind: "Pod", ...pod }, ...(spec ? [object(spec)] : []), ...more],
    "--format=json",
  );
  return { ...JSON.parse(stdout), code };
}
const states = (...args) => report(...args).workloads.map(({ state }) => state);
const withoutManagers = ({ metadata: { managedFields: _gone, ...metadata }, spec }) => ({ metadata, spec });
const withEnvConfig = (spec, more) => ({ ...spec, envConfig: { ...spec.envConfig, ...more } });

describe.each([
  ["the operator alone", ENV, (pod) => pod],
  ["the operator alone, without managedFields", ENV, withoutManagers],
  ["the pod webhook", withEnvConfig(ENV, { env: variables({ A: "a" }) }), withoutManagers],
])("a pod from %s", (_name, spec, asRead) => {
  const own = variables({ OTEL_PROPAGATORS: "b3", OTEL_SERVICE_NAME: "mine" });
  const pod = asRead(admit(podFor("java", { env: own }), spec).pod);

  test("is current while nothing changes that reaches it", () => {
    expect(report(pod, spec)).toMatchObject({
      code: 0,
      restarts: [],
      workloads: [
        {
          kind: "Deployment",
          name: "cart",
          object: "shop/test",
          language: "java",
          agent: "java:1",
          pods: 1,
          state: "current",
        },
      ],
    });
    for (const changed of [
      { ...spec, python: { image: "p", env: variables({ B: "b" }) } },
      withEnvConfig(spec, { propagators: ["xray"] }),
      { ...spec, java: { ...spec.java, resources: {} } },
    ])
      expect(states(pod, changed)).toEqual(["current"]);
  });

  test.each([
    ["endpoint", withEnvConfig(spec, { exporter: { endpoint: "http://d:4318" } })],
    ["missing sampler", withEnvConfig(spec, { sampler: undefined })],
    ["new variable", { ...spec, env: [...spec.env, { name: "B", value: "b" }] }],
    ["variable's value", { ...spec, env: variables({ OTEL_LOGS_EXPORTER: "otlp" }) }],
    ["attribute", { ...spec, resource: { attributes: { team: "b" } } }],
    ["image", { ...spec, java: { image: "java:2" } }],
  ])("is stale with another %s", (_what, changed) => {
    expect(report(pod, changed)).toMatchObject({ code: 1, restarts: [RESTART], workloads: [{ state: "stale" }] });
  });
});

test.each(["java", "nodejs", "python", "dotnet", "go", "apacheHttpd", "nginx", "sdk"])(
  "a new %s pod is current",
  (language) => {
    for (const spec of [ENV, GRPC]) expect(states(admit(podFor(language), spec).pod, spec)).toEqual(["current"]);
  },
);

test("a pod that the injector or the operator has missed is not reached", () => {
  const { arrived } = admit(podFor("java"), FILE);
  for (const pod of [arrived, podFor("java")])
    expect(report(pod, FILE)).toMatchObject({ code: 1, restarts: [RESTART], workloads: [{ state: "not reached" }] });
});

test.each([
  ["a missing object", podFor("java"), undefined, "exactly one Instrumentation"],
  ["a language that reads no config", admit(podFor("nodejs"), FILE).pod, FILE, "not among the languages"],
  [
    "a loader from valueFrom",
    podFor("java", { env: [{ name: "JAVA_TOOL_OPTIONS", valueFrom: { secretKeyRef: { name: "a", key: "b" } } }] }),
    ENV,
    "valueFrom",
  ],
  ["a container that is not there", podFor("java", {}, { "container-names": "other" }), ENV, "no such container"],
])("%s is a skip with its reason, and no restart would help", (_name, pod, spec, reason) => {
  expect(report(pod, spec)).toMatchObject({
    code: 1,
    restarts: [],
    workloads: [{ state: "skipped", reason: expect.stringContaining(reason) }],
  });
});

test("a skipped pod is stale once its object would reach it, and so is one whose agent nothing asks for", () => {
  expect(states(admit(podFor("nodejs"), FILE).pod, GRPC)).toEqual(["stale"]);
  const { spec, metadata } = admit(podFor("java"), ENV).pod;
  expect(states({ spec, metadata: { ...metadata, annotations: {} } }, ENV)).toEqual(["stale"]);
});

test("pods that 5d3b769 has configured are understood", () => {
  const cases = JSON.parse(readFileSync(join(root, "test/unit/fixtures/pods-5d3b769.json"), "utf8"));
  const changed = ({ declarativeConfig }) =>
    declarativeConfig
      ? { declarativeConfig: { ...declarativeConfig, log_level: "debug" } }
      : withEnvConfig(GRPC, { exporter: { protocol: "http/protobuf" } });
  expect(cases.map(({ pod, spec }) => [states(pod, spec), states(pod, changed(spec))].join())).toEqual([
    "current,stale",
    "current,stale",
    "skipped,skipped",
  ]);
});

test("the text has the table, the findings and the commands, and pods that have ended do not count", () => {
  const pod = { kind: "Pod", ...admit(podFor("java"), ENV).pod };
  const misplaced = {
    kind: "Deployment",
    metadata: { name: "pay", namespace: "shop", annotations: { [`${PREFIX}inject-java`]: "true" } },
    spec: { template: { spec: { containers: [{ name: "a" }] } } },
  };
  const items = [
    pod,
    pod,
    { ...pod, status: { phase: "Succeeded" } },
    misplaced,
    object({ ...ENV, java: { image: "java:2" } }),
  ];
  const { stdout } = status(items);
  expect(stdout).toMatch(
    /^NAMESPACE +WORKLOAD.*\nshop +deployment\/cart +app +shop\/test +java +java:1 +2 +stale: .*image\n\n/,
  );
  expect(stdout).toMatch(
    new RegExp(`^Deployment shop/pay: warning: .*\\[misplaced-annotation\\]\\n\\n${RESTART}\\n$`, "m"),
  );
  expect(status(items, "--namespace", "other")).toMatchObject({ status: 0, stdout: "" });
});

test.each([
  [["-"], '{"items": [{"metadata": {}}]}', 1, "<stdin>:1:1: object 1 has no kind"],
  [["-"], "kind: List", 1, "<stdin>:1:1: not valid JSON"],
  [[], "", 2, "found no cluster"],
  [["--kubeconfig", "none"], "", 2, "none: cannot use it: no such file"],
])("status %j with %j is an error", (args, input, code, message) => {
  const cwd = scratch();
  expect(cli(["status", ...args], { input, cwd, env: { HOME: cwd } })).toMatchObject({
    status: code,
    stderr: expect.stringContaining(message),
  });
});
