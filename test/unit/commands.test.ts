import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { ALL_COMMANDS } from "../../cli/all-commands.js";
import { run } from "../../cli/run.js";
import { bin, cli, scratch } from "../support/cli.js";
import { beta, example, readYaml, tracing } from "../support/objects.js";

const sample = (name) => readFileSync(example(name), "utf8");
const BAD =
  "apiVersion: opentelemetry.io/v1beta1\nkind: Instrumentation\nspec:\n  envConfig:\n    exporter:\n      protocl: grpc\n  resource:\n    attributes:\n      flag: on\nmetadata: {name: a}\n";

test.each(["generate", "diff", "validate", "convert", "wrap", "migrate", "render", "translate", "serve"])(
  "%s has help with an example, and exits 2 on a wrong call",
  (command) => {
    expect(cli([command, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(new RegExp(`Examples?:\\n  otel-crdgen ${command} `)),
    });
    expect(cli([command, "--no-such-option"])).toMatchObject({ status: 2, stdout: "" });
  },
);

describe("validate", () => {
  const run = (...args) =>
    cli(["validate", ...args], {
      cwd: scratch({ "a,b.yaml": BAD, "warn.yaml": 'file_format: "1.9"', "tab.yaml": "a:\n\tb" }),
    });

  test("prints file:line:column in each format, without colour", () => {
    expect(run("a,b.yaml")).toEqual({
      status: 1,
      stdout: expect.stringMatching(
        /^a,b\.yaml:6:7: error: spec\.envConfig\.exporter\.protocl: unknown field; did you mean protocol\? \[unknown-field\]\na,b\.yaml:9:13: warning: kubectl .* reads on as true.*\n$/,
      ),
      stderr: "Checked 1 document: 1 error, 1 warning.\n",
    });
    expect(JSON.parse(run("a,b.yaml", "--format", "json").stdout)[0]).toMatchObject({
      file: "a,b.yaml",
      line: 6,
      column: 7,
      code: "unknown-field",
      severity: "error",
      path: "spec.envConfig.exporter.protocl",
    });
    expect(run("a,b.yaml", "--format", "github").stdout).toMatch(
      /^::error file=a%2Cb\.yaml,line=6,col=7,title=unknown-field::spec/,
    );
  });

  test("warnings fail only with --strict, and one bad file does not hide the others", () => {
    expect([run("warn.yaml").status, run("warn.yaml", "--strict").status]).toEqual([0, 1]);
    expect(run("missing.yaml", "tab.yaml", "warn.yaml")).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/^tab.yaml:2:1: .*\nwarn.yaml/),
      stderr: expect.stringContaining("missing.yaml: cannot read"),
    });
  });

  test.each([
    [
      BAD.replace("protocl: grpc", 'endpoint: "http://{{ .Values.host }}"'),
      "<stdin>:6:7: error: this looks like an unrendered Helm template",
    ],
    [BAD.replace("kind: Instrumentation", "kind: instrumentation"), "Letter case matters"],
    [BAD.replace("kind: Instrumentation", "kind: Ｉnstrumentaton"), "expected Instrumentation"],
    [BAD.replace("opentelemetry.io", "opentelemtry.io"), "did you mean opentelemetry.io/v1beta1?"],
    [BAD.replace("flag: on", "mode: 0755"), "reads 0755 as 493"],
    ["# only a comment\n", "the file is empty"],
    [`# ${"x".repeat(33 * 2 ** 20)}`, "larger than the limit of 32 MiB"],
  ])("names the cause (%#)", (input, message) => {
    expect(cli(["validate", "-"], { input })).toMatchObject({ status: 1, stdout: expect.stringContaining(message) });
  });

  test("the examples are clean", () => {
    expect(
      cli([
        "validate",
        "--strict",
        ...["declarative.yaml", "env-config.yaml", "v1alpha1.yaml", "sdk-config.yaml", "webhook"].map(example),
      ]),
    ).toMatchObject({ status: 0, stdout: "" });
  });
});

describe.each([
  ["validate", "declarative.yaml", ["--format", "json"]],
  ["convert", "v1alpha1.yaml", ["--to", "v1beta1"]],
  ["migrate", "old-config.yaml", []],
  ["wrap", "sdk-config.yaml", ["--name", "a"]],
  ["render", "declarative.yaml", ["--pod", example("pod.yaml"), "--language", "java"]],
  ["translate", "spans.json", ["--to", "1.44.0"]],
])("%s", (command, name, flags) => {
  test("gives the clean file's result however the file was saved", () => {
    const clean = sample(name);
    const forms = [
      `\ufeff${clean}`,
      clean.replaceAll("\n", "\r\n"),
      Buffer.from(`\ufeff${clean}`, "utf16le"),
      Buffer.from(`\ufeff${clean}`, "utf16le").swap16(),
      JSON.stringify(parse(clean), null, "\t"),
      ...(command === "translate" ? [] : [`---\n---\n${clean}---\n# nothing\n`]),
    ];
    const result = (content) => {
      const path = join(scratch({ "mes données/é a.yaml": content }), "mes données/é a.yaml");
      const { status, stdout } = cli([command, path, ...flags]);
      return [status, readYaml(join(scratch({ out: stdout }), "out")).filter(Boolean)];
    };
    const expected = result(clean);
    expect(expected).toEqual([0, [expect.anything()]]);
    for (const form of forms) expect(result(form)).toEqual(expected);
  });
});

