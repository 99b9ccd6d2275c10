// A maintainer's clone of the last commit goes to the next two releases, with no edit.
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import * as today from "../../runtime/index.js";
import { handleAdmissionReview as admitToday } from "../../runtime/webhook/index.js";
import { root, scratch } from "../support/cli.js";
import { eventually, path, startCluster } from "../support/cluster/index.js";
import { scriptsUnder } from "../support/docs.js";
import { startMirror } from "../support/mirror.js";
import { beta, crdFile, goldenCases, NEXT_FORMAT, readYaml } from "../support/objects.js";
import { mustRun, plainEnv } from "../support/programs.js";
import { allStable, releaseOfMain } from "../support/releases.js";
import { admissionReview } from "../support/webhook.js";

const LATER_FORMAT = NEXT_FORMAT.replace(/\d+$/, (minor) => Number(minor) + 1);
const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
const clone = join(folder, "clone");
const run = (...command) => mustRun(command, { cwd: clone });
const load = (entry) => import(pathToFileURL(join(clone, `dist/runtime/${entry}.js`)).href);
const bump = (checkout, ...flags) => run("npm", "run", "generate", "--", "--config", checkout, ...flags);
const stored = goldenCases("config").filter(({ valid }) => valid);

beforeAll(() => mustRun(["git", "clone", "--quiet", root, clone]));
afterAll(() => rmSync(folder, { recursive: true }));

test("after a compatible release, by the steps of docs/guides/bumps.md, the linter, the type checker and the tests pass", async () => {
  const tag = `v${NEXT_FORMAT}.0`;
  cpSync(releaseOfMain(tag), join(folder, tag), { recursive: true });
  const env = { ...plainEnv, ...(await startMirror(() => join(folder, tag))) };
  const sh = (script) => mustRun(["sh", "-ec", script.replaceAll("v1.2.0", tag)], { cwd: clone, env });
  const [fromCheckout, fromTag, tests] = scriptsUnder("docs/guides/bumps.md", "From start to commit");
  expect(await sh(fromCheckout)).toContain("0 breaking, 0 breaking but experimental");
  expect(await sh(fromTag)).not.toContain("wrote");
  expect(readYaml(join(clone, "charts/otel-crdgen/Chart.yaml"))).not.toEqual(
    readYaml(join(root, "charts/otel-crdgen/Chart.yaml")),
  );
  for (const script of ["lint", "typecheck"]) await run("npm", "run", script);
  console.info((await sh(tests)).match(/.*(?:cases compared|Tests ).*/g).join("\n"));
});

test("a release without a key that the runtime names stops, and changes nothing", async () => {
  const before = await run("git", "diff");
  const renamed = releaseOfMain(`v${LATER_FORMAT}.0`, (text) => text.replaceAll('"detectors"', '"finders"'));
  await expect(bump(renamed)).rejects.toThrow("Resource.detection.detectors[].host: this key is gone");
  expect(await run("git", "diff")).toBe(before);
});

test("when every experimental key becomes stable, the report says so and the build passes", async () => {
  const report = await bump(releaseOfMain(`v${LATER_FORMAT}.0`, allStable));
  expect(report).toContain("Resource.detection/development: became detection; migrate renames it");
  expect(report).toContain("no_translation/development became no_translation");
  expect(report).not.toMatch(/add steps under|^ {2}Resource\.detection$/m);
  await run("npm", "run", "typecheck");
  await run("npm", "run", "generate", "--", "--check");
  console.info(
    readFileSync(join(clone, "docs/reference/fields.md"), "utf8").match(/^\| (?:standard|experimental) .*/gm),
  );
});

