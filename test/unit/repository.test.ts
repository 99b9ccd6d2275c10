// Other people's syntax and files, in the directories that validate, convert and migrate read.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync, watch } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { bin, cli, scratch } from "../support/cli.js";
import { alpha, beta, tracing } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

const OLD = stringify(alpha({ sampler: { type: "always_on" } }));
const TO_BETA = ["convert", ".", "--to", "v1beta1"];
const indented = (text, width) => text.replace(/^(?=.)/gm, " ".repeat(width));

function found(files, ...args) {
  const { stdout } = cli(["validate", ".", "--format", "json", ...args], { cwd: scratch(files) });
  return JSON.parse(stdout).map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`);
}

describe("a directory run", () => {
  test.each([
    [
      "a chart's template",
      { "c/Chart.yaml": "name: c", "c/templates/i.yaml": `{{- if .Values.on }}\n${OLD}{{- end }}` },
      "c/templates/i.yaml",
    ],
    ["a broken file of another kind", { "b.yaml": "kind: Service\nname: instrumentation\n\tx: [" }, "b.yaml:3"],
    [
      "a CRD with a template in it",
      {
        "crd.yaml":
          "{{- if .Values.on }}\nkind: CustomResourceDefinition\nspec:\n  names:\n    kind: Instrumentation\n",
      },
      "crd.yaml",
    ],
    ["a dangling link", {}, "link.yaml"],
    ["Terraform", { "a.tf": 'manifest = {\n  kind = "Instrumentation"\n}' }, "a.tf"],
    ["Jsonnet", { "a.libsonnet": "{ kind: 'Instrumentation' }" }, "a.libsonnet"],
    ["a template", { "a.yaml.j2": OLD }, "a.yaml.j2"],
  ])("names %s and goes on", (_name, files, named) => {
    const cwd = scratch({ ...files, "ours.yaml": OLD });
    if (named === "link.yaml") symlinkSync("nowhere", join(cwd, named));
    for (const args of [
      ["validate", "."],
      [...TO_BETA, "--write"],
    ])
      expect(cli(args, { cwd })).toMatchObject({ status: 0, stderr: expect.stringMatching(`${named}.*passed over`) });
    expect(readFileSync(join(cwd, "ours.yaml"), "utf8")).toContain("v1beta1");
  });

  test("stops at a broken file of ours, unless it is excluded", () => {
    const cwd = scratch({ "old/a/b.yaml": `${OLD}\tx: [`, "ours.yaml": OLD });
    expect(cli(TO_BETA, { cwd })).toMatchObject({ status: 1, stdout: "" });
    for (const pattern of ["old", "old/", "**/b.yaml", "./old/a"])
      expect(cli([...TO_BETA, "--exclude", pattern], { cwd }), pattern).toMatchObject({ status: 0, stderr: "" });
  });

  test.each([
    'file_format: "0.2"\nlibraries: [a]\n',
    "file_format: 1.0.0\nschema_url: u\nversions: {}\n",
    'file_format: "0.3"\n',
  ])("leaves %j alone", (text) => {
    const cwd = scratch({ "a.yaml": text });
    expect(cli(["migrate", ".", "--check"], { cwd }).status).toBe(0);
    expect(cli(["validate", "."], { cwd }).stderr).toContain("Checked 0 documents");
  });
});

describe("what stands inside other data", () => {
  const config = 'file_format: "1.0-rc.3"\nlog_levl: info\n';
  const files = {
    "map.yaml": `apiVersion: v1\nkind: ConfigMap\ndata:\n  otel.yaml: |\n${indented(config, 4)}`,
    "values.yaml": `extraObjects:\n  -\n${indented(stringify(alpha({ exportr: {}, java: { image: "{{ .Values.i }}" } })), 4)}`,
    "application.yaml": 'otel:\n  file_format: "1.1"\n  log_level: ${LEVEL:info}\n  disabled: maybe\n',
  };

  test("is validated with its own line", () => {
    expect(found(files)).toEqual([
      "application.yaml:4:3 wrong-type",
      "map.yaml:5:5 file-format-older",
      "map.yaml:6:5 possible-typo",
      "values.yaml:8:7 unknown-field",
    ]);
  });

  test.each([
    [TO_BETA, "values.yaml:3:5"],
    [["migrate", "."], "map.yaml:5:5"],
  ])("is named by %j, and not touched", (args, place) => {
    const cwd = scratch(files);
    const before = snapshot(cwd);
    const run = cli([...args, "--write"], { cwd });
    expect([run.status, snapshot(cwd)]).toEqual([0, before]);
    expect(run.stderr).toMatch(new RegExp(`^${place}: warning: .*is not rewritten`, "m"));
  });
});

describe("a chart's values", () => {
  const sampler = { type: "traceidratio", argument: "25" };
  // biome-ignore format: a table
  test.each([
    ["the operator's chart", { manager: { config: { instrumentations: { spec: { sampler } } } } }, ["v.yaml:7:11 sampler-argument"]],
    ["the kube-stack chart", { instrumentation: { enabled: true, labels: {}, sampler } }, ["v.yaml:6:5 sampler-argument"]],
    ["a release of it", { apiVersion: "helm.toolkit.fluxcd.io/v2", kind: "HelmRelease", spec: { values: { instrumentation: { sampler } } } }, ["v.yaml:8:9 sampler-argument"]],
    ["an object that is switched off", { instrumentation: { enabled: false, sampler } }, []],
    ["another chart", { instrumentation: { enabled: true, sampler: "always_on" } }, []],
  ])("%s", (_name, values, expected) => {
    expect(found({ "v.yaml": stringify(values) })).toEqual(expected);
  });

  test("are no SDK config when they are named", () => {
    const cwd = scratch({
      "values-prod.yaml": "resources: {}\n",
      "a.yaml": "replicaCount: 2\n",
      "b.yaml": "resource: {}\n",
    });
    const status = (name) => cli(["validate", name], { cwd }).status;
    expect(["values-prod.yaml", "a.yaml", "b.yaml"].map(status)).toEqual([0, 0, 1]);
  });
});

// Flux fills in ${name} and ${name:=default}, and turns $$ into $.
describe("Flux's variables", () => {
  const secret = { name: "OTEL_EXPORTER_OTLP_HEADERS", valueFrom: { secretKeyRef: { name: "s", key: "k" } } };
  const input = stringify(alpha({ exporter: { endpoint: "http://${host}:4318" }, env: [secret] }));
  const exporterOf = ({ stdout }) => parse(stdout).spec.declarativeConfig.tracer_provider.processors[0].batch.exporter;

  test("--declarative keeps Flux's variable, and puts the SDK's out of its way", () => {
    expect(exporterOf(cli(["convert", "-", "--declarative", "--flux"], { input }))).toEqual({
      otlp_http: { endpoint: "http://${host}:4318/v1/traces", headers_list: "$${OTEL_EXPORTER_OTLP_HEADERS}" },
    });
  });

  test("without the option, escaping one is said", () => {
    const run = cli(["convert", "-", "--declarative"], { input });
    expect(exporterOf(run).otlp_http.endpoint).toBe("http://$${host}:4318/v1/traces");
    expect(run.stderr).toContain("use --flux");
  });

  test("a correct source passes with the option only, and an object that Flux leaves alone is read as it is", () => {
    const spec = { declarativeConfig: tracing({ otlp_http: { timeout: "${wait:=5}", headers_list: "$${KEY:-a=b}" } }) };
    const exempt = { annotations: { "kustomize.toolkit.fluxcd.io/substitute": "disabled" } };
    const files = {
      "a.yaml": stringify(beta(spec)),
      "b.yaml": stringify(alpha({ sampler: { type: "traceidratio", argument: "${r}" } })),
    };
    expect(found(files).length).toBeGreaterThan(1);
    expect(found(files, "--flux")).toEqual([]);
    expect(found({ "a.yaml": stringify(beta(spec, exempt)) }, "--flux")).not.toEqual([]);
  });

  test("wrap escapes the SDK's references, and render shows what the SDK gets", () => {
    const config = stringify(tracing({ otlp_http: { headers_list: "${KEY:-a=b}" } }));
    const wrapped = cli(["wrap", "-", "--name", "a", "--flux"], { input: config });
    expect(exporterOf(wrapped).otlp_http.headers_list).toBe("$${KEY:-a=b}");
    const rendered = cli(["render", "-", "--pod", "examples/pod.yaml", "--language", "java", "--flux"], {
      input: wrapped.stdout,
    });
    expect(rendered.stdout).toMatch(/headers_list: "?\$\{KEY:-a=b\}/);
  });
});

describe("silencing", () => {
  const text = (above = "", beside = "") =>
    `${stringify(alpha(undefined))}spec:\n${above}  exporter:${beside}\n    endpoint: c:4318\n  imagePullPolicy: Sometimes\n`;
  const codes = (source, ...args) => found({ "a.yaml": source }, ...args).map((line) => line.split(" ")[1]);

  test.each([
    [text(), [], ["endpoint-scheme", "pull-policy"]],
    [text(), ["--ignore", "endpoint-scheme"], ["pull-policy"]],
    [text("  # otel-crdgen: ignore endpoint-scheme, pull-policy\n"), [], ["pull-policy"]],
    [text("", " # otel-crdgen: ignore endpoint-scheme"), [], ["pull-policy"]],
    [`${text()}# otel-crdgen: ignore-file pull-policy\n`, [], ["endpoint-scheme"]],
  ])("by option or comment (%#)", (source, args, expected) => {
    expect(codes(source, ...args)).toEqual(expected);
  });

  test("a code that does not exist is a wrong call", () => {
    expect(cli(["validate", ".", "--ignore", "pull-polcy"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("did you mean pull-policy?"),
    });
  });
});

