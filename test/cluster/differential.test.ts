// Mutated configs go to the API server, the generated validator and the JavaScript SDK's parser.
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { isDeclarativeConfig, validateConfig } from "../../runtime/index.js";
import { handleAdmissionReview } from "../../runtime/webhook/index.js";
import { startCluster } from "../support/cluster/index.js";
import { sdkAccepts } from "../support/js-parser.js";
import { mutated } from "../support/mutations.js";
import { beta, crdFile, readYaml } from "../support/objects.js";
import { configExamples } from "../support/upstream.js";
import { admissionReview } from "../support/webhook.js";

const STRUCTURAL = ["unknown-field", "missing-field", "wrong-type", "invalid-value", "out-of-range", "exactly-one"];

/** Why the CRD cannot see an error. Each reason is in the list of what only admission checks, in docs/internals/crd.md. */
function blindSpot({ path, message }) {
  if (/attributes\[\d+\]\.value$/.test(path)) return "the entries of an attribute's list";
  if (message.startsWith("expected a map") && !/\]$/.test(path)) return "a plugin's settings that are not a map";
  if (path.split(/\.(?:root|sampler|\w+_sampled|initial_sampler|composite\/development)\b/).length > 3)
    return "below the inlined depth";
  return `unexplained: ${path}: ${message}`;
}

test("2,500 mutated configs", async () => {
  const cluster = await startCluster();
  onTestFinished(cluster.stop);
  await cluster.install("-f", crdFile("experimental"));
  // The SDK substitutes before it validates, so the example that is full of references would not be comparable.
  const seeds = configExamples()
    .map((file) => readYaml(file)[0])
    .filter((config) => !JSON.stringify(config).includes("${"));
  const tally = {};
  for (const config of fc.sample(mutated(seeds), { numRuns: 2500, seed: 20261220 })) {
    const shown = JSON.stringify(config);
    const valid = isDeclarativeConfig(config);
    const findings = validateConfig(config);
    expect(sdkAccepts(config), shown).toBe(valid && !findings.some(({ code }) => code === "file-format"));
    const { status, json, text } = await cluster.dryRun(beta({ declarativeConfig: config }));
    let outcome = status === 201 ? "valid" : "refused by all";
    if (valid) expect(json.spec, text).toEqual({ declarativeConfig: config });
    else if (status !== 201) expect([400, 422], text).toContain(status);
    else if (isDeclarativeConfig(json.spec.declarativeConfig)) {
      outcome = "a null was dropped, which left a valid config";
      expect(shown.split("null").length).toBeGreaterThan(JSON.stringify(json.spec).split("null").length);
    } else {
      outcome = blindSpot(validateConfig(json.spec.declarativeConfig).find(({ code }) => STRUCTURAL.includes(code)));
      expect(handleAdmissionReview(admissionReview(json)).response.allowed, shown).toBe(false);
    }
    tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
  console.info(tally);
  expect(Object.keys(tally).filter((outcome) => outcome.startsWith("unexplained"))).toEqual([]);
  expect(Math.min(tally.valid, tally["refused by all"])).toBeGreaterThan(250);
});
