// What a rewrite does to kustomizations. test/cluster/kustomize.test.ts checks the results with kustomize itself.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { cli, scratch } from "../support/cli.js";
import { argo, BASE, CARRIED, checkout, flux, patches, RATIO, REFUSED, target } from "../support/layouts.js";
import { ALPHA_FIELDS, alpha, beta } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

function repository(overlay, others) {
  const cwd = checkout(overlay, others);
  return {
    cwd,
    run: (...args) => cli(args, { cwd }),
    read: (name) => parse(readFileSync(join(cwd, "prod", name), "utf8")),
  };
}
const withPatch = (patch) =>
  repository({ patches: [{ path: "p.yaml" }] }, { "prod/p.yaml": { ...patch, metadata: BASE.metadata } });
const WRITE = ["convert", ".", "--to", "v1beta1", "--write"];

test("a target, an inline patch and a replacement follow the moved fields", () => {
  const { run, read } = repository({
    patches: [{ target, patch: stringify(RATIO) }],
    replacements: [
      { source: { kind: "ConfigMap" }, targets: [{ select: { ...target }, fieldPaths: ["spec.exporter.endpoint"] }] },
    ],
  });
  expect(run("convert", ".", "--to", "v1beta1", "--write").status).toBe(0);
  const { patches, replacements } = read("kustomization.yaml");
  expect([patches[0].target.version, parse(patches[0].patch)[0].path]).toEqual([
    "v1beta1",
    "/spec/envConfig/sampler/argument",
  ]);
  expect(replacements[0].targets).toEqual([
    { select: { ...target, version: "v1beta1" }, fieldPaths: ["spec.envConfig.exporter.endpoint"] },
  ]);
});

test("a patch's conversion annotation keeps what the base's has, and that is said", () => {
  const { run, read } = withPatch(alpha({ python: { volumeLimitSize: "4Mi" } }));
  expect(run("convert", ".", "--to", "v1beta1", "--write").stderr).toMatch(
    /^prod\/p.yaml:1:1: warning: .*from its base/m,
  );
  expect(JSON.parse(read("p.yaml").metadata.annotations[ALPHA_FIELDS])).toEqual({
    javaVolumeSizeLimit: "3Mi",
    pythonVolumeSizeLimit: "4Mi",
  });
});

test("a patch is not filled with defaults", () => {
  const { run, read } = withPatch(alpha({ sampler: { argument: "0.1" } }));
  expect(run("convert", ".", "--declarative", "--write").status).toBe(0);
  expect(read("p.yaml").spec).toEqual({
    declarativeConfig: { tracer_provider: { sampler: { trace_id_ratio_based: { ratio: 0.1 } } } },
  });
});

test("a JSON patch that is left with nothing to do keeps an operation, since kustomize needs one", () => {
  const patch = stringify([{ op: "replace", path: "/spec/java/volumeLimitSize", value: "3Mi" }]);
  const { run, read } = repository({ patches: [{ target, patch }] });
  expect(run("convert", ".", "--to", "v1beta1", "--write").status).toBe(0);
  expect(parse(read("kustomization.yaml").patches[0].patch)).toMatchObject([{ op: "test" }]);
});

test("a patch is validated as a part", () => {
  const partial = {
    envConfig: { $patch: "delete" },
    java: null,
    declarativeConfig: { tracer_provider: { sampler: { always_on: {} } } },
  };
  expect(withPatch(beta(partial)).run("validate", ".", "--strict").status).toBe(0);
  expect(withPatch(beta({ ...partial, jav: {} })).run("validate", ".").stdout).toMatch(
    /^prod\/p.yaml:\d+:3: error: spec.jav: .*\n$/,
  );
});

// biome-ignore format: a table
test.each([
  ["an overlay outside the arguments", { patches }, {}, "base", "prod/kustomization.yaml", "holds both"],
  ["a target that picks other kinds", { resources: ["../base", "o.yaml"], patches: [{ ...patches[0], target: { version: "v1alpha1" } }] }, { "prod/o.yaml": { ...BASE, apiVersion: "x.io/v1alpha1", kind: "Other" } }, ".", "prod/kustomization.yaml", "entry of their own"],
  ["a merge patch that would have to remove an annotation", { patches: [{ patch: stringify(alpha({ java: { volumeLimitSize: null } }, BASE.metadata)) }] }, {}, ".", "prod/kustomization.yaml", "JSON patch"],
])("%s is refused with file and line, and nothing is written", (_name, overlay, others, argument, file, cause) => {
  const { run, cwd } = repository(overlay, others);
  const before = snapshot(cwd);
  const { status, stderr } = run("convert", argument, "--to", "v1beta1", "--write");
  expect([status, snapshot(cwd)]).toEqual([1, before]);
  expect(stderr).toMatch(new RegExp(`^${file}:\\d+:\\d+: error: .*${cause}`, "m"));
});

