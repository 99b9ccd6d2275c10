// What the CRDs accept and refuse by themselves, with no admission webhook.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { handleAdmissionReview } from "../../runtime/webhook/index.js";
import { path, startCluster, startOldestCluster } from "../support/cluster/index.js";
import { beta, crdFile, goldenCases, readYaml, tracing } from "../support/objects.js";
import { configExamples } from "../support/upstream.js";
import { admissionReview } from "../support/webhook.js";

/** Each CEL rule of a schema, with the path to its node. */
function rulesOf(schema, at = []) {
  return [
    ...(schema["x-kubernetes-validations"] ?? []).map((rule) => ({ ...rule, at, schema })),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, child]) => rulesOf(child, [...at, name])),
    ...(schema.items ? rulesOf(schema.items, [...at, 0]) : []),
  ];
}

/** The smallest value of a CRD schema, or the smallest that has `leaf` at the path `at`. */
function build(schema, at = [], leaf = undefined) {
  if (at.length === 0 && leaf) return leaf;
  if (schema.type === "array") return [build(schema.items, at.slice(1), leaf)];
  if (schema.type === "string") return "1.1";
  const isChoice = schema["x-kubernetes-map-type"] === "atomic";
  const names = [
    ...(schema.required ?? []),
    ...(at.length > 0 ? [at[0]] : isChoice ? Object.keys(schema.properties).slice(0, 1) : []),
  ];
  const member = (name) =>
    name === at[0] ? build(schema.properties[name], at.slice(1), leaf) : build(schema.properties[name]);
  return Object.fromEntries(names.map((name) => [name, member(name)]));
}

