// Clients of both versions, from the operator's released CRD to ours and back. The steps build on each other.
import { CustomObjectsApi, KubeConfig, Watch } from "@kubernetes/client-node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CRD, eventually, path, startCluster } from "../support/cluster/index.js";
import { ALPHA_FIELDS, alpha, BETA_FIELDS, beta, crdFile, readYaml, tracing } from "../support/objects.js";
import { operatorCrd, operatorManifests } from "../support/upstream.js";

const VERSIONS = ["v1alpha1", "v1beta1"];
const config = tracing({ my_exporter: { token: "${TOKEN}", retry: null } }, { sampler: { always_on: null } });
let cluster;
let kubeConfig;
let client;
let original;

const where = (version) => ({ group: "opentelemetry.io", version, namespace: "default", plural: "instrumentations" });
const list = async (version) => (await client.listNamespacedCustomObject(where(version))).items;
const get = (version, name) => client.getNamespacedCustomObject({ ...where(version), name });
const replace = (version, body) =>
  client.replaceNamespacedCustomObject({ ...where(version), name: body.metadata.name, body });
const essence = (items) =>
  Object.fromEntries(
    items.map(({ metadata, spec, status }) => [metadata.name, { spec, status, annotations: metadata.annotations }]),
  );
const storedVersions = async () => [
  ...new Set(Object.values(await cluster.stored()).map(({ apiVersion }) => apiVersion)),
];

async function migrateStorage(version) {
  await eventually(async () => {
    for (const object of await list(version)) await replace(version, object);
    expect(await storedVersions()).toEqual([`opentelemetry.io/${version}`]);
  });
  await cluster.ok("PATCH", `${CRD}/status`, { status: { storedVersions: [version] } });
}

beforeAll(async () => {
  cluster = await startCluster({ admission: true });
  kubeConfig = new KubeConfig();
  kubeConfig.loadFromFile(cluster.kubeconfig);
  client = kubeConfig.makeApiClient(CustomObjectsApi);
});
afterAll(() => cluster.stop());

test("the released CRD stores the operator's 21 manifests", async () => {
  await cluster.install("-f", operatorCrd);
  expect(operatorManifests()).toHaveLength(21);
  const objects = operatorManifests()
    .flatMap(readYaml)
    .filter((object) => object?.kind === "Instrumentation");
  const items = [
    ...objects,
    alpha({ java: { volumeLimitSize: "200Mi" }, defaults: { useLabelsForResourceAttributes: false } }),
  ];
  const renamed = items.map((object, index) => ({ ...object, metadata: { name: `released-${index}` } }));
  const applied = await cluster.apply([], renamed.map((object) => JSON.stringify(object)).join("\n"));
  expect(applied.status, applied.stderr).toBe(0);
  await cluster.ok("PATCH", `${path("v1alpha1", "released-0")}/status`, {
    status: { upgradeBlockedVersions: { java: "pinned" } },
  });
  original = essence(await list("v1alpha1"));
  expect(Object.keys(original)).toHaveLength(items.length);
});

test("with our CRD applied, both versions serve them and nothing stored has changed", async () => {
  const before = await cluster.stored();
  await cluster.install("-f", crdFile("standard"));
  expect(essence(await list("v1alpha1"))).toEqual(original);
  for (const { metadata, spec } of await list("v1beta1")) {
    expect(spec.envConfig?.exporter).toEqual(original[metadata.name].spec.exporter);
    expect((await get("v1beta1", metadata.name)).spec).toEqual(spec);
  }
  expect((await cluster.request("GET", path("v1alpha1"))).warnings.join()).toContain("deprecated");
  expect(await cluster.stored()).toEqual(before);
});

test("storage migrates to v1beta1 without loss", async () => {
  await migrateStorage("v1beta1");
  expect(essence(await list("v1alpha1"))).toEqual(original);
});