test.each(REFUSED)("without a build, %s is refused on doubt", (_name, overlay, others, file, more = []) => {
  const { run, cwd } = repository(overlay, others);
  const before = snapshot(cwd);
  const { status, stderr } = run(...WRITE, ...more);
  expect([status, snapshot(cwd)]).toEqual([1, before]);
  expect(stderr).toMatch(new RegExp(`^${file}:\\d+:\\d+: error: .*--exclude`, "m"));
  expect(run(...WRITE, ...more, "--exclude", file).status).toBe(0);
});

test.each(CARRIED)("without a build, %s is no cause for doubt", (_name, overlay, others, more = []) => {
  const { status, stderr } = repository(overlay, others).run(...WRITE, ...more);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^not verified \(neither kustomize nor kubectl .*\bprod\b/m),
  ]);
  expect(stderr).not.toContain("stale-reference");
});

test("a folder that cannot be read stops the command, and hides no other", () => {
  const cwd = checkout({ patches }, { "data/a.txt": "" });
  const script = `const fs = require("fs"), real = fs.readdirSync;
    fs.readdirSync = (path, options) => { if (path === "data") throw Object.assign(new Error(), { code: "EACCES" }); return real(path, options); };`;
  const env = { NODE_OPTIONS: `--require "${join(scratch({ "fail.cjs": script }), "fail.cjs")}"` };
  const run = (...args) => cli(["convert", ...args, "--to", "v1beta1", "--write"], { cwd, env });
  expect(run("base").stderr).toMatch(/^prod\/kustomization.yaml:.*holds both/m);
  expect(run("base", "prod")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^data:1:1: error: cannot read: permission denied/m),
  });
  expect(run("base", "prod", "--exclude", "data/").status).toBe(0);
});

test("outside a git checkout, the command says how far it looked", () => {
  const { run, cwd } = repository({});
  expect(run("convert", "base", "--to", "v1beta1", "--check").stderr).not.toContain("git checkout");
  rmSync(join(cwd, ".git"), { recursive: true });
  expect(run("convert", "base", "--to", "v1beta1", "--check").stderr).toMatch(
    /^not in a git checkout, .* only below \.$/m,
  );
});

// biome-ignore format: a table
test.each([
  ["a pointer in ignoreDifferences", argo({ source: { path: "prod" }, ignoreDifferences: [{ kind: "Instrumentation", jsonPointers: ["/spec/sampler/argument"] }] }), 1],
  ["a jq path", argo({ source: { path: "prod" }, ignoreDifferences: [{ group: "opentelemetry.io", kind: "Instrumentation", jqPathExpressions: ['.spec["exporter"].endpoint'] }] }), 1],
  ["Argo CD's own settings", { apiVersion: "v1", kind: "ConfigMap", metadata: { name: "argocd-cm" }, data: { "resource.customizations.ignoreDifferences.opentelemetry.io_Instrumentation": "jsonPointers:\n- /spec/propagators\n" } }, 1],
  ["a health check", flux({ path: "prod", healthChecks: [{ apiVersion: BASE.apiVersion, kind: BASE.kind, name: "default" }] }), 1],
  ["a health check for a collector", flux({ path: "prod", healthChecks: [{ apiVersion: BASE.apiVersion, kind: "OpenTelemetryCollector", name: "c" }] }), 0],
  ["a pointer to a field that stays", argo({ source: { path: "prod" }, ignoreDifferences: [{ kind: "Instrumentation", jsonPointers: ["/spec/java/image"] }] }), 0],
])("%s: warnings about what goes stale", (_name, object, count) => {
  const { status, stderr } = repository({}, { "apps/a.yaml": object }).run(...WRITE);
  expect([status, stderr.match(/^apps\/a.yaml:\d+:\d+: warning: .*\[stale-reference\]$/gm)?.length ?? 0]).toEqual([0, count]);
});

test("a file that Flux substitutes is written as with --flux, and that is said", () => {
  const env = [{ name: "OTEL_EXPORTER_OTLP_HEADERS", valueFrom: { secretKeyRef: { name: "s", key: "k" } } }];
  const convert = (spec, ...more) => {
    const { run } = repository(
      {},
      { "base/i.yaml": alpha({ exporter: BASE.spec.exporter, env }), "f.yaml": flux(spec) },
    );
    return run("convert", "base/i.yaml", "--declarative", ...more);
  };
  const [withFlag, without] = [convert({ path: "prod" }, "--flux").stdout, convert({ path: "prod" }).stdout];
  expect([withFlag, without]).toEqual([expect.stringContaining(" $${OTEL_"), expect.stringContaining(" ${OTEL_")]);
  const postBuild = { substitute: { a: "b" } };
  expect(convert({ path: "prod", postBuild })).toMatchObject({
    stdout: withFlag,
    stderr: expect.stringMatching(/^f.yaml:1 has postBuild, .*--flux$/m),
  });
  expect(convert({ path: "prod", postBuild }, "--no-flux").stdout).toBe(without);
  expect(convert({ path: "elsewhere", postBuild }).stdout).toBe(without);
});