describe.each([
  ["standard", "1.37"],
  ["experimental", "1.37"],
  ["standard", "1.30"],
  ["experimental", "1.30"],
])("the %s channel on Kubernetes %s", (channel, release) => {
  let cluster;
  beforeAll(async () => {
    cluster = release === "1.30" ? await startOldestCluster(crdFile(channel)) : await startCluster();
    await cluster.install?.("-f", crdFile(channel));
  });
  afterAll(() => cluster.stop());
  const submit = (declarativeConfig) => cluster.dryRun(beta({ declarativeConfig }));

  test("stores all 37 upstream examples and reads them back equal through both versions", async () => {
    expect(configExamples()).toHaveLength(37);
    for (const [index, file] of configExamples().entries()) {
      const [config] = readYaml(file);
      const name = `example-${index}`;
      const created = await cluster.create(beta({ declarativeConfig: config }, { name }));
      expect(created.status, created.text).toBe(201);
      await cluster.ok("PUT", path("v1alpha1", name), await cluster.ok("GET", path("v1alpha1", name)));
      expect((await cluster.ok("GET", path("v1beta1", name))).spec, file).toEqual({ declarativeConfig: config });
    }
  });

  test("takes every valid golden case unchanged, and admission refuses every invalid one that gets through", async () => {
    const cases = goldenCases("config");
    const passed = [];
    for (const { name, valid, config } of cases) {
      const response = await submit(config);
      if (valid) expect(response.json.spec, `${name}: ${response.text}`).toEqual({ declarativeConfig: config });
      else if (response.status === 201) {
        passed.push(name);
        expect(handleAdmissionReview(admissionReview(response.json)).response.allowed, name).toBe(false);
      } else expect([400, 422], response.text).toContain(response.status);
    }
    const invalid = cases.filter(({ valid }) => !valid).length;
    console.info(
      `${channel} on ${release}: takes ${cases.length - invalid} valid cases, refuses ${invalid - passed.length} of ${invalid} invalid ones`,
    );
    if (channel === "standard") return;
    expect(passed.length / invalid).toBeLessThan(0.05);
    // These two are in the list of what only admission checks, in docs/internals/crd.md.
    expect(passed.filter((name) => !/: (additionalProperties type|oneOf \(mixed list\))$/.test(name))).toEqual([]);
  });

  test("takes every golden conversion pair and serves its other half", async () => {
    for (const [index, pair] of goldenCases("conversion").entries()) {
      for (const [from, to] of [
        ["v1alpha1", "v1beta1"],
        ["v1beta1", "v1alpha1"],
      ]) {
        const name = `${from}-${index}`;
        const created = await cluster.create({ ...pair[from], metadata: { ...pair[from].metadata, name } });
        expect(created.status, created.text).toBe(201);
        if (pair[from].status)
          await cluster.ok("PUT", `${path(from, name)}/status`, { ...created.json, status: pair[from].status });
        const { spec, status, metadata } = await cluster.ok("GET", path(to, name));
        expect([spec, status, metadata.annotations], pair.name).toEqual([
          pair[to].spec,
          pair[to].status,
          pair[to].metadata.annotations,
        ]);
      }
    }
  });

  test("fires every CEL rule with its own message, at its own path", async () => {
    const schema = readYaml(crdFile(channel))[0].spec.versions[1].schema.openAPIV3Schema.properties.spec;
    const rules = rulesOf(schema).filter(({ at }) => at.length > 0);
    for (const { message, at, schema: node } of rules) {
      const [first, second] = Object.keys(node.properties);
      const other = node["x-kubernetes-preserve-unknown-fields"]
        ? { some_plugin: {} }
        : { [second]: build(node.properties[second]) };
      const leaf = message.startsWith("set only one") ? { [first]: build(node.properties[first]), ...other } : {};
      const { json } = await cluster.dryRun(beta(build(schema, at, leaf)));
      const field = ["spec", ...at].join(".").replaceAll(".0", "[0]");
      expect(json.details?.causes).toEqual([
        expect.objectContaining({ field, message: expect.stringContaining(message) }),
      ]);
    }
    console.info(`${channel} on ${release}: ${rules.length + 1} CEL rules fired`);
    expect(rules.length).toBeGreaterThan(50);
    const both = await cluster.dryRun(beta({ declarativeConfig: tracing(), envConfig: {} }));
    expect(both.json.message).toContain("declarativeConfig and envConfig are mutually exclusive");
  });

  test.each([
    [{ console: null, otlp_http: null }],
    [{ one_plugin: {}, another_plugin: null }],
    [{ console: {}, "otlp_file/development": {} }],
  ])("counts nulls, plugins and experimental components in %j", async (exporter) => {
    expect((await submit(tracing(exporter))).json.message).toContain(
      "set only one of otlp_http, otlp_grpc, otlp_file/development, console, or a plugin",
    );
  });

  test.each([[[]], [{}], [{ a: 1 }], [[1]], ["many"], ["$${X}"]])(
    "refuses %j as a boolean, a number and an integer",
    async (value) => {
      const configs = [
        { file_format: "1.1", disabled: value },
        tracing(undefined, { sampler: { trace_id_ratio_based: { ratio: value } } }),
        tracing({ otlp_http: { timeout: value } }),
      ];
      for (const config of configs) expect([400, 422]).toContain((await submit(config)).status);
    },
  );

  test("takes lists up to the stated length and samplers below the checked depth", async () => {
    const processors = (length) => Array.from({ length }, () => ({ simple: { exporter: { console: {} } } }));
    expect((await submit(tracing(undefined, { processors: processors(1000) }))).status).toBe(201);
    expect((await submit(tracing(undefined, { processors: processors(1001) }))).status).toBe(422);
    let sampler = { always_on: null };
    for (let depth = 0; depth < 8; depth++) sampler = { parent_based: { root: sampler } };
    expect((await submit(tracing(undefined, { sampler }))).json.spec.declarativeConfig.tracer_provider.sampler).toEqual(
      sampler,
    );
  });

  // The oldest server has no core API, which kubectl needs.
  if (release === "1.30") return;

  test("client-side apply strips a null component, and the error says what to write; server-side apply keeps it", async () => {
    const object = beta({ declarativeConfig: tracing(undefined, { sampler: { always_on: null } }) }, { name: "nulls" });
    const refused = await cluster.apply([], object);
    expect(refused.status).toBe(1);
    expect(refused.stderr).toMatch(
      /tracer_provider\.sampler.*kubectl apply, kustomize and Helm drop nulls, so write always_on: \{\}/,
    );
    expect((await cluster.apply(["--server-side"], object)).stderr).toBe("");
    expect((await cluster.ok("GET", path("v1beta1", "nulls"))).spec).toEqual(object.spec);
  });

  test.each([[[]], [["--server-side", "--force-conflicts"]]])("apply %j can switch a choice", async (mode) => {
    const name = `switch-${mode.length}`;
    for (const [manager, sampler] of [
      ["first", { always_on: {} }],
      ["second", { trace_id_ratio_based: { ratio: "${R:-1}" } }],
    ]) {
      const object = beta({ declarativeConfig: tracing(undefined, { sampler }) }, { name });
      expect((await cluster.apply([...mode, "--field-manager", manager], object)).stderr).toBe("");
      expect((await cluster.ok("GET", path("v1beta1", name))).spec).toEqual(object.spec);
    }
  });
});
