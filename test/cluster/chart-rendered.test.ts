// What the real Helm renders from the chart.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { INJECTION_LANGUAGES } from "../../runtime/index.js";
import { root, scratch } from "../support/cli.js";
import { CHART, EVERY_VALUE, sets } from "../support/cluster/chart.js";
import { SYSTEM } from "../support/cluster/index.js";
import { run, TOOLS } from "../support/cluster/processes.js";
import { crdFile, example, readYaml } from "../support/objects.js";

const offline = (tool, ...args) => run(join(TOOLS, tool), args, { cwd: root, env: { HOME: scratch() } });
const documents = (text) => parseAllDocuments(text).map((document) => document.toJS());
const byName = (objects) =>
  Object.fromEntries(objects.map((object) => [`${object.kind} ${object.metadata.name}`, object]));

async function rendered(values = {}, file = {}) {
  const { stdout, stderr } = await offline(
    "helm",
    "template",
    "otel-crdgen",
    CHART,
    "--namespace",
    SYSTEM,
    "--kube-version",
    "1.30.0",
    ...sets(values),
    `--values=${join(scratch({ "v.json": JSON.stringify(file) }), "v.json")}`,
  );
  expect(stderr).toBe("");
  const objects = byName(documents(stdout));
  const crd = objects["CustomResourceDefinition instrumentations.opentelemetry.io"];
  expect(crd.metadata.annotations["helm.sh/resource-policy"]).toBe("keep");
  delete crd.metadata.annotations["helm.sh/resource-policy"];
  return { objects, crd };
}

describe("rendered", () => {
  test("it equals the plain manifests", async () => {
    const plain = ["webhook", "admission", "inject"].flatMap((name) => readYaml(example(`webhook/${name}.yaml`)));
    const overlay = documents((await offline("kubectl", "kustomize", example("webhook/crd"))).stdout);
    expect((await rendered()).objects).toEqual(byName([...plain, ...overlay]));
  });

  test("the other channel has its CRD, and without injection nothing has permissions", async () => {
    const { objects, crd } = await rendered({ channel: "experimental", "injection.enabled": false, replicas: 1 });
    expect(crd.spec).toEqual(readYaml(crdFile("experimental"))[0].spec);
    expect(Object.keys(objects).join()).not.toMatch(/injector|Role|Disruption/);
  });

  test("it passes the linter, takes every language, and is at the package's version", async () => {
    expect((await offline("helm", "lint", "--strict", "--kube-version", "1.30.0", CHART)).status).toBe(0);
    await rendered({ "injection.languages": `{${INJECTION_LANGUAGES}}` });
    const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    expect(readYaml(join(root, CHART, "Chart.yaml"))[0].appVersion).toBe(version);
  });

  test.each([
    { channel: "beta" },
    { replica: 3 },
    { "webhook.port": 70000 },
    { "injection.languages": "{ruby}" },
    { "certificates.source": "none" },
    { "injection.resource.limits.cpu": 1 },
    { "image.digest": "latest" },
  ])("the values %j are refused", async (values) => {
    expect((await offline("helm", "template", CHART, ...sets(values))).stderr).toContain(
      "values don't meet the specifications",
    );
  });

  test("each Deployment has the shared values and its own, and text stays text", async () => {
    const { objects } = await rendered({}, EVERY_VALUE);
    const [webhook, injector] = ["webhook", "injector"].map((name) => objects[`Deployment otel-crdgen-${name}`].spec);
    const { nodeSelector, tolerations, affinity, securityContext, extraEnv, podAnnotations, image } = EVERY_VALUE;
    expect(webhook.template).toMatchObject({
      metadata: { annotations: podAnnotations, labels: { "app.kubernetes.io/name": "otel-crdgen-webhook", tier: "1" } },
      spec: {
        nodeSelector,
        tolerations,
        affinity,
        securityContext,
        hostNetwork: true,
        priorityClassName: "system-cluster-critical",
      },
    });
    expect(webhook.template.spec.containers[0]).toMatchObject({
      image: `otel-crdgen@${image.digest}`,
      imagePullPolicy: "Always",
      env: extraEnv,
      args: expect.arrayContaining(["--port=10250", "--timeout=20"]),
      resources: { requests: { cpu: "50m", memory: "128Mi" }, limits: { memory: "2Gi" } },
      securityContext: { runAsUser: 1001, readOnlyRootFilesystem: true },
    });
    expect(injector).toMatchObject({
      replicas: 1,
      template: {
        spec: { containers: [{ ports: [{ containerPort: 10251 }], resources: { limits: { memory: "3Gi" } } }] },
      },
    });
    expect(objects["MutatingWebhookConfiguration otel-crdgen-injector"].webhooks[0]).toMatchObject({
      timeoutSeconds: 3,
      objectSelector: EVERY_VALUE.injection.objectSelector,
      namespaceSelector: { matchExpressions: [{ values: ["kube-system", SYSTEM] }, { key: "quiet" }] },
    });
    expect(Object.values(objects).filter(({ metadata }) => metadata.labels?.team !== "no")).toEqual([]);
    expect(objects["Certificate otel-crdgen-webhook"].spec.issuerRef).toEqual({ name: "ours" });
    expect(
      Object.keys(objects)
        .filter((name) => /Issuer|Monitor|Rule|Policy/.test(name))
        .sort(),
    ).toEqual(
      ["NetworkPolicy", "PrometheusRule", "ServiceMonitor"].flatMap((kind) => [
        `${kind} otel-crdgen-injector`,
        `${kind} otel-crdgen-webhook`,
      ]),
    );
  });

  test.each([
    [{ "webhook.port": 443 }, "below port 1024"],
    [{ "injection.securePort": 9443 }, "different ports"],
  ])("on the host's network, %j is refused", async (values, message) => {
    const { stderr } = await offline(
      "helm",
      "template",
      CHART,
      "--kube-version=1.30.0",
      ...sets({ hostNetwork: true, ...values }),
    );
    expect(stderr).toContain(message);
  });
});
