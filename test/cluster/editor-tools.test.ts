// The generated schemas and descriptions in the real kubeconform and kubectl.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { stringifyJson } from "../../runtime/index.js";
import { root, scratch } from "../support/cli.js";
import { eventually, startCluster } from "../support/cluster/index.js";
import { run, TOOLS } from "../support/cluster/processes.js";
import { beta, crdFile, goldenCases, readYaml } from "../support/objects.js";
import { configExamples } from "../support/upstream.js";

const [recipe] = /^kubeconform .*/m.exec(readFileSync(join(root, "docs/guides/editors.md"), "utf8"));

async function kubeconform(configs) {
  const files = configs.map((declarativeConfig, index) => [
    `${index}.json`,
    stringifyJson(beta({ declarativeConfig })),
  ]);
  const command = recipe.replace(/\S+$/, '"$1"');
  const env = { PATH: `${TOOLS}:${process.env.PATH}` };
  const { stdout } = await run("sh", ["-c", command, "sh", scratch(Object.fromEntries(files))], { cwd: root, env });
  return /Valid: \d+, Invalid: \d+, Errors: \d+, Skipped: \d+/.exec(stdout)?.[0];
}

test("the kubeconform recipe takes upstream's files, and gives every golden case its verdict", async () => {
  const summary = (valid, invalid) => `Valid: ${valid}, Invalid: ${invalid}, Errors: 0, Skipped: 0`;
  expect(await kubeconform(configExamples().map((file) => readYaml(file)[0]))).toBe(summary(37, 0));
  const [valid, invalid] = [true, false].map((verdict) =>
    goldenCases("config").flatMap((one) => (one.valid === verdict ? [one.config] : [])),
  );
  expect(await kubeconform(valid)).toBe(summary(valid.length, 0));
  expect(await kubeconform(invalid)).toBe(summary(0, invalid.length));
});

test("kubectl explain says what a field means", async () => {
  const cluster = await startCluster();
  onTestFinished(() => cluster.stop());
  await cluster.install("-f", crdFile("standard"));
  const meanings = {
    "declarativeConfig.tracer_provider.processors.batch.exporter.otlp_http.endpoint": "used as written",
    "declarativeConfig.tracer_provider.sampler.parent_based.root.trace_id_ratio_based.ratio": "one trace in a hundred",
    "declarativeConfig.meter_provider.readers.periodic.interval": "Milliseconds between two exports",
    "env.valueFrom.secretKeyRef": "One key of a Secret",
  };
  for (const [path, meaning] of Object.entries(meanings))
    await eventually(async () => {
      const args = ["explain", `instrumentation.spec.${path}`, "--api-version", "opentelemetry.io/v1beta1"];
      expect((await cluster.kubectl(args)).stdout.replace(/\s+/g, " ")).toContain(meaning);
    });
});
