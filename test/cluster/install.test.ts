import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { FILE_FORMAT } from "../../runtime/index.js";
import { cli, root, scratch } from "../support/cli.js";
import { CRD, startCluster } from "../support/cluster/index.js";
import { beta, crdFile, example, tracing } from "../support/objects.js";
import { PATTERNS, withPatterns } from "../support/patterns.js";
import { configDir, configTags } from "../support/upstream.js";

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterEach(() => cluster.uninstall());
afterAll(() => cluster.stop());

function generated(...flags) {
  const out = scratch();
  expect(cli(["generate", "--out", out, ...flags]).status).toBe(0);
  return out;
}

const variants = {
  standard: () => join(root, "crds/standard"),
  experimental: () => join(root, "crds/experimental"),
  "webhook-less standard": () => join(generated("--no-webhook"), "crds/standard"),
  "webhook-less experimental": () => join(generated("--no-webhook"), "crds/experimental"),
  "cert-manager overlay": () => example("webhook/crd"),
};

for (const [name, folder] of Object.entries(variants)) {
  test.each(["--server-side=false", "--server-side"])(`the ${name} CRD is established by apply %s`, async (mode) => {
    expect((await cluster.install("-k", folder(), mode)).stderr).toBe("");
    const { status, spec } = await cluster.ok("GET", CRD);
    expect(status.conditions.map(({ type }) => type).sort()).toEqual(["Established", "NamesAccepted"]);
    expect(spec.versions.map((version) => version.name)).toEqual(
      name.startsWith("webhook-less") ? ["v1beta1"] : ["v1alpha1", "v1beta1"],
    );
    expect(
      (await cluster.apply([mode, "-f", example("declarative.yaml"), "-f", example("env-config.yaml")])).stderr,
    ).toBe("");
  });
}

test.each(configTags)("both CRDs generated from %s are structural and within the CEL budget", async (tag) => {
  const out = generated("--config", configDir(tag));
  for (const channel of ["standard", "experimental"]) {
    expect(await cluster.apply(["--dry-run=server", "-f", crdFile(channel, out)])).toMatchObject({
      status: 0,
      stderr: "",
    });
  }
});

test("the API server reads a translated pattern as ECMAScript reads the original", async () => {
  const out = withPatterns();
  expect(cli(["generate", "--out", out]).status).toBe(0);
  await cluster.install("-f", crdFile("standard", out));
  for (const [index, [pattern, texts]] of Object.entries(PATTERNS).entries()) {
    for (const text of texts) {
      const declarativeConfig = tracing({ vendor: { [`p${index}`]: text } });
      const { status } = await cluster.dryRun(beta({ declarativeConfig }));
      expect(status, `${pattern} ${JSON.stringify(text)}`).toBe(new RegExp(pattern, "u").test(text) ? 201 : 422);
    }
  }
});

test("kubectl get shows the released columns, and a config's format and first endpoint", async () => {
  await cluster.install("-f", crdFile("standard"));
  const to = (endpoint) => ({ exporter: { otlp_grpc: { endpoint } } });
  const sampler = { "jaeger_remote/development": { endpoint: "http://sampler", initial_sampler: { always_on: {} } } };
  const processors = [
    { simple: { exporter: { console: {} } } },
    { batch: to("http://first") },
    { batch: to("http://second") },
  ];
  const meter_provider = { readers: [{ periodic: to("http://metrics") }] };
  const specs = {
    a: { envConfig: { exporter: { endpoint: "http://c:4318" }, sampler: { type: "traceidratio", argument: "0.5" } } },
    b: { declarativeConfig: { ...tracing(undefined, { sampler, processors }), meter_provider } },
    c: { declarativeConfig: { file_format: "1.0", meter_provider } },
    d: { declarativeConfig: tracing() },
  };
  for (const [name, spec] of Object.entries(specs)) await cluster.create(beta(spec, { name }));
  const table = async (version) => {
    const { stdout } = await cluster.kubectl(["get", `instrumentations.${version}.opentelemetry.io`]);
    return stdout
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/ {2,}/).toSpliced(1, 1));
  };
  expect(await table("v1beta1")).toEqual([
    ["NAME", "ENDPOINT", "SAMPLER", "SAMPLER ARG", "FORMAT"],
    ["a", "http://c:4318", "traceidratio", "0.5"],
    ["b", "http://first", FILE_FORMAT],
    ["c", "http://metrics", "1.0"],
    ["d", FILE_FORMAT],
  ]);
  expect((await table("v1alpha1")).slice(0, 2)).toEqual([
    ["NAME", "ENDPOINT", "SAMPLER", "SAMPLER ARG"],
    ["a", "http://c:4318", "traceidratio", "0.5"],
  ]);
});
