import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { cli, root, scratch } from "../support/cli.js";
import { CRD, path, startCluster } from "../support/cluster/index.js";
import { beta, crdFile, example, tracing } from "../support/objects.js";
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

test("kubectl get shows the released columns in both versions", async () => {
  await cluster.install("-f", crdFile("standard"));
  await cluster.create(
    beta({
      envConfig: { exporter: { endpoint: "http://c:4318" }, sampler: { type: "traceidratio", argument: "0.5" } },
    }),
  );
  await cluster.create(beta({ declarativeConfig: tracing() }, { name: "with-file" }));
  for (const version of ["v1alpha1", "v1beta1"]) {
    const table = await cluster.ok("GET", path(version), undefined, {
      accept: "application/json;as=Table;v=v1;g=meta.k8s.io",
    });
    expect(table.columnDefinitions.map(({ name }) => name)).toEqual([
      "Name",
      "Age",
      "Endpoint",
      "Sampler",
      "Sampler Arg",
    ]);
    expect(table.rows[0].cells.slice(2)).toEqual(["http://c:4318", "traceidratio", "0.5"]);
  }
});
