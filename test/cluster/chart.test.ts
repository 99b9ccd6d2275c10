import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "../support/cli.js";
import { CHART, EVERY_VALUE, expectWorking, mustHelm, newCluster, sets } from "../support/cluster/chart.js";
import { CRDS } from "../support/cluster/client.js";
import { listOf, releasedObjects, storedVersions } from "../support/cluster/guides.js";
import { CRD, eventually, path, SYSTEM } from "../support/cluster/index.js";
import { operatorChart } from "../support/operator/chart.js";
import { mustRun } from "../support/programs.js";

const GUIDE = "docs/guides/helm.md";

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

  await install({ "injection.onlyLabelled": true });
  const hasFile = async (metadata) => {
    const spec = { containers: [{ name: "app", image: "app" }] };
    const pod = await cluster.ok("POST", "/api/v1/namespaces/default/pods?dryRun=All", {
      metadata: { name: "app", ...metadata },
      spec,
    });
    return JSON.stringify(pod.spec).includes("OTEL_CONFIG_FILE");
  };
  const optIn = { "instrumentation.opentelemetry.io/inject-java": "test" };
  await eventually(async () =>
    expect([await hasFile({ labels: optIn }), await hasFile({ annotations: optIn })]).toEqual([true, false]),
  );
  await cluster.ok("PATCH", "/api/v1/namespaces/default", { metadata: { labels: optIn } });
  await eventually(async () => expect(await hasFile({})).toBe(true));
  await cluster.ok("PATCH", "/api/v1/namespaces/default", { metadata: { labels: null } });

  await mustHelm(cluster, "uninstall", release, "--namespace", namespace, "--wait");
  await install({});
  await expectWorking(cluster);
});

test("the CRD is taken over from the operator's chart, and given up again", async () => {
  const cluster = await newCluster();
  const chart = process.env.OPERATOR_CHART ?? operatorChart();
  // No operator runs behind the real chart's webhooks.
  const values = {
    "admissionWebhooks.certManager.enabled": false,
    "admissionWebhooks.failurePolicy": "Ignore",
    "manager.collectorImage.repository": "collector",
  };
  await mustHelm(cluster, "install", "operator", chart, "--namespace", SYSTEM, ...sets(values));
  await cluster.established();
  /** The operator's certificate authority, which the collector's CRD must name. */
  async function authority() {
    const [{ data }] = await cluster.list(`/api/v1/namespaces/${SYSTEM}/secrets?fieldSelector=type=kubernetes.io/tls`);
    const { spec } = await cluster.ok("GET", `${CRDS}/opentelemetrycollectors.opentelemetry.io`);
    expect(spec.conversion.webhook.clientConfig.caBundle).toBe(data["ca.crt"]);
    return data["ca.crt"];
  }
  const first = await authority();
  await cluster.mustApply([], listOf(releasedObjects()));
  const specs = async () =>
    (await cluster.list(path("v1alpha1"))).filter(({ metadata }) => metadata.name !== "test").map(({ spec }) => spec);
  const before = await specs();

  const variables = { OPERATOR_RELEASE: "operator", OPERATOR_NAMESPACE: SYSTEM, OPERATOR_CHART: chart };
  await cluster.follow(GUIDE, "Taking the CRD over from the operator's chart", variables);
  await expectWorking(cluster);
  await cluster.follow("docs/guides/cluster.md", "Storing every object as v1beta1");
  await cluster.follow(GUIDE, "Upgrading the operator", variables);
  expect(await authority()).toBe(first);
  for (const heading of ["Renewing the operator's certificate", "Upgrading the operator"])
    await cluster.follow(GUIDE, heading, variables);
  expect(await authority()).not.toBe(first);
  await mustHelm(cluster, "upgrade", "telemetry", CHART, "--namespace", "otel-system", "--reuse-values");
  expect((await cluster.ok("GET", CRD)).metadata.annotations["meta.helm.sh/release-name"]).toBe("telemetry");
  expect([await storedVersions(cluster), await specs()]).toEqual([["v1beta1"], before]);

  await cluster.follow("docs/guides/cluster.md", "Roll back");
  await cluster.follow(GUIDE, "Handing the CRD back", variables);
  expect((await cluster.ok("GET", CRD)).metadata.annotations["meta.helm.sh/release-name"]).toBe("operator");
  await authority();
  await eventually(() => cluster.mustApply([], listOf(releasedObjects())));
  expect([await storedVersions(cluster), await specs()]).toEqual([["v1alpha1"], before]);
});

test("a release of 5d3b769's chart is upgraded, takes every new value, and changes its certificates' source both ways", async () => {
  const cluster = await newCluster();
  const old = scratch();
  await mustRun(["sh", "-ec", `git archive 5d3b769 ${CHART} | tar -x -C "${old}"`], { cwd: root });
  const upgrade = (chart, ...args) =>
    cluster.helm([
      "upgrade",
      "--install",
      "telemetry",
      chart,
      "--namespace=otel-system",
      "--create-namespace",
      "--wait",
      ...args,
    ]);
  const mustWork = async (...args) => {
    expect(await upgrade(...args)).toMatchObject({ status: 0 });
    await expectWorking(cluster);
  };
  await mustWork(join(old, CHART), ...sets({ replicas: 1, "webhook.port": 10250, "image.pullSecrets": "{registry}" }));
  await mustWork(CHART, "--reuse-values");

  const deployments = async () =>
    (await cluster.list("/apis/apps/v1/namespaces/otel-system/deployments")).map(({ spec }) => spec);
  const before = await deployments();
  expect(before[0]).toMatchObject({
    replicas: 1,
    template: { spec: { containers: [{ ports: [{ containerPort: 10250 }] }] } },
  });
  expect((await upgrade(CHART, "--reuse-values", "--set=certificates.source=chart")).stderr).toContain(
    "nothing was changed",
  );
  expect(await deployments()).toEqual(before);
  await cluster.follow(GUIDE, "Certificates");
  await expectWorking(cluster);

  await cluster.mustApply([], {
    apiVersion: "cert-manager.io/v1",
    kind: "Issuer",
    metadata: { name: "ours", namespace: "otel-system" },
  });
  const values = join(scratch({ "v.json": JSON.stringify({ ...EVERY_VALUE, prometheus: {} }) }), "v.json");
  await mustWork(CHART, "--reuse-values", "--set=certificates.source=cert-manager", `--values=${values}`);
});