describe("minimal changes", () => {
  const head = (version) => `---
# ${"a long comment ".repeat(9)}end
apiVersion: opentelemetry.io/${version}
kind:    Instrumentation
metadata:
    name: "a"
    annotations:
        note: >-
            folded
            here
        quoted: "one
          two"
spec:
`;
  const moved = `exporter:
    endpoint: http://c:4318     # aligned

propagators:
- b3                            # aligned
`;
  const tail = "    java: {  image: 'j',\n             env: [ ] }\n\n\n";
  const [before, after] = [
    head("v1alpha1") + indented(moved, 4) + tail,
    `${head("v1beta1")}    envConfig:\n${indented(moved, 8)}${tail}`,
  ];

  test("other lines stay byte for byte, and a moved block keeps its style", () => {
    expect(cli(["convert", "-", "--to", "v1beta1"], { input: before }).stdout).toBe(after);
    expect(cli(["convert", "-", "--to", "v1alpha1"], { input: after }).stdout).toBe(before);
  });

  test.each(["\n", "\r\n"])("--check and --diff write nothing, and git applies the diff (%j)", (end) => {
    const cwd = scratch({ "a b/c.yaml": before.replaceAll("\n", end), "d.yaml": OLD.trimEnd() });
    const old = snapshot(cwd);
    expect(cli([...TO_BETA, "--check"], { cwd })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("a b/c.yaml"),
    });
    const { status, stdout } = cli([...TO_BETA, "--diff"], { cwd });
    expect([status, snapshot(cwd)]).toEqual([0, old]);
    expect(spawnSync("git", ["apply", "-"], { cwd, input: stdout }).status).toBe(0);
    expect(readFileSync(join(cwd, "a b/c.yaml"), "utf8")).toBe(after.replaceAll("\n", end));
    expect(cli([...TO_BETA, "--check", "--diff"], { cwd })).toMatchObject({ status: 0, stdout: "" });
  });

  test.each(["SIGINT", "SIGTERM"])("%s during --write leaves every file whole, and no other", async (signal) => {
    const names = Array.from({ length: 500 }, (_none, index) => `${index}.yaml`);
    const cwd = scratch(Object.fromEntries(names.map((name) => [name, OLD])));
    const watcher = watch(cwd);
    const child = spawn(process.execPath, [bin, ...TO_BETA, "--write"], { cwd, stdio: "ignore" });
    watcher.once("change", () => child.kill(signal));
    await once(child, "exit");
    watcher.close();
    expect(readdirSync(cwd).sort()).toEqual(names.sort());
    expect(new Set(names.map((name) => parse(readFileSync(join(cwd, name), "utf8")).apiVersion)).size).toBe(1);
  });
});
