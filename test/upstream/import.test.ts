import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { earlierFormats } from "../../generated/formats.js";
import { isDeclarativeConfig, toV1alpha1, toV1beta1, validate } from "../../runtime/index.js";
import { cli, root, scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { crdFile, PINS, readYaml } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";
import {
  configDir,
  configExamples,
  configTags,
  operatorCrd,
  operatorDir,
  operatorManifests,
  semconvDir,
} from "../support/upstream.js";

test("importing the pinned versions reproduces what is committed, from checkouts and from files", () => {
  const files = [
    join(configDir(PINS.config.tag), "opentelemetry_configuration.json"),
    join(semconvDir(), "schemas/1.44.0"),
    operatorCrd,
  ];
  for (const [config, semconv, operator] of [[configDir(PINS.config.tag), semconvDir(), operatorDir], files]) {
    expect(
      cli(["generate", "--check", "--config", config, "--semconv", semconv, "--operator", operator]),
    ).toMatchObject({ status: 0, stdout: "" });
  }
});

test.each(earlierFormats.map(({ fileFormat }) => fileFormat))(
  "the committed facts of %s are what a bump from that release stores, and its examples are still valid",
  (format) => {
    const out = scratch();
    for (const tag of [`v${format}.0`, PINS.config.tag])
      expect(cli(["generate", "--config", configDir(tag), "--out", out]).status).toBe(0);
    const facts = (base) => readFileSync(join(base, `schemas/formats/${format}.json`), "utf8");
    expect(facts(out)).toBe(facts(root));
    const configs = configExamples(`v${format}.0`).map((file) => readYaml(file)[0]);
    expect(configs.length).toBeGreaterThan(20);
    expect(configs.flatMap((config) => validate(config)).filter(({ severity }) => severity === "error")).toEqual([]);
  },
);

/** Upstream's own schema files, compiled as they are. */
function upstreamValidator(tag) {
  const ajv = new Ajv2020({ strict: false });
  const paths = readdirSync(configDir(tag), { recursive: true }).filter((path) => path.endsWith(".json"));
  for (const path of paths) ajv.addSchema(JSON.parse(readFileSync(join(configDir(tag), path), "utf8")), path);
  return ajv.getSchema(paths.find((path) => path.endsWith("opentelemetry_configuration.json")));
}

test.each(configTags)(
  "%s generates code that compiles and golden cases that upstream's schema agrees with",
  async (tag) => {
    const out = scratch({ "package.json": '{"type":"module"}' });
    expect(cli(["generate", "--config", configDir(tag), "--out", out]).status).toBe(0);
    const sources = Object.keys(snapshot(out)).filter((path) => /^generated.*\.ts$/.test(path));
    expect(compile(sources, ["--outDir", "built"], out)).toEqual({ status: 0, stdout: "" });
    expect(readYaml(crdFile("standard", out))[0].spec.versions).toHaveLength(2);

    const ours = (await import(pathToFileURL(join(out, "built/validators.js")).href)).isDeclarativeConfig;
    const theirs = upstreamValidator(tag);
    const cases = JSON.parse(readFileSync(join(out, "test/golden/config.cases.json"), "utf8"));
    const wrong = cases.filter(
      ({ name, valid, config }) => ours(config) !== valid || (!name.endsWith("reference") && theirs(config) !== valid),
    );
    expect(wrong.map(({ name }) => name)).toEqual([]);
    expect(configExamples(tag).filter((file) => !ours(readYaml(file)[0]))).toEqual([]);
  },
);

test("the older semantic conventions import as well", () => {
  const out = scratch();
  expect(cli(["generate", "--semconv", semconvDir("v1.38.0"), "--out", out])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("semconv v1.44.0 to v1.38.0"),
  });
  expect(readFileSync(join(out, "generated/semconv/registry.ts"), "utf8")).toContain('SEMCONV_VERSION = "1.38.0"');
});

test("all 37 examples and snippets pass the validator, and each warning about them is true", () => {
  expect(configExamples()).toHaveLength(37);
  for (const file of configExamples()) {
    const [config] = readYaml(file);
    const text = JSON.stringify(config);
    const expected = [
      /"endpoint":"http:[^{}]*"tls":\{"ca_file":"\//.test(text) && "tls-without-https",
      config.tracer_provider && !config.propagator && "no-propagator",
      /IdGenerator_custom/.test(file) && "agent-fails",
    ];
    const codes = validate(config).map(({ code }) => code);
    expect([isDeclarativeConfig(config), codes.sort()], file).toEqual([true, expected.filter(Boolean).sort()]);
  }
});

test("the operator's 21 manifests round-trip exactly, as objects and as text", () => {
  expect(operatorManifests()).toHaveLength(21);
  for (const file of operatorManifests()) {
    const objects = readYaml(file).filter((object) => object?.kind === "Instrumentation");
    expect(
      objects.map((object) => toV1alpha1(toV1beta1(object))),
      file,
    ).toStrictEqual(objects);
    const input = cli(["convert", file, "--to", "v1beta1"]).stdout;
    expect(input).not.toContain("opentelemetry.io/v1alpha1\nkind: Instrumentation");
    expect(
      readYaml(join(scratch({ back: cli(["convert", "-", "--to", "v1alpha1"], { input }).stdout }), "back")),
    ).toEqual(readYaml(file));
  }
});

test("of those manifests, only the ones that send HTTP to the gRPC port get a finding", () => {
  const findings = JSON.parse(cli(["validate", join(operatorDir, "manifests"), "--format", "json"]).stdout);
  expect(findings).toHaveLength(8);
  for (const { code, file, line } of findings)
    expect([code, readFileSync(file, "utf8").split("\n")[line - 1]]).toEqual([
      "protocol-port",
      expect.stringContaining(":4317"),
    ]);
});

test.each(["standard", "experimental"])("the %s CRD serves v1alpha1 as it was released", (channel) => {
  const {
    versions: [released],
    ...resource
  } = readYaml(operatorCrd)[0].spec;
  const { spec } = readYaml(crdFile(channel))[0];
  expect(spec).toMatchObject(resource);
  expect(spec.versions[0]).toEqual({
    ...released,
    storage: false,
    deprecated: true,
    deprecationWarning: expect.any(String),
  });
});

test("no sentence of the upstream schema is in the generated files", () => {
  const schema = readFileSync(join(configDir(), "opentelemetry_configuration.json"), "utf8");
  const sentences = [...schema.matchAll(/"description": (".*")/g)]
    .flatMap(([, text]) => JSON.parse(text).split(/\n|(?<=\.) /))
    .filter((line) => line.length > 25);
  const ours = ["generated", "crds", "schemas", "docs"]
    .flatMap((folder) => Object.values(snapshot(join(root, folder))))
    .join();
  expect(sentences.length).toBeGreaterThan(300);
  expect(sentences.filter((sentence) => ours.includes(sentence))).toEqual([]);
});

test("a lone schema file keeps the tables of SDK support, and the import says so", () => {
  const schema = readFileSync(join(configDir(PINS.config.tag), "opentelemetry_configuration.json"), "utf8");
  const [out, folder] = [scratch(), scratch({ "a.json": schema.replaceAll("prometheus/development", "prometheus") })];
  expect(cli(["generate", "--config", join(folder, "a.json"), "--out", out])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("a.json: it has no tables of SDK support, so the pinned ones stay"),
  });
  const table = (base) => JSON.parse(readFileSync(join(base, "schemas/imported/config.json"), "utf8")).support;
  expect(table(out).ExperimentalInstrumentation.go).toBe("not_implemented");
  expect(table(out)).toEqual(table(root));
});
