// Each line marked @ts-expect-error must fail to compile, and every other line must compile.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { componentOf, convert, plugin, pluginSettings, toV1alpha1, toV1beta1 } from "../../runtime/index.js";
import { root, scratch } from "../support/cli.js";
import { compile } from "../support/compile.js";
import { alpha, beta } from "../support/objects.js";

test("right configs compile and wrong ones do not", () => {
  expect(compile([join(root, "test/unit/fixtures/types.ts")])).toEqual({ status: 0, stdout: "" });
});

test("no type has a numbered twin, and experimental parts are tagged", () => {
  const source = readFileSync(join(root, "generated/config.ts"), "utf8");
  const names = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  expect(names).toContain("OtlpHttpExporter");
  expect(names.filter((name) => /\d$/.test(name))).toEqual([]);
  expect(
    source.match(
      /(?<!@experimental\s*\*\/\s*)(?:export (?:type|interface) Experimental(?!\w*Components)\w+|"\w+\/development"\??:)/g,
    ),
  ).toBeNull();
});

const generated = (name) => readFileSync(join(root, `generated/${name}.ts`), "utf8");
const copy = (folder) => ({
  [`${folder}/config.ts`]: generated("config"),
  [`${folder}/instrumentation.ts`]: generated("instrumentation"),
});

test("two generated copies of the types are assignable to each other", () => {
  const use = `import type * as A from "./a/instrumentation.js";
import type * as B from "./b/instrumentation.js";
export const there = (object: A.V1beta1Instrumentation): B.V1beta1Instrumentation => object;
export const back = (object: B.V1beta1Instrumentation): A.V1beta1Instrumentation => object;`;
  const folder = scratch({ ...copy("a"), ...copy("b"), "use.ts": use });
  expect(compile([join(folder, "use.ts")])).toEqual({ status: 0, stdout: "" });
});

test("the compiler names the rule when a spec has both modes", () => {
  const use = `import type { V1beta1InstrumentationSpec } from "./a/instrumentation.js";
export const spec: V1beta1InstrumentationSpec = { declarativeConfig: { file_format: "1.1" }, envConfig: {} };`;
  const folder = scratch({ ...copy("a"), "use.ts": use });
  expect(compile([join(folder, "use.ts")]).stdout).toContain("WithOnlyOneOfDeclarativeConfigAndEnvConfig");
});

test("a choice tells its component, and a plugin its settings", () => {
  expect(componentOf("SpanExporter", { console: null })).toEqual({ kind: "console", name: "console", settings: null });
  const custom = plugin("toString", { url: "u" });
  expect(componentOf("SpanExporter", custom)).toEqual({ kind: "plugin", name: "toString", settings: { url: "u" } });
  expect([pluginSettings(custom, "toString"), pluginSettings(custom, "constructor")]).toEqual([
    { url: "u" },
    undefined,
  ]);
  for (const choice of [{}, { console: {}, otlp_http: {} }])
    expect(() => componentOf("SpanExporter", choice)).toThrow("exactly one component");
});

test("an untyped caller gets the right object, or an error", () => {
  const sampler = { type: "always_on" };
  const [old, now] = [alpha({ sampler }), beta({ envConfig: { sampler } })];
  for (const object of [old, now]) {
    expect([toV1alpha1(object), toV1beta1(object)]).toEqual([old, now]);
    expect(["v1alpha1", "v1beta1"].map((version) => convert(object, `opentelemetry.io/${version}`))).toEqual([
      old,
      now,
    ]);
    expect(() => convert(object, "v1")).toThrow('cannot convert to "v1"');
  }
  expect(() => toV1beta1({ ...old, apiVersion: "apps/v1" })).toThrow('cannot convert "apps/v1"');
});
