import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { cli, root, scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { crdFile, PINS, readYaml } from "../support/objects.js";
import { bareCheckout, smallCheckout, snapshot } from "../support/schemas.js";

const inCheckout =
  (folder) =>
  (...args) =>
    cli(["generate", ...args], { program: join(folder, "dist/cli/main.js") });
const edit = (path, from, to) => writeFileSync(path, readFileSync(path, "utf8").replace(from, to));

test("without generated/ and crds/, generate restores them byte for byte; --check names what drifts", () => {
  const folder = bareCheckout();
  const run = inCheckout(folder);
  expect(run().status).toBe(0);
  for (const part of ["generated", "crds", "test/golden", "schemas"])
    expect(snapshot(join(folder, part))).toEqual(snapshot(join(root, part)));

  const clean = snapshot(folder);
  edit(join(folder, "generated/config.ts"), "export", "");
  writeFileSync(join(folder, "crds/left-over.yaml"), "");
  const drifted = snapshot(folder);
  expect(run("--check")).toMatchObject({
    status: 1,
    stdout: "out of date: generated/config.ts\nstale: crds/left-over.yaml\n",
  });
  expect(snapshot(folder)).toEqual(drifted);
  expect(run().status).toBe(0);
  expect(snapshot(folder)).toEqual(clean);
});

test("a stable break stops a bump in the checkout until it is allowed", () => {
  const folder = bareCheckout();
  const before = snapshot(folder);
  const stopped = inCheckout(folder)("--config", smallCheckout());
  expect(stopped).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`config ${PINS.config.tag} to v1.0.0`),
    stderr: expect.stringContaining("--allow-breaking"),
  });
  expect(snapshot(folder)).toEqual(before);
  expect(inCheckout(folder)("--config", smallCheckout(), "--allow-breaking")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Breaking"),
  });
  expect(inCheckout(folder)("--check").status).toBe(0);
});

