// The generated Go package against Go's tools, against the TypeScript, and against the Go SDK's parser.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { parse, parseDocument, visit } from "yaml";
import { convert, parseJson, planInjection, renderConfig, stringifyJson, validate } from "../../runtime/index.js";
import { AWKWARD_SCALARS, instrumentations } from "../support/arbitraries.js";
import { goModule } from "../support/cluster/go-module.js";
import { blocks } from "../support/docs.js";
import { ALPHA_FIELDS, alpha, BETA_FIELDS, beta, goldenCases, readYaml, tracing } from "../support/objects.js";
import { configExamples } from "../support/upstream.js";
import { withVendor } from "../support/vendor.js";

const { out } = withVendor((folder) => ({ go: join(folder, "module/v1beta1") }));
const cwd = join(out, "module");
let go;
beforeAll(async () => {
  go = await goModule(out);
  await go("go build -buildvcs=false -o jobs.bin ./jobs");
});
const lines = async (command, inputs) =>
  (await go(command, inputs.map((one) => `${stringifyJson(one)}\n`).join("")))
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
const run = (jobs) => lines("./jobs.bin", jobs);

test("both packages are clean, controller-gen passes over them, and the guide's program prints a valid file", async () => {
  mkdirSync(join(cwd, "example"));
  writeFileSync(
    join(cwd, "example/main.go"),
    blocks("docs/guides/go.md", "go")[0].replace("example.com/operator/api", "otel-crdgen/control-plane"),
  );
  await go("controller-gen object crd paths=./... output:crd:dir=crds");
  expect(await go("gofmt -d .")).toBe("");
  await go("go vet ./...");
  expect(
    ["v1beta1", "otelconfig", "own"].map((name) => existsSync(join(cwd, name, "zz_generated.deepcopy.go"))),
  ).toEqual([false, false, true]);
  expect(await go("go list -deps -f {{.ImportPath}} ./otelconfig")).not.toContain("k8s.io");

  const [own, ours] = readdirSync(join(cwd, "crds")).map((name) => readYaml(join(cwd, "crds", name))[0].spec.versions);
  const specOf = ({ schema }) => schema.openAPIV3Schema.properties.spec.properties;
  const opaque = { type: "object", "x-kubernetes-preserve-unknown-fields": true };
  expect([specOf(own[0]).config, specOf(ours[1]).declarativeConfig, ours.map(({ storage }) => storage)]).toMatchObject([
    opaque,
    opaque,
    [false, true],
  ]);

  const config = parse(await go("go run -buildvcs=false ./example"));
  expect([
    validate(beta({ declarativeConfig: config, env: [{ name: "POD_NAME", value: "a" }] })),
    config.resource.attributes.length,
  ]).toEqual([[], 2]);
});

test("conversion gives the TypeScript's JSON, annotations byte for byte", async () => {
  const seeded = ["v1alpha1", "v1beta1"].flatMap((version) =>
    fc.sample(instrumentations(version), { seed: 25, numRuns: 1500 }),
  );
  // biome-ignore format: a table
  const texts = [
    "", "{", "[]", "null", "7", "{}", '{"other":1}', '{"empty":"spec"}', '{"empty":[1]}', '{"replaced":"x"}', '{"replaced":null}',
    '{"javaVolumeSizeLimit":"big"}', '{"javaVolumeSizeLimit":1.5}', '{"javaVolumeSizeLimit":1e3}', '{"javaVolumeSizeLimit":null}',
    '{"useLabelsForResourceAttributes":"no"}', '{"nginxAttrs":[{"name":"a"}]}', '{"nginxAttrs":[{}]}', '{"declarativeConfig":[]}',
    '{"exporterProtocol":"http"}', '{"exporterProtocol":"grpc","exporterProtocol":"http/json"}', '{"certificates":[{}]}',
    '{"certificates":[{"secretName":"A"}]}', '{"envConfigEnv":[{"name":"a","other":1}]}', '{"envConfigEnv":[{"name":"a","value":null}]}',
    ' { "declarativeConfig" : {"b":1.50,"10":-0,"9":1e21,"<":"\\u003c\\n\\u0001\\u2028é\\ud83d\\ude00","n":9007199254740993} } ',
    ...[998, 1000].map((depth) => `{"declarativeConfig":{"a":${"[".repeat(depth)}${"]".repeat(depth)}}}`),
  ];
  const holders = [
    ...seeded.slice(0, 5),
    ...seeded.slice(-5),
    alpha({ exporter: null, java: {} }),
    beta({ java: null }),
  ];
  const damaged = holders.flatMap((object) =>
    [ALPHA_FIELDS, BETA_FIELDS].flatMap((name) =>
      texts.map((text) => ({ ...object, metadata: { annotations: { [name]: text } } })),
    ),
  );
  const other = ({ apiVersion }) => (apiVersion.endsWith("v1beta1") ? "v1alpha1" : "v1beta1");
  const first = [
    ...goldenCases("conversion").flatMap(({ v1alpha1, v1beta1 }) => [v1alpha1, v1beta1]),
    ...seeded,
    ...damaged,
  ];
  const objects = [...first, ...first.map((object) => convert(object, other(object)))];
  const results = await run(objects.map((object) => ({ object, to: other(object) })));
  for (const [index, object] of objects.entries())
    expect(parseJson(results[index]), stringifyJson(object).slice(0, 600)).toEqual(
      parseJson(stringifyJson(convert(object, other(object)))),
    );
  console.info(`${objects.length} conversions agree`);
});