test("watches of both versions see updates and patches made through either", async () => {
  const seen = { v1alpha1: [], v1beta1: [] };
  await cluster.create(
    beta({ envConfig: { exporter: { endpoint: "http://0", protocol: "grpc" } } }, { name: "watched" }),
  );
  const { resourceVersion } = (await get("v1beta1", "watched")).metadata;
  const watches = await Promise.all(
    VERSIONS.map((version) => {
      const record = (_type, { spec }) => seen[version].push((spec.envConfig ?? spec).exporter.endpoint);
      return new Watch(kubeConfig).watch(path(version), { resourceVersion }, record, () => {});
    }),
  );
  await replace("v1alpha1", { ...(await get("v1alpha1", "watched")), spec: { exporter: { endpoint: "http://1" } } });
  await cluster.ok("PATCH", path("v1alpha1", "watched"), {
    spec: { exporter: { endpoint: "http://2" }, go: { volumeLimitSize: "1Gi" } },
  });
  const body = [{ op: "replace", path: "/spec/envConfig/exporter/endpoint", value: "http://3" }];
  await client.patchNamespacedCustomObject({ ...where("v1beta1"), name: "watched", body });
  const current = await get("v1beta1", "watched");
  current.spec.envConfig.exporter.endpoint = "http://4";
  await replace("v1beta1", current);

  const endpoints = ["http://1", "http://2", "http://3", "http://4"];
  await eventually(() => expect(seen).toEqual({ v1alpha1: endpoints, v1beta1: endpoints }));
  for (const watch of watches) watch.abort();
  expect((await get("v1beta1", "watched")).spec.envConfig.exporter.protocol).toBe("grpc");
  expect((await get("v1alpha1", "watched")).spec.go.volumeLimitSize).toBe("1Gi");
});

test("a v1alpha1 client can edit an object that holds a declarativeConfig", async () => {
  await cluster.create(beta({ declarativeConfig: config }, { name: "with-file" }));
  const edits = {
    // A Go client also writes an empty block for each struct.
    update: async (image) =>
      replace("v1alpha1", {
        ...(await get("v1alpha1", "with-file")),
        spec: { java: { image }, exporter: {}, sampler: {}, resource: {}, defaults: {} },
      }),
    patch: (image) => cluster.ok("PATCH", path("v1alpha1", "with-file"), { spec: { java: { image } } }),
    "client-side": (image) => cluster.apply([], alpha({ java: { image } }, { name: "with-file" })),
    "server-side": (image) =>
      cluster.apply(["--server-side", "--force-conflicts"], alpha({ java: { image } }, { name: "with-file" })),
  };
  for (const [image, edit] of Object.entries(edits)) {
    await edit(image);
    expect((await get("v1beta1", "with-file")).spec).toEqual({
      declarativeConfig: config,
      java: { image },
      resource: {},
    });
  }
});

test("server-side apply through v1beta1 keeps what a v1alpha1 manager set", async () => {
  await cluster.apply(
    ["--server-side", "--field-manager", "old"],
    alpha({ java: { image: "a", volumeLimitSize: "1Gi" } }, { name: "shared" }),
  );
  const applied = await cluster.apply(
    ["--server-side", "--field-manager", "new"],
    beta({ declarativeConfig: tracing() }, { name: "shared" }),
  );
  expect(applied.stderr).toBe("");
  await cluster.apply(
    ["--server-side", "--field-manager", "old"],
    alpha({ java: { image: "b", volumeLimitSize: "1Gi" } }, { name: "shared" }),
  );
  expect((await get("v1beta1", "shared")).spec).toEqual({ declarativeConfig: tracing(), java: { image: "b" } });
  expect((await get("v1alpha1", "shared")).spec.java).toEqual({ image: "b", volumeLimitSize: "1Gi" });
});

test("64-bit integers keep every digit through both versions", async () => {
  const text = JSON.stringify(
    beta(
      { declarativeConfig: tracing({ plugin: { id: "@" } }), go: { securityContext: { runAsUser: "@" } } },
      { name: "long" },
    ),
  );
  await cluster.ok("POST", path("v1beta1"), text.replaceAll('"@"', "9007199254740993"));
  await cluster.ok(
    "PUT",
    path("v1alpha1", "long"),
    (await cluster.request("GET", path("v1alpha1", "long"))).text.replace(
      '"name":"long"',
      '"name":"long","labels":{"a":"b"}',
    ),
  );
  expect((await cluster.request("GET", path("v1beta1", "long"))).text.match(/9007199254740993/g)).toHaveLength(2);
});

