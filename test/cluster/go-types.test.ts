// The generated Go package and a vendor's components, against the real API server.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { mapValues } from "../../helpers/data/data.js";
import { parseJson, stringifyJson, toV1alpha1 } from "../../runtime/index.js";
import { goModule } from "../support/cluster/go-module.js";
import { releasedObjects } from "../support/cluster/guides.js";
import { eventually, path, startCluster } from "../support/cluster/index.js";
import { alpha, beta, crdFile, goldenCases, readYaml, tracing } from "../support/objects.js";
import { configExamples } from "../support/upstream.js";
import { withVendor } from "../support/vendor.js";
import { onceListening } from "../support/webhook.js";

const { out, ownCases } = withVendor((folder) => ({ go: join(folder, "module/v1beta1") }));
let cluster;
let go;
beforeAll(async () => {
  go = await goModule(out);
  cluster = await startCluster();
  await cluster.install("-f", crdFile("standard", out));
});
afterAll(() => cluster.stop());

test("the CRD takes the vendor's valid cases, and refuses the invalid ones that a CRD can", async () => {
  const passed = [];
  for (const { name, valid, config } of ownCases()) {
    const { status, json, text } = await cluster.dryRun(beta({ declarativeConfig: config }));
    if (valid) expect(json.spec, `${name}: ${text}`).toEqual({ declarativeConfig: config });
    else if (status === 201) passed.push(name);
  }
  expect(passed).toEqual(["VendorSampler.rules: uniqueItems"]);
  const both = tracing(undefined, { sampler: { vendor: { store: { disk: {}, memory: {} } } } });
  expect((await cluster.dryRun(beta({ declarativeConfig: both }))).json.message).toContain(
    "set only one of disk, memory",
  );
});

const AWKWARD = [
  tracing({ Console: { big: 9007199254740993n, none: null, list: [] } }, { limits: { link_count_limit: 0 } }),
  { ...tracing({ otlp_http: { timeout: 9223372036854775807n, endpoint: "" } }), disabled: false, mine: null },
  { file_format: "1.1", resource: { attributes: [{ name: "n", type: "double", value: 9007199254740993n }] } },
  {
    file_format: "1.1",
    meter_provider: {
      readers: [{ periodic: { exporter: { console: null } } }],
      views: [[], [9007199254740993n, "${B}", 0.5]].map((boundaries) => ({
        selector: {},
        stream: { aggregation: { explicit_bucket_histogram: { boundaries } } },
      })),
    },
  },
];

/** Kubernetes' own Quantity writes a number as text, and the conventional struct leaves out an empty spec. */
function asGoWrites({ spec, ...object }) {
  const quantities = (value, key) =>
    typeof value === "number" && /^(?:divisor|key)$/.test(key)
      ? String(value)
      : Array.isArray(value)
        ? value.map((item) => quantities(item, ""))
        : value && typeof value === "object" && key !== "declarativeConfig"
          ? Object.fromEntries(Object.entries(value).map(([name, member]) => [name, quantities(member, name)]))
          : value;
  return { ...object, ...(Object.keys(spec ?? {}).length > 0 && { spec: quantities(spec, "") }) };
}

test("every valid golden case comes back equal through controller-runtime", async () => {
  const configs = [
    ...[...goldenCases("config"), ...ownCases()].filter(({ valid }) => valid).map(({ config }) => config),
    ...configExamples().map((file) => readYaml(file)[0]),
    ...AWKWARD,
  ];
  const envelopes = [
    ...goldenCases("conversion").map(({ v1beta1 }) => v1beta1),
    beta({
      env: [],
      java: { image: "" },
      resource: { attributes: {}, k8sMetadata: { enabled: false } },
      envConfig: {},
    }),
  ];
  const objects = [...configs.map((declarativeConfig) => beta({ declarativeConfig })), ...envelopes].map(
    (object, index) => ({
      ...object,
      metadata: { ...object.metadata, name: `o${10_000 + index}`, namespace: "default" },
    }),
  );
  const output = await go(
    `go run -buildvcs=false . ${cluster.kubeconfig}`,
    objects.map((object) => stringifyJson(object)).join("\n"),
  );
  const results = output.trim().split("\n").map(parseJson);
  expect(results).toHaveLength(objects.length);
  for (const [index, [decoded, converted, stored]] of results.entries()) {
    const expected = asGoWrites(objects[index]);
    expect([decoded, converted]).toEqual([expected, expected]);
    expect([stored.spec, stored.status]).toEqual([expected.spec, expected.status]);
  }
  console.info(`${objects.length} objects came back equal`);
});

test("controller-runtime's webhook takes over from serve, and each reads whole what the other has stored", async () => {
  await go("go build -buildvcs=false -o webhook.bin ./webhook");
  const ours = cluster.webhook;
  const theirs = await onceListening(spawn(join(out, "module/webhook.bin"), [cluster.folder], { env: {} }));
  onTestFinished(() => theirs.stop());
  const objects = [
    ...releasedObjects(),
    alpha({ java: { volumeLimitSize: "1Gi" }, defaults: { useLabelsForResourceAttributes: false } }),
    ...AWKWARD.map((declarativeConfig) => toV1alpha1(beta({ declarativeConfig }))),
    toV1alpha1(beta({ envConfig: { exporter: { protocol: "grpc" }, env: [{ name: "A", value: "<&>" }] } })),
  ];
  const store = async (namespace) => {
    await cluster.ok("POST", "/api/v1/namespaces", { metadata: { name: namespace } });
    for (const [index, { metadata, ...object }] of objects.entries())
      await cluster.ok(
        "POST",
        path("v1alpha1", "", namespace),
        stringifyJson({ ...object, metadata: { annotations: metadata.annotations, name: `o${index}` } }),
      );
  };
  const read = async (version, namespace) => {
    const { items } = parseJson((await cluster.request("GET", path(version, "", namespace))).text);
    expect(items).toHaveLength(objects.length);
    // The Go types write a config's keys in the schema's order, so an annotation is compared as data.
    return items.map(({ spec, metadata }) => [
      asGoWrites({ spec }).spec,
      mapValues(metadata.annotations ?? {}, parseJson),
    ]);
  };
  await store("by-serve");
  const wanted = [await read("v1alpha1", "by-serve"), await read("v1beta1", "by-serve")];

  cluster.webhook = theirs;
  await ours.stop();
  await eventually(() => read("v1alpha1", "by-serve"));
  await store("by-go");
  expect([await read("v1alpha1", "by-serve"), await read("v1beta1", "by-go")]).toEqual(wanted);

  await cluster.startWebhook();
  await theirs.stop();
  expect(await eventually(() => read("v1alpha1", "by-go"))).toEqual(wanted[0]);
});
