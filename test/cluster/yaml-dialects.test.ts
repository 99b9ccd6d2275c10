// What this project assumes about kubectl's YAML, checked against kubectl.
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { kubectlReading } from "../../helpers/yaml/dialects.js";
import { toYaml } from "../../helpers/yaml/write.js";
import { AWKWARD_SCALARS } from "../support/arbitraries.js";
import { path, startCluster } from "../support/cluster/index.js";
import { beta, crdFile } from "../support/objects.js";

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
  await cluster.install("-f", crdFile("standard"));
});
afterAll(() => cluster.stop());

async function throughKubectl(name, vendor, edit = (text) => text) {
  const manifest = toYaml(beta({ declarativeConfig: { file_format: "1.1", vendor } }, { name }));
  expect((await cluster.apply([], edit(manifest))).stderr).toBe("");
  return (await cluster.ok("GET", path("v1beta1", name))).spec.declarativeConfig.vendor;
}

test("kubectl reads back what is written", async () => {
  const value = {
    ...Object.fromEntries(AWKWARD_SCALARS.filter((text) => text !== "<<").map((text) => [text, text])),
    more: ["<<", 1e-7, 1e21],
  };
  expect(await throughKubectl("written", value)).toEqual(value);
});

test("kubectl reads unquoted scalars as the warning says", async () => {
  const texts = "on OFF y N yes 0755 089 -0o17 0X1F 0b1 1_000 1_0.5 +1 1e3 .5 12:30:45 2026-12-20 1.2.3 200Mi".split(
    " ",
  );
  const read = await throughKubectl("unquoted", "HERE", (manifest) =>
    manifest.replace("HERE", `[${texts.join(", ")}]`),
  );
  expect(read).toEqual(texts.map((text) => kubectlReading(text) ?? parse(text)));
});

test("kubectl lets a merge key override only the keys above it", async () => {
  const read = await throughKubectl("merged", "HERE", (manifest) =>
    manifest.replace("HERE", "{a: &a {x: 1, z: 1}, b: {x: 2, <<: *a, z: 2}}"),
  );
  expect(read.b).toEqual({ x: 1, z: 2 });
});
