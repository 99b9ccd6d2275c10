// Writes on a cluster where the operator's defaulter has every v1beta1 object converted to v1alpha1 and back.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { valueAt } from "../../helpers/data/data.js";
import { toDeclarative, toV1beta1, validate } from "../../runtime/index.js";
import { releasedObjects } from "../support/cluster/guides.js";
import { eventually, path, startCluster } from "../support/cluster/index.js";
import { alpha, beta, crdFile, goldenCases, readYaml, tracing } from "../support/objects.js";
import { startOperator } from "../support/operator/server.js";

const CONFIGURATIONS = "/apis/admissionregistration.k8s.io/v1";
let cluster;
let operator;
beforeAll(async () => {
  cluster = await startCluster({ admission: true });
  await cluster.install("-f", crdFile("standard"));
  operator = await startOperator(cluster);
});
afterAll(() => cluster.stop());

const specOf = async (name, version = "v1beta1") => (await cluster.ok("GET", path(version, name))).spec;
const declarativeConfig = tracing();

/** For each field of the envelope, a spec in which it has the wrong type and a setting that v1alpha1 lacks stands beside it. */
function wrongSpecs() {
  const { spec } = readYaml(crdFile("standard"))[0].spec.versions[1].schema.openAPIV3Schema.properties;
  const wrong = (schema, name) => [
    ...(schema.type === "string" ? [7] : schema.type === "object" || schema.type === "array" ? ["foo", 7] : [[]]),
    ...(schema.type === "object" ? [[]] : []),
    ...(schema.type === "boolean" ? ["false"] : []),
    ...(schema.enum ? ["http"] : []),
    ...(schema.items ? wrong(schema.items).map((item) => [item]) : []),
    ...(schema.additionalProperties ? wrong(schema.additionalProperties).map((key) => ({ key })) : []),
    ...Object.entries(name === "declarativeConfig" ? {} : (schema.properties ?? {})).flatMap(([key, child]) =>
      wrong(child, key).map((value) => ({ [key]: value })),
    ),
  ];
  const beside = (one) =>
    typeof one !== "object" || Array.isArray(one) || one.envConfig ? one : { declarativeConfig, ...one };
  return wrong(spec).map(beside);
}

async function expectAllRefused(specs) {
  const accepted = [];
  for (const spec of specs) if ((await cluster.dryRun(beta(spec))).status < 400) accepted.push(spec);
  expect(accepted).toEqual([]);
  return specs.length;
}