/** The data of a file in both dialects, and which of its references are quoted. */
function meaningOf(text) {
  const document = parseDocument(text, { intAsBigInt: true });
  visit(document, {
    Scalar(key, node) {
      if (key !== "key" && typeof node.value === "string" && node.value.includes("${"))
        node.value += node.type === "PLAIN" ? " plain" : " quoted";
    },
  });
  return [document.toJS(), parse(text, { version: "1.1" })];
}

const validConfigs = () => [
  ...goldenCases("config")
    .filter(({ valid }) => valid)
    .map(({ config }) => config),
  ...configExamples().map((file) => readYaml(file)[0]),
];

test("a file has the TypeScript's data and quotes, and the Go SDK's parser takes what it takes of the TypeScript's", async () => {
  const texts = [
    ...AWKWARD_SCALARS,
    "${A}",
    "${B}",
    "${A:-x}",
    "a${A}",
    "$${A}",
    "${A}: b",
    "${x:y}",
    "k".repeat(1100),
  ];
  const awkward = texts.flatMap((text) => [
    tracing({ plugin: { [text]: text, list: [[text], {}, [], 1e-7, 1e21, null] } }),
    tracing({ otlp_http: { endpoint: text, headers: [{ name: text, value: text }] } }),
    {
      ...tracing(),
      resource: {
        attributes: ["string", "int", "double_array"].map((type) => ({
          name: "n",
          type,
          value: type.endsWith("y") ? [text] : text,
        })),
      },
    },
  ]);
  // The Go SDK's parser wants an endpoint, which the schema does not.
  const withEndpoint = (key, value) =>
    /^otlp_(?:http|grpc)$/.test(key) ? { endpoint: "http://127.0.0.1:1", ...value } : value;
  const whole = validConfigs().map((config) => JSON.parse(JSON.stringify(config), withEndpoint));
  const configs = [...whole, ...validConfigs(), ...awkward];
  const files = await run(configs.map((config) => ({ config, set: ["B"] })));
  const expected = configs.map((config) => renderConfig(config, (name) => name === "B"));
  for (const [index, file] of files.entries()) expect(meaningOf(file), file).toEqual(meaningOf(expected[index]));

  const count = validConfigs().length;
  const [ours, theirs] = await Promise.all([files, expected].map((all) => lines("parse-config", all.slice(0, count))));
  expect(ours.map(Boolean)).toEqual(theirs.map(Boolean));
  const parsed = ours.filter((problem) => !problem).length;
  console.info(`${configs.length} files agree; otelconf parses ${parsed} of ${count}`);
  expect(parsed).toBeGreaterThan(0.9 * count);
});

test.each(["sdk", "java"])("resource attributes are those of a plan for %s", async (language) => {
  const attributes = {
    team: "spec",
    "k8s.pod.name": "loses",
    zone: "$(ZONE) $$ $(OTHER) $(a b)",
    both: "spec",
    price: "${5}$",
    listed: "loses",
    empty: "",
  };
  const annotations = {
    "resource.opentelemetry.io/both": "$(ZONE): é",
    "resource.opentelemetry.io/k8s.container.name": "wins",
    other: "x",
  };
  const pod = {
    metadata: { namespace: "shop", annotations },
    spec: { containers: [{ name: "app", env: [{ name: "ZONE", value: "z" }] }] },
  };
  const own = [
    {
      attributes: [
        { name: "team", value: "config" },
        { name: "zone", value: null },
      ],
    },
    { attributes_list: "${LIST:-listed=1}" },
  ];
  const configs = [...validConfigs(), ...own.map((resource) => ({ ...tracing(), resource }))];
  const plans = configs.map((declarativeConfig) => {
    const instrumentation = beta({ declarativeConfig, resource: { attributes, serviceMetadata: { enabled: false } } });
    return planInjection({ instrumentation, pod, language, declarativeLanguages: [language] });
  });
  const [NODE, POD] = ["NODE", "POD"].map((name) => `OTEL_RESOURCE_ATTRIBUTES_${name}_NAME`);
  const kubernetes = {
    "k8s.namespace.name": "shop",
    "k8s.node.name": `$(${NODE})`,
    "k8s.pod.name": `$(${POD})`,
    "k8s.container.name": "app",
  };
  const sources = {
    spec: attributes,
    kubernetes,
    podAnnotations: annotations,
    variables: ["ZONE", NODE, POD],
    forJava: language === "java",
  };
  const files = await run(configs.map((config) => ({ config, sources, set: sources.variables })));
  const planned = [...plans.entries()].filter(([, { file }]) => file);
  for (const [index, { file }] of planned)
    expect(meaningOf(files[index])[0].resource, files[index]).toEqual(meaningOf(file.content)[0].resource);
  expect(planned.length).toBeGreaterThan(0.9 * configs.length);
});
