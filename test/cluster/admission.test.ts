// The standard channel with the admission webhook: what the CRD cannot see is refused there.
import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { MAX_CONFIG_BYTES } from "../../runtime/index.js";
import { root } from "../support/cli.js";
import { eventually, path, startCluster } from "../support/cluster/index.js";
import { alpha, BETA_FIELDS, beta, crdFile, example, tracing } from "../support/objects.js";

let cluster;
beforeAll(async () => {
  cluster = await startCluster({ admission: true });
  await cluster.install("-f", crdFile("standard"));
});
afterAll(() => cluster.stop());

const carrying = (declarativeConfig, spec = {}) =>
  alpha(spec, { annotations: { [BETA_FIELDS]: JSON.stringify({ declarativeConfig }) } });
const nested = (depth, root) => (depth === 0 ? root : { parent_based: { root: nested(depth - 1, root) } });

test.each([
  [
    "a deep sampler",
    beta({ declarativeConfig: tracing(undefined, { sampler: nested(5, { trace_id_ratio_based: { ratio: 2 } }) }) }),
    "must be at most 1",
  ],
  [
    "an experimental subtree",
    beta({ declarativeConfig: tracing({ "otlp_file/development": { output_strem: "x" } }) }),
    "did you mean output_stream?",
  ],
  ["a config carried in by annotation", carrying(tracing({ otlp_http: { endpont: "x" } })), "did you mean endpoint?"],
  [
    "both modes through v1alpha1",
    carrying(tracing(), { exporter: { endpoint: "http://c" } }),
    "declarativeConfig and envConfig",
  ],
])("refuses %s", async (_name, object, message) => {
  const { status, json } = await cluster.create(object);
  expect([status, json.message]).toEqual([422, expect.stringContaining(message)]);
  expect((await cluster.apply([], object)).stderr).toContain(message);
});

test("warnings reach kubectl", async () => {
  const { status, stderr } = await cluster.apply(
    [],
    beta({ resource: { attributes: { "deployment.environment": "prod" } } }),
  );
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/Warning: .*1\.27\.0; use deployment\.environment\.name/),
  ]);
});

test("the largest config can be applied client-side and listed through v1alpha1; nothing larger gets in", async () => {
  const sized = (bytes, name, annotations) => {
    const padded = (padding) => ({ ...tracing(), distribution: { vendor: { padding } } });
    const declarativeConfig = padded("x".repeat(bytes - JSON.stringify(padded("")).length));
    return beta({ declarativeConfig }, { name, annotations });
  };
  expect((await cluster.apply([], sized(MAX_CONFIG_BYTES, "largest"))).stderr).toBe("");
  expect((await cluster.create(sized(MAX_CONFIG_BYTES + 1, "larger"))).json.message).toContain("over the limit");
  expect((await cluster.create(sized(100_000, "crowded", { note: "x".repeat(200_000) }))).json.message).toContain(
    "over Kubernetes' limit",
  );
  expect(
    (
      await cluster.request("PATCH", path("v1beta1", "largest"), {
        metadata: { annotations: { note: "x".repeat(30_000) } },
      })
    ).status,
  ).toBe(422);
  expect((await cluster.ok("GET", path("v1alpha1"))).items.map(({ metadata }) => metadata.name)).toContain("largest");
});

test("the example operator compiles without casts and reacts to what is applied", async () => {
  const tsc = spawnSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "-p", example("operator")], {
    encoding: "utf8",
  });
  expect(tsc.stdout).toBe("");
  await cluster.apply(["-f", example("declarative.yaml")]);
  const operator = spawn(process.execPath, [join(root, ".cache/operator/operator.js")], {
    env: { KUBECONFIG: cluster.kubeconfig },
    stdio: "inherit",
  });
  onTestFinished(() => operator.kill());
  const preview = async (name) =>
    (await cluster.ok("GET", path("v1beta1", name))).metadata.annotations["example.opentelemetry.io/java-preview"];
  await eventually(async () => expect(await preview("declarative")).toContain("OTEL_CONFIG_FILE"));
  await cluster.apply(["-f", example("v1alpha1.yaml")]);
  await eventually(async () => expect(await preview("checkout")).toContain("OTEL_EXPORTER_OTLP_ENDPOINT"));
});
