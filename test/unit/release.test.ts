// One number names a release everywhere, or `helm upgrade` would roll no pod.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stampedFiles } from "../../generator/outputs/stamps.js";
import { manifestOf } from "../../generator/standalone/manifest.js";
import { Cursor } from "../../helpers/data/cursor.js";
import { root, scratch } from "../support/cli.js";
import { crdFile, readYaml } from "../support/objects.js";
import { pinnedModel, snapshot } from "../support/schemas.js";

const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const { version } = read("package.json");

test("the chart, the manifests and the docs follow the package's version", () => {
  const folder = scratch();
  for (const part of ["charts", "examples", "docs"]) cpSync(join(root, part), join(folder, part), { recursive: true });
  expect(stampedFiles(folder, pinnedModel())).toEqual([]);
  for (const { path, text } of stampedFiles(folder, { ...pinnedModel(), version: "9.8.7" }))
    writeFileSync(join(folder, path), text);
  const texts = Object.values(snapshot(folder)).join("\n");
  expect(new Set(texts.match(/otel-crdgen:\d\S*/g))).toEqual(new Set(["otel-crdgen:9.8.7"]));
  expect(readYaml(join(folder, "charts/otel-crdgen/Chart.yaml"))).toMatchObject([
    { version: "9.8.7", appVersion: "9.8.7" },
  ]);
});

test("the CRD names the release and the pins", () => {
  const { config, semconv, operator } = read("schemas/sources.json");
  expect(readYaml(crdFile("standard"))[0].metadata.annotations).toMatchObject({
    "instrumentation.opentelemetry.io/generator-version": version,
    "instrumentation.opentelemetry.io/config-pin": expect.stringContaining(config.tag),
    "instrumentation.opentelemetry.io/semconv-pin": expect.stringContaining(semconv.tag),
    "instrumentation.opentelemetry.io/operator-pin": expect.stringContaining(operator.tag),
  });
});

test.each([
  [{ version: "0.1.0" }, version],
  [{ version: "0.0.5", generatorVersion: "0.0.5" }, version],
  [{ version: "0.1.0", generatorVersion: "0.0.5" }, "0.1.0"],
])("a generated package that had %j gets the version %s", (earlier, expected) => {
  expect(manifestOf("a", "", new Cursor(earlier, { file: "package.json" })).version).toBe(expected);
});
