// Several field managers in both versions leave what they would on a CRD with one version, or the writer is told.
import { afterAll, beforeAll, expect, test } from "vitest";
import { CRDS } from "../support/cluster/client.js";
import { eventually, path, startCluster } from "../support/cluster/index.js";
import { nextWrite, oneVersionCrd, settingsOf } from "../support/cluster/writers.js";
import { dice } from "../support/dice.js";
import { NPX, scriptsUnder } from "../support/docs.js";
import { beta, crdFile, tracing } from "../support/objects.js";
import { startOperator } from "../support/operator/server.js";

const [FIRST, SEEDS] = (process.env.MANAGER_SEEDS ?? "1-40").split("-").map(Number);
const SINGLES = "/apis/example.com/v1/namespaces/default/singles";
let cluster;
let operator;
beforeAll(async () => {
  cluster = await startCluster({ admission: true });
  await cluster.install("-f", crdFile("standard"));
  await cluster.ok("POST", CRDS, oneVersionCrd());
  await eventually(() => cluster.ok("GET", SINGLES));
});
afterAll(() => cluster.stop());

/** Returns the object as it is afterwards, unless the write is refused, and all that the writer is told. */
async function send({ how, manager, force }, target, body, isDry = false) {
  if (how === "client") {
    const { status, stdout, stderr } = await cluster.apply(
      ["--output=json", "--validate=false", ...(isDry ? ["--dry-run=server"] : [])],
      body,
    );
    return { object: status === 0 ? JSON.parse(stdout) : undefined, told: stderr };
  }
  const query = `?fieldManager=${manager}${how === "apply" ? `&force=${force}` : ""}${isDry ? "&dryRun=All" : ""}`;
  const headers = how === "apply" ? { "content-type": "application/apply-patch+yaml" } : {};
  const { status, json, warnings } = await cluster.request("PATCH", target + query, body, headers);
  return status < 300 ? { object: json, told: warnings.join() } : { told: json.message };
}

/** What a writer is told where Kubernetes, for which an annotation is one value, rules the same result out. */
const REFUSALS = /conflict.*-fields/s;
const WARNINGS = /no field manager owns this|has these settings in one annotation/;

test("any sequence of writes leaves what it would with one version", { timeout: 1_200_000 }, async () => {
  const counts = { same: 0, refusedByBoth: 0, refused: 0, warned: 0, oneVersionFails: 0 };
  const wrong = [];
  for (let seed = FIRST; seed <= SEEDS; seed++) {
    const [die, name, state, log] = [dice(seed), `seed-${seed}`, {}, []];
    for (let step = 0; step < 12; step++) {
      const write = nextWrite(die, name, state, step === 0);
      const ours = await send(write, path(write.version, name), write.ours);
      const single = await send(write, `${SINGLES}/${name}`, write.single, !ours.object);
      log.push(
        `${write.how} by ${write.manager}${write.force ? "!" : ""} ${write.version} ${JSON.stringify([write.ours.metadata?.annotations, write.ours.spec])}${ours.object ? "" : " refused"}`,
      );
      const [got, wanted] = [ours, single].map(({ object }) => object && settingsOf(object));
      const isSame = JSON.stringify(got) === JSON.stringify(wanted);
      const outcome = Object.entries({
        same: isSame && got,
        refusedByBoth: isSame,
        refused: !got && REFUSALS.test(ours.told),
        warned: got && WARNINGS.test(ours.told),
        // With one version, the server trips over a null that its own pruning leaves, or over an empty envConfig.
        oneVersionFails: got && /must be of type object: "null"|mutually exclusive/.test(single.told),
      }).find(([, holds]) => holds)?.[0];
      if (outcome) counts[outcome]++;
      else
        wrong.push(
          `seed ${seed}\n${log.join("\n")}\ngot ${JSON.stringify(got)} ${ours.told}\nnot ${JSON.stringify(wanted)} ${single.told}`,
        );
      // From here on the two objects differ, or their managers do.
      if (got && (!isSame || ours.told.includes("this write takes"))) break;
    }
  }
  console.info(counts);
  expect(
    wrong.length,
    wrong
      .sort((a, b) => a.length - b.length)
      .slice(0, 8)
      .join("\n\n"),
  ).toBe(0);
  // Telling the writer every time would pass the check above.
  expect(counts.same).toBeGreaterThan(5 * (counts.refused + counts.warned));
});

const disabled = (name, more) => beta({ declarativeConfig: { ...tracing(), ...more } }, { name });

test("what a release without this has left behind is found by the guide's command, and told at the next apply", async () => {
  const apply = (more) => cluster.mustApply(["--server-side"], disabled("left", more));
  await apply({ disabled: true });
  const { managedFields } = (await cluster.ok("GET", path("v1beta1", "left"))).metadata;
  delete managedFields[0].fieldsV1["f:spec"]["f:declarativeConfig"]["f:disabled"];
  await cluster.ok("PATCH", path("v1beta1", "left"), { metadata: { managedFields } });
  const [find] = scriptsUnder("docs/guides/applying.md", "Several field managers");
  const found = async () => (await cluster.shell(NPX + find)).stdout.match(/\S+(?=: no field manager)/g) ?? [];
  await cluster.ok("DELETE", `${path("v1beta1")}?fieldSelector=metadata.name!=left`);
  expect(await found()).toEqual(["spec.declarativeConfig.disabled"]);
  expect((await apply()).stderr).toContain("spec.declarativeConfig.disabled: no field manager owns this");
  await cluster.ok("PATCH", path("v1beta1", "left"), { spec: { declarativeConfig: { disabled: null } } });
  expect(await found()).toEqual([]);
});

test.for(["opentelemetry-operator", "0-operator"])(
  "beside %s, which writes each object anew when it is upgraded, a removed field goes and the mode can be switched",
  async (prefix) => {
    operator ??= await startOperator(cluster);
    await operator.register(prefix);
    const target = (version) => path(version, prefix);
    const upgrade = async (image) => {
      const live = await cluster.ok("GET", target("v1alpha1"));
      const spec = { exporter: {}, sampler: {}, ...live.spec, java: { ...live.spec.java, image } };
      await cluster.ok("PUT", `${target("v1alpha1")}?fieldManager=manager`, { ...live, spec });
    };
    const apply = async (manifest) => {
      expect((await cluster.mustApply(["--server-side"], manifest)).stderr).not.toContain("manager");
      const { declarativeConfig, envConfig, java } = (await cluster.ok("GET", target("v1beta1"))).spec;
      return [declarativeConfig, envConfig?.exporter?.protocol, java.image];
    };
    await apply(disabled(prefix, { disabled: true }));
    await upgrade("a");
    expect(await apply(disabled(prefix))).toEqual([tracing(), undefined, "a"]);
    const envConfig = { exporter: { protocol: "grpc" }, env: [{ name: "A", value: "a" }] };
    expect(await apply(beta({ envConfig }, { name: prefix }))).toEqual([undefined, "grpc", "a"]);
    await upgrade("b");
    expect(await apply(disabled(prefix))).toEqual([tracing(), undefined, "b"]);
  },
);