test("convert --declarative then writes the stable keys, and both checks read either spelling", async () => {
  const env = Object.entries({
    OTEL_TRACES_EXPORTER: "otlp/stdout",
    OTEL_METRICS_EXPORTER: "prometheus",
    OTEL_TRACES_SAMPLER: "jaeger_remote",
    OTEL_SEMCONV_STABILITY_OPT_IN: "http",
  }).map(([name, value]) => ({ name, value }));
  const file = join(scratch({ "a.json": JSON.stringify(beta({ env })) }), "a.json");
  const converted = parse(await run("npx", "--offline", "otel-crdgen", "convert", file, "--declarative"));
  const before = { ...today.toDeclarative(beta({ env })).object.spec.declarativeConfig, file_format: LATER_FORMAT };
  expect(converted.spec.declarativeConfig).toEqual(JSON.parse(allStable(JSON.stringify(before))));

  const [{ validate }, { semconvChecks }] = [await load("index"), await load("semconv/index")];
  const detection = { detectors: [{ service: {} }], attributes: { included: ["deployment.environment"] } };
  for (const [file_format, key, more] of [
    [today.FILE_FORMAT, "detection/development", ["file-format-older"]],
    [LATER_FORMAT, "detection", []],
  ]) {
    const declarativeConfig = { file_format, disabled: true, resource: { [key]: detection } };
    const object = beta({ declarativeConfig, env: [{ name: "OTEL_SERVICE_NAME", value: "a" }] });
    expect(validate(object, { checks: [semconvChecks] }).map(({ code }) => code)).toEqual([
      ...more,
      "renamed-attribute",
    ]);
  }
});

test("every golden config of today gets the verdict and the pod that it has today, and migrates", async () => {
  const [later, { handleAdmissionReview }] = [await load("index"), await load("webhook/index")];
  const isAdmitted = (handle, declarativeConfig) =>
    handle(admissionReview(beta({ declarativeConfig }))).response.allowed;
  const cases = goldenCases("config");
  // A few have the right structure, and a mistake that only admission sees.
  const admitted = stored.filter(({ config }) => isAdmitted(admitToday, config));
  expect(admitted.length).toBeGreaterThan(0.95 * stored.length);
  expect(cases.filter(({ config }) => isAdmitted(handleAdmissionReview, config)).map(({ name }) => name)).toEqual(
    admitted.map(({ name }) => name),
  );
  const pod = { spec: { containers: [{ name: "app" }] } };
  for (const { name, config } of admitted) {
    const request = { instrumentation: beta({ declarativeConfig: config }), pod, language: "java" };
    const [then, now] = [today, later].map(({ planInjection }) => planInjection(request));
    expect([now.skipped, now.file, now.env], name).toEqual([false, then.file, then.env]);
    const { config: migrated, findings } = later.migrateConfig(config);
    // The variable may hold a value in its old spelling.
    if (name.includes("TranslationStrategy: reference")) expect(findings).toMatchObject([{ code: "cannot-migrate" }]);
    else
      expect(migrated, name).toEqual({ ...JSON.parse(allStable(JSON.stringify(config))), file_format: LATER_FORMAT });
  }
  console.info(`${admitted.length} of ${stored.length} valid cases are admitted and injected, before and after`);
});

test("the API server keeps them whole under the new standard CRD, whatever is rolled out first", async () => {
  const { migrateConfig } = await load("index");
  const cluster = await startCluster();
  onTestFinished(cluster.stop);
  const configs = stored.map(({ config }) => config);
  const store = async (prefix, all) => {
    for (const [index, declarativeConfig] of all.entries()) {
      const { status, text } = await cluster.create(beta({ declarativeConfig }, { name: `${prefix}${1000 + index}` }));
      expect(status, text).toBe(201);
    }
  };
  const read = async () => (await cluster.list(path("v1beta1"))).map(({ spec }) => spec.declarativeConfig);
  const migrated = configs.map((config) => migrateConfig(config).config);

  await cluster.install("-f", crdFile("standard"));
  await store("a", configs);
  await store("b", migrated);
  await cluster.install("-f", crdFile("standard", clone));
  // Only the new CRD types this key, so a refusal shows that it is in force.
  const wrong = beta({ declarativeConfig: { file_format: LATER_FORMAT, resource: { detection: 1 } } });
  await eventually(async () => expect((await cluster.dryRun(wrong)).status).toBe(422));
  await store("c", configs);
  expect(await read()).toEqual([...configs, ...migrated, ...configs]);
  expect(await cluster.apply(["--dry-run=server", "-f", crdFile("experimental", clone)])).toMatchObject({ status: 0 });
});
