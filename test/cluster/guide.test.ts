// docs/guides/cluster.md, as it is written, and the days after it. The tests build on each other.
import { afterAll, beforeAll, expect, test } from "vitest";
import { convert } from "../../runtime/index.js";
import { listOf, releasedObjects, startGuideCluster, storedVersions } from "../support/cluster/guides.js";
import { CRD, eventually, path } from "../support/cluster/index.js";
import { alpha, beta, tracing } from "../support/objects.js";
import { operatorCrd } from "../support/upstream.js";

const GUIDE = "docs/guides/cluster.md";
const MODES = { client: [], server: ["--server-side"] };
let cluster;
let original;

/** Half of the objects are applied client-side and half server-side, one of each in another namespace. */
const manifests = (mode) => [
  ...releasedObjects().filter((_object, index) => index % 2 === Number(mode === "server")),
  alpha(
    { java: { volumeLimitSize: "1Gi" }, exporter: { endpoint: "http://c" } },
    { name: mode, namespace: "kube-public" },
  ),
];
const specs = async (version) =>
  Object.fromEntries(
    (await cluster.list(`/apis/opentelemetry.io/${version}/instrumentations`)).map(({ metadata, spec }) => [
      metadata.name,
      spec,
    ]),
  );

/** Applies every manifest as it is, with a change, and without that change again. */
async function dayOfApplies(version) {
  const before = await specs("v1alpha1");
  for (const [mode, flags] of Object.entries(MODES)) {
    const items = manifests(mode).map((object) => convert(object, version));
    await cluster.mustApply(flags, listOf(items));
    expect(await specs("v1alpha1")).toEqual(before);
    await cluster.mustApply(
      flags,
      listOf(items.map((object) => ({ ...object, spec: { ...object.spec, imagePullPolicy: "Never" } }))),
    );
    const changed = await specs("v1alpha1");
    for (const { metadata } of items)
      expect(changed[metadata.name]).toEqual({ ...before[metadata.name], imagePullPolicy: "Never" });
    await cluster.mustApply(flags, listOf(items));
  }
  expect(await specs("v1alpha1")).toEqual(before);
}

beforeAll(async () => {
  cluster = await startGuideCluster();
  await cluster.mustApply(["--server-side", "-f", operatorCrd]);
  await cluster.established();
  for (const [mode, flags] of Object.entries(MODES)) await cluster.mustApply(flags, listOf(manifests(mode)));
  original = await specs("v1alpha1");
});
afterAll(() => cluster.stop());

async function upgrade() {
  await cluster.follow(GUIDE, "Upgrade");
  await cluster.follow(GUIDE, "Storing every object as v1beta1");
  expect([await storedVersions(cluster), (await cluster.ok("GET", CRD)).status.storedVersions]).toEqual([
    ["v1beta1"],
    ["v1beta1"],
  ]);
}

test("the upgrade stores every object as v1beta1, and the operator sees no change", async () => {
  await upgrade();
  expect(await specs("v1alpha1")).toEqual(original);
});

test.each(["v1alpha1", "v1beta1"])("a day of applies in %s follows", dayOfApplies);

test("an object that kubectl replace has broken is repaired as the guide says", async () => {
  const object = alpha({}, { name: "replaced" });
  await cluster.mustApply([], object);
  await cluster.shell(
    "kubectl get instrumentations.v1beta1.opentelemetry.io replaced --output json | kubectl replace -f -",
  );
  expect((await cluster.apply([], object)).stderr).toContain("resourceVersion");
  expect((await cluster.kubectl(["apply", "set-last-applied", "-f", "-"], object)).status).toBe(0);
  await cluster.mustApply([], object);
});

test("the roll-back needs no webhook afterwards, takes a day of applies, and an upgrade brings everything back", async () => {
  await cluster.mustApply([], beta({ declarativeConfig: tracing() }, { name: "with-file" }));
  const [asAlpha, asBeta] = [await specs("v1alpha1"), await specs("v1beta1")];
  await cluster.follow(GUIDE, "Roll back");
  await cluster.follow(GUIDE, "Removing the webhooks");
  await eventually(async () =>
    expect([(await cluster.request("GET", path("v1beta1"))).status, cluster.node.processesOf("")]).toEqual([404, []]),
  );
  expect([await storedVersions(cluster), await specs("v1alpha1")]).toEqual([["v1alpha1"], asAlpha]);
  await dayOfApplies("v1alpha1");
  await upgrade();
  expect(await specs("v1beta1")).toEqual(asBeta);
});
