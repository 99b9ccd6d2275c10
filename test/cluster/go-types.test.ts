// The generated Go package and a vendor's components, against the real API server.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parseJson, stringifyJson } from "../../runtime/index.js";
import { startCluster } from "../support/cluster/index.js";
import { beta, crdFile, goldenCases, readYaml, tracing } from "../support/objects.js";
import { root } from "../support/paths.js";
import { mustRun } from "../support/programs.js";
import { configExamples } from "../support/upstream.js";
import { withVendor } from "../support/vendor.js";

const { out, ownCases } = withVendor((folder) => ({ go: join(folder, "module/v1beta1") }));
let cluster;
beforeAll(async () => {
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

test("the Go package is clean, and every valid golden case comes back equal through controller-runtime", async () => {
  const cwd = join(out, "module");
  cpSync(join(root, "test/cluster/go-client"), cwd, { recursive: true });
  // The control plane's module has these dependencies, so they are compiled already.
  for (const name of ["go.mod", "go.sum"]) cpSync(join(root, "test/cluster/control-plane", name), join(cwd, name));
  const go = (command, input) => mustRun(command.split(" "), { cwd, input, env: { ...process.env, CGO_ENABLED: "0" } });
  expect(await go("gofmt -d .")).toBe("");
  await go("go vet ./...");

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
