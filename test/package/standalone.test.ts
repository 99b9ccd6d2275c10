// From an installed otel-crdgen, a newer schema and the example extension become a package that stands alone.
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { cli, root, scratch } from "../support/cli.js";
import { brokenLinks } from "../support/docs.js";
import { installedBytes } from "../support/installed.js";
import { beta, tracing } from "../support/objects.js";
import { mustRun } from "../support/programs.js";
import { configDir } from "../support/upstream.js";
import { admissionReview, call, serveArgs, startServe, writeCertificate } from "../support/webhook.js";

const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
const [maker, user, out] = ["maker", "user", "maker/ours"].map((name) => join(folder, name));
const sh = (cwd, script) => mustRun(["sh", "-ec", script], { cwd });
const INSTALL = "npm install --prefer-offline --no-audit --no-fund";

beforeAll(async () => {
  const schema = JSON.parse(readFileSync(join(configDir(), "opentelemetry_configuration.json"), "utf8"));
  schema.$defs.OtlpHttpExporter.properties.novelty = { type: "integer" };
  for (const path of [join(maker, "v1.2.0"), user]) mkdirSync(path, { recursive: true });
  for (const path of [maker, user]) writeFileSync(join(path, "package.json"), '{"type":"module"}');
  writeFileSync(join(maker, "v1.2.0/opentelemetry_configuration.json"), JSON.stringify(schema));
  await mustRun(["npm", "pack", "--ignore-scripts", "--pack-destination", folder], { cwd: root });
  await sh(
    maker,
    `${INSTALL} ../otel-crdgen-*.tgz
     cp -r node_modules/otel-crdgen/examples/extension ours
     npx --offline otel-crdgen generate --config v1.2.0 --out ours --package --package-name @ours/otel
     npx --offline otel-crdgen generate --out ours --check
     npx --offline otel-crdgen generate --go go && test -f go/config.go
     cd ours && npm pack --pack-destination ../..`,
  );
  await sh(user, `${INSTALL} --offline ../ours-otel-*.tgz`);
});
afterAll(() => rmSync(folder, { recursive: true }));

const object = (exporter) => beta({ declarativeConfig: { ...tracing(exporter), file_format: "1.2" } });
const RIGHT = [{ otlp_http: { novelty: 1 } }, { example_cloud: { region: "eu" } }].map(object);
const WRONG = object({ example_cloud: { region: "eu", retention_days: 8 } });

test("it installs alone, in at most 6 MB", async () => {
  const modules = join(user, "node_modules");
  expect(readdirSync(modules).filter((name) => !name.startsWith("."))).toEqual(["@ours"]);
  expect(installedBytes(user)).toBeLessThan(6e6);
  expect(brokenLinks(join(modules, "@ours/otel"))).toEqual([]);
  await mustRun(["npx", "--offline", "publint", "--strict", out], { cwd: root });
});

test("its library judges by its own pins, as it is and bundled", async () => {
  const program = `import { planInjection, substituteYaml, validate } from "@ours/otel";
    import { semconvChecks } from "@ours/otel/semconv";
    import { handleAdmissionReview } from "@ours/otel/webhook";
    const pod = { spec: { containers: [{ name: "app" }] } };
    console.log(JSON.stringify([substituteYaml("a: \${N:-1}", {}), ...${JSON.stringify([...RIGHT, WRONG])}.map((object) => [
      validate(object, { checks: [semconvChecks] }).length,
      planInjection({ instrumentation: object, pod, language: "java" }).file !== null,
      handleAdmissionReview({ ...${JSON.stringify(admissionReview())}, request: { uid: "1", object } }).response.allowed,
    ])]));`;
  writeFileSync(join(user, "main.js"), program);
  const elsewhere = scratch();
  const bundles = { esm: join(elsewhere, "a.mjs"), cjs: join(elsewhere, "a.cjs") };
  for (const [format, outfile] of Object.entries(bundles))
    await build({ entryPoints: [join(user, "main.js")], bundle: true, platform: "node", format, outfile });
  for (const file of [join(user, "main.js"), ...Object.values(bundles)])
    expect(JSON.parse(await mustRun([process.execPath, file])), file).toEqual([
      { a: 1 },
      [0, true, true],
      [0, true, true],
      [1, false, false],
    ]);
});

test("its bin validates by its own pins", async () => {
  const program = join(user, "node_modules/.bin/otel");
  const validate = (one, options) => cli(["validate", "-"], { input: JSON.stringify(one), ...options }).status;
  expect([...RIGHT, WRONG].map((one) => validate(one, { program }))).toEqual([0, 0, 1]);
  await sh(out, `${program} validate --strict instrumentation.yaml`);
});

test("what the Dockerfile copies is a server that can reach a cluster, with nothing installed", async () => {
  const image = scratch();
  let entrypoint;
  for (const [, step, rest] of readFileSync(join(out, "Dockerfile"), "utf8").matchAll(/^([A-Z]+) (.*)/gm)) {
    const [from, to] = rest.split(" ");
    if (step === "COPY") cpSync(join(out, from), join(image, to.endsWith("/") ? from : to), { recursive: true });
    else if (step === "ENTRYPOINT") entrypoint = JSON.parse(rest)[1].replace("/app", image);
    else expect(`${step} ${rest}`).toMatch(/^(FROM node:26-slim|WORKDIR \/app|USER 1000)$/);
  }
  const cluster = createServer();
  await once(cluster.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => cluster.close().closeAllConnections());
  const kubeconfig = {
    clusters: [
      {
        name: "a",
        cluster: { server: `http://127.0.0.1:${cluster.address().port}`, "insecure-skip-tls-verify": true },
      },
    ],
    contexts: [{ name: "a", context: { cluster: "a" } }],
    "current-context": "a",
  };
  writeFileSync(join(image, "kubeconfig"), JSON.stringify(kubeconfig));
  const [ca, asked] = [await writeCertificate(image), once(cluster, "request")];
  const server = await startServe(
    [...serveArgs(image), "--inject"],
    { KUBECONFIG: join(image, "kubeconfig") },
    entrypoint,
  );
  onTestFinished(server.stop.bind(null, "SIGKILL"));
  expect((await asked)[0].url).toMatch(/instrumentations|namespaces/);
  // A large review is answered on the second thread, whose file the package must have too.
  const large = { ...RIGHT[0], metadata: { name: "a", annotations: { a: "x".repeat(70_000) } } };
  const judge = async (one) =>
    (await call(`https://127.0.0.1:${server.port}/validate`, { ca, body: admissionReview(one) })).json.response.allowed;
  expect(await Promise.all([...RIGHT, large, WRONG].map(judge))).toEqual([true, true, true, false]);
  expect((await call(`https://127.0.0.1:${server.port}/metrics`, { ca })).text).toContain(
    "otel_crdgen_webhook_requests_total",
  );
});