describe("wrap", () => {
  test("writes {} for a null component, keeps comments, and quotes what kubectl would misread", () => {
    const input = `${sample("sdk-config.yaml")}resource:\n  attributes:\n    - {name: flag, value: on}\n`;
    const { stdout } = cli(["wrap", "-", "--name", "no", "--namespace", "b"], { input });
    expect(stdout).toContain("always_on: {} # keep everything");
    expect(parse(stdout, { version: "1.1" })).toMatchObject({
      metadata: { name: "no", namespace: "b" },
      spec: { declarativeConfig: { resource: { attributes: [{ value: "on" }] } } },
    });
  });

  test("names a file_format that is a map", () => {
    expect(cli(["wrap", "-", "--name", "a"], { input: "file_format: {toString: 1}" })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/<stdin>:1:1: .*file_format/),
    });
  });

  test("refuses an invalid config, a manifest and a bad name", () => {
    expect(cli(["wrap", "-", "--name", "a"], { input: JSON.stringify(tracing({})) })).toMatchObject({
      status: 1,
      stdout: "",
    });
    expect(cli(["wrap", example("declarative.yaml"), "--name", "a"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("found no SDK config"),
    });
    expect(cli(["wrap", example("sdk-config.yaml"), "--name", "A b"]).status).toBe(2);
  });
});

describe("render", () => {
  const render = (pod, ...flags) =>
    cli(["render", example("env-config.yaml"), "--pod", "-", "--language", "go", "--format", "json", ...flags], {
      input: pod,
    });

  test("shows the plan and the entities that identify the workload", () => {
    const plan = JSON.parse(render(sample("pod.yaml")).stdout);
    expect(plan).toMatchObject({
      skipped: false,
      file: null,
      configMap: null,
      volumes: [],
      volumeMounts: [],
      warnings: [],
      attributes: { "k8s.deployment.name": "cart" },
    });
    expect(plan.entities).toContainEqual({
      type: "service",
      identifying: { "service.name": "shopping-cart" },
      descriptive: { "service.version": "1.10" },
    });
  });

  test("takes a workload for the pod, and names a wrong container or a wrong value", () => {
    const template = { spec: { containers: [{ name: "c" }] } };
    const cronJob = JSON.stringify({
      kind: "CronJob",
      metadata: { name: "nightly" },
      spec: { jobTemplate: { spec: { template } } },
    });
    expect(JSON.parse(render(cronJob).stdout).attributes).toMatchObject({
      "service.name": "nightly",
      "k8s.namespace.name": "default",
    });
    expect(render(sample("pod.yaml").replace("kind: Pod", "kind: POD")).stderr).toContain(
      "3:1: kind: unknown kind; did you mean Pod?",
    );
    expect(render(cronJob, "--container", "d")).toMatchObject({ status: 2, stderr: expect.stringContaining("only c") });
    expect(render("metadata:\n  labels:\n    v: 1.10\nspec: {containers: [{name: c}]}")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("<stdin>:3:5"),
    });
  });

  test("without --language, the annotations pick the objects, languages and containers", () => {
    const annotations = (record) =>
      Object.fromEntries(
        Object.entries(record).map(([key, value]) => [`instrumentation.opentelemetry.io/${key}`, value]),
      );
    const namespace = {
      kind: "Namespace",
      metadata: { name: "shop", annotations: annotations({ "inject-java": "declarative" }) },
    };
    const wishes = {
      "inject-go": "env-config",
      "otel-go-auto-target-exe": "/b",
      "go-container-names": "b",
      "java-container-names": "a,c",
    };
    const pod = {
      kind: "Pod",
      metadata: { namespace: "shop", annotations: annotations(wishes) },
      spec: { containers: [{ name: "a" }, { name: "b" }] },
    };
    const cwd = scratch({ "pod.json": JSON.stringify({ kind: "List", items: [namespace, pod] }) });
    const input = `${sample("declarative.yaml")}---\n${sample("env-config.yaml")}`;
    const { status, stdout, stderr } = cli(["render", "-", "--pod", "pod.json", "--delivery", "annotation"], {
      cwd,
      input,
    });
    expect(parse(stdout)).toMatchObject([
      { language: "java", instrumentation: "declarative", container: "a", configMap: null, annotations: {} },
      {
        language: "go",
        instrumentation: "env-config",
        container: "opentelemetry-auto-instrumentation",
        attributes: { "k8s.container.name": "b" },
      },
    ]);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/container c gets no java.*\n.*go only if that is switched on/),
    ]);
    expect(
      cli(["render", example("env-config.yaml"), "--pod", "-"], { input: "spec: {containers: [{name: c}]}" }),
    ).toEqual({
      status: 0,
      stdout: "[]\n",
      stderr: expect.stringContaining("no annotation asks"),
    });
  });

  test("names a kind that is not text", () => {
    expect(render("kind: {toString: 1}\nspec: {containers: [{name: c}]}")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("<stdin>:1:1: kind: expected"),
    });
  });

  test("an invalid Instrumentation is an error, and an unsupported language is a skip", () => {
    const flags = ["--pod", example("pod.yaml"), "--language", "go"];
    expect(cli(["render", "-", ...flags], { input: JSON.stringify(beta({ declarativeConfig: {} })) })).toMatchObject({
      status: 1,
      stdout: "",
    });
    expect(parse(cli(["render", example("declarative.yaml"), ...flags]).stdout).skipped).toContain("go is not among");
  });
});