test("a damaged annotation is kept, and fails neither a LIST nor an update", async () => {
  const annotations = { [ALPHA_FIELDS]: '{"javaVolumeSizeLimit":', [BETA_FIELDS]: "[]" };
  const created = await cluster.create(beta({ declarativeConfig: config }, { name: "damaged", annotations }));
  expect(created.warnings.join()).toContain("not what a conversion writes");
  const before = await cluster.stored();
  for (const version of VERSIONS)
    expect((await list(version)).map(({ metadata }) => metadata.name)).toContain("damaged");
  expect(await cluster.stored()).toEqual(before);
  await cluster.ok("PATCH", path("v1alpha1", "damaged"), { spec: { imagePullPolicy: "Always" } });
  expect(await get("v1beta1", "damaged")).toMatchObject({
    metadata: { annotations },
    spec: { declarativeConfig: config },
  });
});

test("with the webhook killed and restarted during writes, every write is whole or refused", async () => {
  const before = await cluster.stored();
  const results = [];
  let writing = true;
  const writers = [0, 1, 2].map(async (writer) => {
    for (let count = 0; writing && count < 5000; count++) {
      const name = `write-${writer}-${count}`;
      const { status } = await cluster.create(
        alpha({ exporter: { endpoint: name }, java: { volumeLimitSize: 1 } }, { name }),
      );
      results.push({ name, status });
    }
  });
  const more = (status) => {
    const from = results.length;
    return eventually(() =>
      expect(results.slice(from).filter((result) => result.status === status).length).toBeGreaterThan(5),
    );
  };
  for (let round = 0; round < 3; round++) {
    await more(201);
    await cluster.webhook.stop();
    await more(500);
    await cluster.startWebhook();
  }
  await more(201);
  writing = false;
  await Promise.all(writers);

  const after = await cluster.stored();
  expect(after).toMatchObject(before);
  for (const { name } of results.filter((result) => result.status === 201 || after[result.name])) {
    expect(after[name].spec).toEqual({ envConfig: { exporter: { endpoint: name } }, java: {} });
    expect(after[name].metadata.annotations).toEqual({ [ALPHA_FIELDS]: '{"javaVolumeSizeLimit":1}' });
  }
  for (const version of VERSIONS)
    await eventually(async () => expect(await list(version)).toHaveLength(Object.keys(after).length));
});

test("rolling back to the released CRD and upgrading again loses nothing", async () => {
  const [asAlpha, asBeta] = [essence(await list("v1alpha1")), essence(await list("v1beta1"))];
  const flip = [0, 1].map((index) => ({ op: "replace", path: `/spec/versions/${index}/storage`, value: index === 0 }));
  await cluster.ok("PATCH", CRD, flip, { "content-type": "application/json-patch+json" });
  await migrateStorage("v1alpha1");
  // Server-side apply fails on an object whose managedFields name a version that is gone.
  for (const { metadata } of await list("v1alpha1"))
    await cluster.ok("PATCH", path("v1alpha1", metadata.name), { metadata: { managedFields: [{}] } });
  await cluster.ok("PATCH", CRD, { spec: { conversion: { strategy: "None", webhook: null } } });
  await cluster.install("-f", operatorCrd);
  await eventually(async () => expect((await cluster.request("GET", path("v1beta1"))).status).toBe(404));
  expect(essence(await list("v1alpha1"))).toEqual(asAlpha);
  await cluster.ok("PATCH", path("v1alpha1", "with-file"), { metadata: { labels: { written: "after-roll-back" } } });
  expect(
    (
      await cluster.apply(
        ["--server-side", "--field-manager", "old"],
        alpha({ java: { image: "b", volumeLimitSize: "1Gi" } }, { name: "shared" }),
      )
    ).stderr,
  ).toBe("");

  await cluster.install("-f", crdFile("standard"));
  expect(essence(await list("v1beta1"))).toEqual(asBeta);
});
