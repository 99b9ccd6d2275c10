import { expect, onTestFinished, test } from "vitest";
import { cli, scratch } from "../support/cli.js";
import { eventually, path, startCluster } from "../support/cluster/index.js";
import { beta, crdFile, readYaml, tracing } from "../support/objects.js";
import { configDir, configExamples } from "../support/upstream.js";

test.each(["standard", "experimental"])(
  "objects stored under the %s CRD of v1.0.0 meet the CRDs of v1.1.0",
  async (channel) => {
    const cluster = await startCluster();
    onTestFinished(cluster.stop);
    const out = scratch();
    expect(cli(["generate", "--config", configDir("v1.0.0"), "--out", out]).status).toBe(0);
    await cluster.install("-f", crdFile(channel, out));
    const configs = configExamples("v1.0.0").map((file) => readYaml(file)[0]);
    expect(JSON.stringify(configs)).toContain("without_scope_info");
    for (const [index, declarativeConfig] of configs.entries()) {
      expect((await cluster.create(beta({ declarativeConfig }, { name: `c${100 + index}` }))).status).toBe(201);
    }
    const read = async () => (await cluster.ok("GET", path("v1beta1"))).items.map(({ spec }) => spec.declarativeConfig);

    await cluster.install("-f", crdFile("standard"));
    // Only v1.1.0 has id_generator, so this shows that the new schema is in force.
    await eventually(async () =>
      expect(
        (await cluster.dryRun(beta({ declarativeConfig: tracing(undefined, { id_generator: { random: {} } }) })))
          .status,
      ).toBe(201),
    );
    expect(await read()).toEqual(configs);

    // As `diff` says, the experimental channel prunes the renamed Prometheus fields.
    await cluster.install("-f", crdFile("experimental"));
    await eventually(async () => expect(JSON.stringify(await read())).not.toContain("without_scope_info"));
  },
);