describe.each([
  ["after", "opentelemetry-operator"],
  ["before", "0-operator"],
])("with the operator's defaulter %s our mutating webhook", (order, prefix) => {
  beforeAll(() => operator.register(prefix));

  test("every invalid golden case, and every field with a wrong type, is refused", async () => {
    const invalid = goldenCases("config").filter(({ valid }) => !valid);
    const counts = [
      await expectAllRefused(invalid.map(({ config }) => ({ declarativeConfig: config }))),
      await expectAllRefused(wrongSpecs()),
    ];
    console.info(`operator ${order} ours: refused ${counts[0]} invalid configs and ${counts[1]} wrong types`);
    expect(counts[1]).toBeGreaterThan(500);
  });

  test.each([
    [
      { declarativeConfig: tracing({ otlp_http: { timeout: "5s" } }) },
      "5s is not a number of milliseconds; write 5000",
    ],
    [
      { declarativeConfig: tracing(undefined, { sampler: { trace_id_ratio_based: { ratio: "0.25" } } }) },
      "remove the quotes",
    ],
    [{ declarativeConfig: { file_format: "1.1", disabled: 1 } }, "expected true or false, but found 1"],
    [{ declarativeConfig: tracing(undefined, { sampler: { always_on: null } }) }, "kustomize and Helm drop nulls"],
    [
      { declarativeConfig, resource: { k8sMetadata: { enabled: "false" } } },
      "k8sMetadata.enabled: expected true or false",
    ],
    [{ envConfig: { exporter: { protocol: "http" }, env: [{ name: "A" }] } }, '"http" is not one of grpc'],
    [{ java: "foo" }, 'spec.java: expected a map, but found "foo"'],
    [{ declarativeConfig: tracing({ plugin: { text: "x".repeat(300_000) } }) }, /over the limit|left settings/],
  ])("kubectl shows our message (%#)", async (spec, message) => {
    const { status, stderr } = await cluster.kubectl(
      [JSON.stringify(spec).length > 1000 ? "create" : "apply", "-f", "-"],
      beta(spec),
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  describe.each([
    ["client-side", []],
    ["server-side", ["--server-side"]],
  ])("by %s apply", (mode, flags) => {
    let count = 0;
    const named = () => ({ name: `${order}-${mode}-${count++}` });

    test.each([
      ["v1alpha1", alpha],
      ["v1beta1", beta],
    ])("a config is added to a %s object that had neither mode, and taken out again", async (_version, make) => {
      const metadata = named();
      await cluster.mustApply(flags, make({ java: { image: "a" } }, metadata));
      expect((await specOf(metadata.name)).envConfig).toEqual({ exporter: {}, sampler: {} });
      await cluster.mustApply(flags, beta({ java: { image: "a" }, declarativeConfig }, metadata));
      expect(await specOf(metadata.name)).toMatchObject({ declarativeConfig, java: { image: "a" } });
      await cluster.mustApply(flags, beta({ envConfig: { propagators: ["b3"] } }, metadata));
      expect(await specOf(metadata.name)).not.toHaveProperty("declarativeConfig");
    });

    test.each([[[]], [flags]])(
      "convert --declarative's output goes over a v1alpha1 object applied with %j, and the reverse",
      async (first) => {
        const metadata = named();
        const env = [{ name: "OTEL_LOGS_EXPORTER", value: "none" }];
        const before = alpha(
          {
            exporter: { endpoint: "https://c", tls: { secretName: "s", ca_file: "ca" } },
            propagators: ["b3"],
            sampler: { type: "always_on" },
            env,
          },
          metadata,
        );
        await cluster.mustApply(first, before);
        const [original, { object }] = [await specOf(metadata.name), toDeclarative(before)];
        await cluster.mustApply(flags, object);
        const { envConfig: _envConfig, env: _env, ...rest } = original;
        expect(await specOf(metadata.name)).toEqual({ ...rest, ...object.spec });
        await cluster.mustApply(flags, before);
        expect(await specOf(metadata.name)).toEqual(original);
      },
    );

    test("a field that leaves the manifest together with a change of version is removed", async () => {
      const metadata = named();
      const kept = { exporter: { endpoint: "http://c" } };
      await cluster.mustApply(
        [],
        alpha({ ...kept, sampler: { type: "always_off" }, python: { volumeLimitSize: "1Gi" } }, metadata),
      );
      await cluster.mustApply(flags, toV1beta1(alpha(kept, metadata)));
      const spec = await specOf(metadata.name, "v1alpha1");
      expect([spec.exporter, spec.sampler?.type, spec.python.volumeLimitSize]).toEqual([
        kept.exporter,
        undefined,
        undefined,
      ]);
    });

    test("real settings in both modes are refused, and where they are another manager's the refusal says what to run", async () => {
      const metadata = named();
      const envConfig = { propagators: ["b3"] };
      await cluster.mustApply(["--server-side", "--field-manager", "other"], beta({ envConfig }, metadata));
      expect((await cluster.apply(flags, beta({ envConfig, declarativeConfig }, metadata))).stderr).toContain(
        "mutually exclusive",
      );
      const { stderr } = await cluster.apply(flags, beta({ declarativeConfig }, metadata));
      expect(stderr).toContain('Write "envConfig: null"');
      if (mode === "server-side") expect((await cluster.shell(/kubectl patch .*'/.exec(stderr)[0])).status).toBe(0);
      await cluster.mustApply(
        flags,
        beta({ declarativeConfig, ...(mode === "client-side" && { envConfig: null }) }, metadata),
      );
      expect((await specOf(metadata.name)).declarativeConfig).toEqual(declarativeConfig);
    });

    test("a claim that is set through v1beta1 replaces the size that v1beta1 does not show", async () => {
      const metadata = named();
      const sized = alpha({ java: { volumeLimitSize: "1Gi" }, python: { volumeLimitSize: "2Gi" } }, metadata);
      await cluster.mustApply(flags, sized);
      const volumeClaimTemplate = { spec: { storageClassName: "fast" } };
      await cluster.mustApply(flags, { ...toV1beta1(sized), spec: { java: { volumeClaimTemplate }, python: {} } });
      const { java, python } = await specOf(metadata.name, "v1alpha1");
      expect([java.volumeLimitSize, java.volumeClaimTemplate.spec.storageClassName, python.volumeLimitSize]).toEqual([
        undefined,
        "fast",
        "2Gi",
      ]);
    });
  });
});

test("an object gets the same findings before and after defaulting", async () => {
  const http = { exporter: { endpoint: "http://c:4318" } };
  const image = valueAt((await cluster.dryRun(beta({}))).json, ["spec", "python", "image"]);
  const objects = [
    ...releasedObjects(),
    alpha(http),
    alpha({ ...http, nginx: { attrs: [{ name: "a" }] } }),
    beta({ declarativeConfig }),
    beta({ declarativeConfig, python: { image } }),
  ];
  const codes = objects.flatMap((object) => validate(object).map(({ code }) => code));
  expect(codes).toEqual(expect.arrayContaining(["grpc-only", "python-image"]));
  for (const object of objects) expect(validate((await cluster.dryRun(object)).json)).toEqual(validate(object));
});

test("warnings arrive whole, however many there are", async () => {
  const env = Array.from({ length: 100 }, (_, index) => ({ name: `OTEL_${"X".repeat(index * 5)}`, value: "1" }));
  const { status, stderr } = await cluster.apply([], beta({ declarativeConfig, env }, { name: "warned" }));
  const lines = stderr.trim().split("\n");
  expect([status, lines.at(-1)]).toEqual([0, expect.stringMatching(/^Warning: and \d+ more/)]);
  for (const line of lines.slice(0, -1)) expect(line).toMatch(/; set it in the config$/);
});

describe("without our admission", () => {
  beforeAll(async () => {
    await cluster.ok("DELETE", `${CONFIGURATIONS}/mutatingwebhookconfigurations/00-otel-crdgen`);
    await cluster.ok("DELETE", `${CONFIGURATIONS}/validatingwebhookconfigurations/otel-crdgen`);
    await eventually(async () =>
      expect((await cluster.dryRun(beta({ declarativeConfig: { file_format: "7.0" } }))).status).toBe(201),
    );
  });

  test("the CRD still sees every wrong type, and says in words what it wants for text", async () => {
    await expectAllRefused(wrongSpecs());
    const { json } = await cluster.dryRun(beta({ declarativeConfig: tracing({ otlp_http: { timeout: "5s" } }) }));
    expect(json.message).toContain("an unquoted integer, or a reference");
  });

  test("objects that cannot be converted do not fail a LIST, and cannot be written back with less", async () => {
    await cluster.ok("DELETE", `${CONFIGURATIONS}/mutatingwebhookconfigurations?labelSelector=stand-in`);
    await cluster.ok("DELETE", `${CONFIGURATIONS}/validatingwebhookconfigurations?labelSelector=stand-in`);
    const withPlugin = (name, text) =>
      JSON.stringify(beta({ declarativeConfig: tracing({ plugin: { value: "@" } }) }, { name })).replace('"@"', text);
    const texts = [
      withPlugin("huge", `"${"x".repeat(300_000)}"`),
      withPlugin("deep", `${"[".repeat(9000)}9007199254740993${"]".repeat(9000)}`),
    ];
    await eventually(async () => expect((await cluster.dryRun(beta({}))).json.spec).toEqual({}));
    for (const text of texts) await cluster.ok("POST", path("v1beta1"), text);
    const names = (await cluster.list(path("v1alpha1"))).map(({ metadata }) => metadata.name);
    expect(names).toEqual(expect.arrayContaining(["huge", "deep", "warned"]));

    await cluster.admit();
    for (const name of ["huge", "deep"]) {
      await eventually(async () => {
        const { status, json } = await cluster.request("PATCH", `${path("v1alpha1", name)}?dryRun=All`, {
          metadata: { labels: { a: "b" } },
        });
        expect([status, json.message]).toEqual([
          422,
          expect.stringContaining("a conversion left settings of this object out"),
        ]);
      });
    }
    await cluster.ok("PATCH", path("v1beta1", "huge"), { spec: { declarativeConfig } });
    await cluster.ok("DELETE", path("v1beta1", "deep"));
  });
});
