// The Helm chart, with the real Helm.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { INJECTION_LANGUAGES } from "../../runtime/index.js";
import { root, scratch } from "../support/cli.js";
import { listOf, releasedObjects, startGuideCluster, storedVersions } from "../support/cluster/guides.js";
import { CRD, eventually, path, SYSTEM } from "../support/cluster/index.js";
import { run, TOOLS } from "../support/cluster/processes.js";
import { template } from "../support/cluster/workloads.js";
import { beta, crdFile, example, readYaml, tracing } from "../support/objects.js";
import { operatorCrd } from "../support/upstream.js";

const CHART = "charts/otel-crdgen";
const GUIDE = "docs/helm.md";
const sets = (values) => Object.entries(values).flatMap(([key, value]) => ["--set", `${key}=${value}`]);
const offline = (tool, ...args) => run(join(TOOLS, tool), args, { cwd: root, env: { HOME: scratch() } });
const documents = (text) => parseAllDocuments(text).map((document) => document.toJS());
const byName = (objects) =>
  Object.fromEntries(objects.map((object) => [`${object.kind} ${object.metadata.name}`, object]));

async function rendered(values = {}) {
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
  ])("the values %j are refused", async (values) => {
    expect((await offline("helm", "template", CHART, ...sets(values))).stderr).toContain(
      "values don't meet the specifications",
    );
  });
});

async function newCluster() {
  const cluster = await startGuideCluster();
  onTestFinished(cluster.stop);
  return cluster;
}

/** An object with a config is converted both ways and reaches a pod, and one with a mistake is refused by our admission. */
async function expectWorking(cluster, language = "java") {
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

async function mustHelm(cluster, ...args) {
  const { status, stdout, stderr } = await cluster.helm(args);
  expect(status, stderr).toBe(0);
  return stdout;
}

test("the guide's install works, and uninstalling keeps the objects for the next install", async () => {
  const cluster = await newCluster();
  await cluster.follow(GUIDE, "Installing");
  await expectWorking(cluster);
  expect(await mustHelm(cluster, "get", "notes", "telemetry", "--namespace", "otel-system")).toContain(
    "Before you uninstall",
  );
  const before = await cluster.stored();
  expect(await mustHelm(cluster, "uninstall", "telemetry", "--namespace", "otel-system", "--wait")).toContain(
    "were kept",
  );
  expect(await cluster.stored()).toEqual(before);
  await cluster.follow(GUIDE, "Installing");
  await expectWorking(cluster);
});

test("any name works with the chart's own certificate, which upgrades keep", async () => {
  const cluster = await newCluster();
  const [release, namespace] = [`1.${"x".repeat(39)}-${"y".repeat(11)}`, "123"];
  const install = (values) =>
    mustHelm(
      cluster,
      "upgrade",
      "--install",
      release,
      CHART,
      "--namespace",
      namespace,
      "--create-namespace",
      "--wait",
      ...sets({ "certificates.source": "chart", replicas: 1, ...values }),
    );
  const certificate = async () =>
    (await cluster.list(`/api/v1/namespaces/${namespace}/secrets?fieldSelector=type=kubernetes.io/tls`)).map(
      ({ data }) => data,
    );
  await install({ "webhook.port": 443, "injection.enabled": false });
  const first = await certificate();
  await install({ "webhook.port": 10250, "injection.languages": "{nodejs}", channel: "experimental" });
  expect([first.length, await certificate()]).toEqual([1, first]);
  await expectWorking(cluster, "nodejs");

  await mustHelm(cluster, "uninstall", release, "--namespace", namespace, "--wait");
  await install({});
  await expectWorking(cluster);
});

test("the CRD is taken over from the operator's chart, and given up again", async () => {
  const cluster = await newCluster();
  // As in the operator's chart, the CRD is a template behind a switch.
  const operatorChart = scratch({
    "Chart.yaml": "apiVersion: v2\nname: operator\nversion: 1.0.0\n",
    "values.yaml": "crds: { create: true }\n",
    "crd.yaml": readFileSync(operatorCrd, "utf8"),
    "templates/crd.yaml": '{{ if .Values.crds.create }}{{ .Files.Get "crd.yaml" }}{{ end }}',
  });
  await mustHelm(cluster, "install", "operator", operatorChart, "--namespace", SYSTEM, "--wait");
  await cluster.mustApply([], listOf(releasedObjects()));
  const specs = async () =>
    (await cluster.list(path("v1alpha1"))).filter(({ metadata }) => metadata.name !== "test").map(({ spec }) => spec);
  const before = await specs();

  const variables = { OPERATOR_RELEASE: "operator", OPERATOR_NAMESPACE: SYSTEM, OPERATOR_CHART: operatorChart };
  await cluster.follow(GUIDE, "Taking the CRD over from the operator's chart", variables);
  await expectWorking(cluster);
  await cluster.follow("docs/upgrade.md", "Storing every object as v1beta1");
  await mustHelm(cluster, "upgrade", "operator", operatorChart, "--namespace", SYSTEM, "--reuse-values");
  await mustHelm(cluster, "upgrade", "telemetry", CHART, "--namespace", "otel-system", "--reuse-values");
  expect((await cluster.ok("GET", CRD)).metadata.annotations["meta.helm.sh/release-name"]).toBe("telemetry");
  expect([await storedVersions(cluster), await specs()]).toEqual([["v1beta1"], before]);

  await cluster.follow("docs/upgrade.md", "Roll back");
  await mustHelm(cluster, "uninstall", "telemetry", "--namespace", "otel-system", "--wait");
  await eventually(() => cluster.mustApply([], listOf(releasedObjects())));
  expect([await storedVersions(cluster), await specs()]).toEqual([["v1alpha1"], before]);
});
