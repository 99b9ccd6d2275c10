// What a rewrite does to kustomizations. test/cluster/kustomize.test.ts checks the results with kustomize itself.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { cli, scratch } from "../support/cli.js";
import { ALPHA_FIELDS, alpha, beta } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

const BASE = alpha({
  exporter: { endpoint: "http://c:4318" },
  sampler: { type: "traceidratio", argument: "1" },
  java: { volumeLimitSize: "3Mi" },
});
const target = { version: "v1alpha1", kind: "Instrumentation" };
const RATIO = [{ op: "replace", path: "/spec/sampler/argument", value: "0.01" }];

function repository(overlay, others = {}) {
  const files = {
    "base/i.yaml": BASE,
    "base/kustomization.yaml": { resources: ["i.yaml"] },
    "prod/kustomization.yaml": { resources: ["../base"], ...overlay },
    ...others,
  };
  const cwd = scratch(Object.fromEntries(Object.entries(files).map(([name, value]) => [name, stringify(value)])));
  return {
    cwd,
    run: (...args) => cli(args, { cwd }),
    read: (name) => parse(readFileSync(join(cwd, "prod", name), "utf8")),
  };
}
const withPatch = (patch) => repository({ patches: [{ path: "p.yaml" }] }, { "prod/p.yaml": patch });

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

const patches = [{ target, patch: stringify(RATIO) }];
// biome-ignore format: a table
test.each([
  ["a remote base", { resources: ["https://git.example/base"], patches }, {}, ".", "prod/kustomization.yaml", "remote base"],
  ["an overlay outside the arguments", { patches }, {}, "base", "prod/kustomization.yaml", "holds both"],
  ["a target that picks other kinds", { resources: ["../base", "o.yaml"], patches: [{ ...patches[0], target: { version: "v1alpha1" } }] }, { "prod/o.yaml": { ...BASE, apiVersion: "x.io/v1alpha1", kind: "Other" } }, ".", "prod/kustomization.yaml", "entry of their own"],
  ["a merge patch that would have to remove an annotation", { patches: [{ patch: stringify(alpha({ java: { volumeLimitSize: null } })) }] }, {}, ".", "prod/kustomization.yaml", "JSON patch"],
  ["a transformer", { transformers: ["t.yaml"] }, { "prod/t.yaml": { apiVersion: "builtin", kind: "PatchTransformer", ...patches[0] } }, ".", "prod/t.yaml", "by hand"],
  ["a patch of Flux's Kustomization", {}, { "f.yaml": { apiVersion: "kustomize.toolkit.fluxcd.io/v1", kind: "Kustomization", spec: { patches } } }, ".", "f.yaml", "by hand"],
])("%s is refused with file and line, and nothing is written", (_name, overlay, others, argument, file, cause) => {
  const { run, cwd } = repository(overlay, others);
  const before = snapshot(cwd);
  const { status, stderr } = run("convert", argument, "--to", "v1beta1", "--write");
  expect([status, snapshot(cwd)]).toEqual([1, before]);
  expect(stderr).toMatch(new RegExp(`^${file}:\\d+:\\d+: error: .*${cause}`, "m"));
});