test.each([
  [
    "conversion.yaml",
    "  - spec.go.securityContext\n",
    "",
    /conversion\.yaml:\d+:1: v1alpha1: the field spec\.go\.securityContext is neither mapped nor kept/,
  ],
  ["conversion.yaml", "    envConfigEnv: spec.envConfig.env\n", "", /the field spec\.envConfig\.env is neither/],
  ["conversion.yaml", "spec.envConfig.propagators", "spec.envConfig.env", /have different shapes/],
  [
    "v1beta1.yaml",
    "like: spec.sampler",
    "like: spec.sample",
    /v1beta1\.yaml:\d+:\d+: .*v1alpha1 has no field spec\.sample/,
  ],
  [
    "imported/semconv.json",
    /^ {4}"k8s\.pod\.name":.*\n/m,
    "",
    /k8s\.pod\.name: does not exist, but the runtime writes it/,
  ],
  ["imported/config.json", '"format": 1', '"format": 2', /config\.json: \/format: expected format 1/],
])("a fault in schemas/%s stops the run and nothing is written (%#)", (file, from, to, message) => {
  const folder = bareCheckout();
  edit(join(folder, "schemas", file), from, to);
  const before = snapshot(folder);
  expect(inCheckout(folder)()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(snapshot(folder)).toEqual(before);
});

test("a retained property stays in both CRDs, and a renamed attribute gets its history", () => {
  const folder = bareCheckout();
  edit(join(folder, "schemas/generator.yaml"), "retained: []", "retained: [TracerProvider.gone/development]");
  edit(
    join(folder, "schemas/generator.yaml"),
    "  - service.name\n",
    "  - service.name\n  - deployment.environment.name\n",
  );
  expect(inCheckout(folder)().status).toBe(0);
  for (const channel of ["standard", "experimental"]) {
    const { declarativeConfig } = readYaml(crdFile(channel, folder))[0].spec.versions[1].schema.openAPIV3Schema
      .properties.spec.properties;
    expect(declarativeConfig.properties.tracer_provider.properties["gone/development"]).toMatchObject({
      "x-kubernetes-preserve-unknown-fields": true,
    });
  }
  expect(readFileSync(join(folder, "generated/semconv/written.ts"), "utf8")).toContain(
    '{ name: "deployment.environment.name", before: "1.27.0", was: "deployment.environment" }',
  );
});

test.each([
  [
    (s) => Object.assign(s.$defs.File.properties.size, { multipleOf: 2 }),
    '/$defs/File/properties/size/multipleOf: the generator does not understand the keyword "multipleOf"',
  ],
  [
    (s) => Object.assign(s.properties["trial/development"], { minProperties: 1 }),
    "/properties/trial~1development/minProperties",
  ],
  [(s) => Object.assign(s.$defs.Sink, { minProperties: null }), "/$defs/Sink/minProperties: expected a value"],
  [(s) => Object.assign(s.$defs.File, { allOf: [] }), "/$defs/File/allOf"],
  [
    (s) => Object.assign(s.$defs.File.properties.size, { type: ["integer", "string"], minimum: undefined }),
    "/size/type: expected one type",
  ],
  [(s) => Object.assign(s.$defs.File.properties.name, { pattern: "(?=a)" }), "Kubernetes cannot evaluate this pattern"],
  [(s) => Object.assign(s.$defs.File, { patternProperties: { "^x-": {} } }), "/patternProperties/^x-"],
  [(s) => Object.assign(s.$defs.File, { required: ["other"] }), "/required/0"],
  [(s) => Object.assign(s.properties.sink, { $ref: "#/$defs/Nope" }), "does not exist"],
  [(s) => Object.assign(s.properties.sink, { $ref: "../outside.json" }), "is not a file of this source"],
  [
    (s) =>
      Object.assign(s.$defs, { Deep: JSON.parse(`${'{"type":"array","items":'.repeat(300)}{}${"}".repeat(300)}`) }),
    "nested deeper",
  ],
  [(s) => Object.assign(s.$defs, { Loop: { $ref: "#/$defs/Loop" } }), "leads back to itself"],
])("a construct that is not understood is named with its file and pointer (%#)", async (change, message) => {
  const [out, config] = [scratch(), smallCheckout(change)];
  const failure = await generate({ config, out }).catch((error) => error);
  expect([failure.file, failure.message]).toEqual([
    join(config, "opentelemetry_configuration.json"),
    expect.stringContaining(message),
  ]);
  expect(snapshot(out)).toEqual({});
});

test("a schema whose inlining would explode is refused, naming the types", async () => {
  const config = smallCheckout((schema) => {
    for (let level = 0; level < 40; level++) {
      const next = { $ref: level < 39 ? `#/$defs/Level${level + 1}` : "#/$defs/File" };
      schema.$defs[`Level${level}`] = {
        type: "object",
        additionalProperties: false,
        properties: { left: next, right: next },
      };
    }
    schema.properties.tree = { $ref: "#/$defs/Level0" };
  });
  await expect(generate({ config, out: scratch() })).rejects.toThrow(/inlining them passes 20000 nodes at .*Level39/);
});

test("upstream's prose appears only on request, and as text", async () => {
  const config = smallCheckout((schema) => {
    schema.$defs.File.properties['a"b */ `${x}`.c'] = { type: "string", enum: ['"; throw 1; //', "a\nb"] };
  });
  for (const upstreamDescriptions of [false, true]) {
    const out = scratch();
    await generate({ config, out, upstreamDescriptions });
    const files = snapshot(out);
    const withProse = Object.keys(files).filter((path) => files[path].includes("A sentence of the fixture"));
    expect(withProse.map((path) => path.split(/[\\/]/)[0])).toEqual(
      upstreamDescriptions ? expect.arrayContaining(["crds", "generated"]) : [],
    );
    expect(withProse.join()).not.toContain("schemas");
    if (!upstreamDescriptions)
      expect(files[join("generated", "config.ts")]).toContain("Integer >= 1, or ${VAR}. Default 64.");
    expect(
      compile(
        Object.keys(files).filter((path) => /^generated.*\.ts$/.test(path)),
        ["--noEmit"],
        out,
      ),
    ).toEqual({ status: 0, stdout: "" });
    if (!upstreamDescriptions) expect(await generate({ out, check: true })).toMatchObject({ outdated: [], stale: [] });
  }
});

test("the webhook's address can be set, and a wrong one is a wrong call", () => {
  const out = scratch();
  expect(
    cli([
      "generate",
      "--out",
      out,
      "--config",
      smallCheckout(),
      "--webhook-service",
      "s",
      "--webhook-namespace",
      "no",
      "--webhook-port",
      "8443",
      "--webhook-path",
      "/c",
    ]).status,
  ).toBe(0);
  expect(readYaml(crdFile("standard", out))[0].spec.conversion.webhook.clientConfig.service).toEqual({
    name: "s",
    namespace: "no",
    port: 8443,
    path: "/c",
  });
  for (const flags of [
    ["--webhook-port", "x"],
    ["--webhook-service", "A: b"],
    ["--webhook-path", "c"],
    ["--no-webhook", "--webhook-port", "1"],
    ["--upstream-descriptions"],
    ["--config", "nowhere"],
  ]) {
    expect(cli(["generate", "--out", out, ...flags]).status, flags.join(" ")).toBe(2);
  }
});

test("--out does not touch a user's own files, and a write that fails changes nothing", async () => {
  const taken = scratch({ "generated/mine.ts": "mine" });
  await expect(generate({ out: taken, config: smallCheckout() })).rejects.toThrow("did not write this file");
  expect(snapshot(taken)).toEqual({ [join("generated", "mine.ts")]: "mine" });

  const out = scratch({ "crds/other.yaml": "mine" });
  await generate({ out, config: smallCheckout() });
  rmSync(join(out, "docs/reference.md"));
  mkdirSync(join(out, "docs/reference.md"));
  const before = snapshot(out);
  await expect(generate({ out, webhook: false })).rejects.toThrow("reference.md: cannot write");
  expect([snapshot(out), before[join("crds", "other.yaml")]]).toEqual([before, "mine"]);
});

const { channels } = readYaml(join(root, "schemas/generator.yaml"))[0];

test.each(Object.entries(channels))("the %s CRD is within its budget, and stores v1beta1", (channel, { maxBytes }) => {
  const [crd] = readYaml(crdFile(channel));
  expect(JSON.stringify(crd).length).toBeLessThanOrEqual(maxBytes);
  expect(crd.spec.versions).toMatchObject([
    { name: "v1alpha1", served: true, storage: false, deprecated: true },
    { name: "v1beta1", served: true, storage: true },
  ]);
});

test("a key with a bar or a backtick stays one code span in one cell of the reference", async () => {
  const out = scratch();
  const keys = { "a|b": { type: "boolean" }, "`c``": { type: "boolean" } };
  await generate({ out, config: smallCheckout((schema) => Object.assign(schema.$defs.File.properties, keys)) });
  const page = readFileSync(join(out, "docs/reference.md"), "utf8");
  // GitHub Flavored Markdown: a bar in a cell is escaped also inside a span, and a span's fence outdoes its content.
  for (const cell of ["`a\\|b`", "``` `c`` ```"]) expect(page).toContain(`\n| ${cell} |  | Boolean`);
});