describe("translate", () => {
  const line = JSON.stringify(JSON.parse(sample("spans.json"))).replace('"1797730597123456789"', "1797730597123456789");

  test("keeps every digit, reports a bad line by number, and refuses an unknown target", () => {
    const { status, stdout, stderr } = cli(["translate", "-", "--to", "1.44.0"], {
      input: `${line}\n\n${line}\n{"resourceSpans":7}\n`,
    });
    expect(stdout.match(/"startTimeUnixNano":1797730597123456789,.*http\.request\.method/g)).toHaveLength(2);
    expect([status, stderr]).toEqual([1, "error: <stdin>:4:1: resourceSpans: expected a list of objects\n"]);
    expect(cli(["translate", example("spans.json"), "--to", "9.9.9"]).status).toBe(2);
  });

  test("takes a schema file of the user's own", () => {
    const input = JSON.stringify({
      resourceLogs: [
        {
          schemaUrl: "https://example.com/schemas/1.2.0",
          resource: { attributes: [{ key: "z" }, { key: "resource.b" }] },
        },
      ],
    });
    const { status, stdout, stderr } = cli(
      ["translate", "-", "--to", "1.1.0", "--schema", join(import.meta.dirname, "fixtures/telemetry-schema.yaml")],
      { input },
    );
    expect([status, JSON.parse(stdout).resourceLogs[0].resource.attributes, stderr]).toEqual([
      1,
      [{ key: "z" }, { key: "a" }],
      expect.stringContaining("may have been x or y"),
    ]);
  });

  test("streams JSON Lines: 64 MB pass through a heap of 32 MB", () => {
    const long = line.replace("GET", "GET".repeat(4000));
    const count = Math.ceil(64e6 / long.length);
    const path = join(scratch({ "in.jsonl": `${long}\n`.repeat(count) }), "in.jsonl");
    const { status, stdout } = cli(["translate", path, "--to", "1.44.0"], {
      env: { NODE_OPTIONS: "--max-old-space-size=32" },
    });
    expect([status, stdout.split("\n").length - 1]).toEqual([0, count]);
  });

  test("a closed pipe ends it quietly", async () => {
    const path = join(scratch({ "in.jsonl": `${line}\n`.repeat(20_000) }), "in.jsonl");
    const child = spawn(process.execPath, [bin, "translate", path, "--to", "1.44.0"]);
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });
});

test("the real bin reads standard input, and ends with the command's exit code", () => {
  expect(cli(["validate", "-"], { program: bin, input: BAD })).toEqual(cli(["validate", "-"], { input: BAD }));
  expect(cli(["validate", "nowhere.yaml"], { program: bin }).status).toBe(2);
});

test.each([
  [true, /^\r.\[KFiles read: 0 of 1(\r.\[K[^\r]*)*\r.\[KChecked 1 document/],
  [false, /^Checked 1 document/],
])("a long run shows progress only on a terminal (%s), and clears it", async (isTTY, expected) => {
  let now = 0;
  const shown = [];
  const clock = vi.spyOn(Date, "now").mockImplementation(() => ++now * 1000);
  onTestFinished(() => clock.mockRestore());
  const stderr = { isTTY, write: (text) => shown.push(text) };
  expect(
    await run(ALL_COMMANDS, ["validate", "declarative.yaml"], { stdout: stderr, stderr, folder: example(".") }),
  ).toBe(0);
  expect(shown.join("")).toMatch(expected);
});
