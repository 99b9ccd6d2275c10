import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { migrations } from "../../generated/migrations.js";
import { diff } from "../../generator/index.js";
import { migrateConfig } from "../../runtime/index.js";
import { cli, scratch } from "../support/cli.js";
import { sdkAccepts } from "../support/js-parser.js";
import { readYaml } from "../support/objects.js";
import { configDir, configExamples, configTags, operatorCrd, semconvDir } from "../support/upstream.js";

/** For each entry that upstream's changelog marks as breaking, a change that shows it. Model-labelled from the changelog. */
const BREAKING = {
  "v0.4.0": [
    "property-removed SpanExporter.otlp",
    "type-changed Propagator.composite[]",
    "property-removed Resource.detectors",
    "property-removed PullMetricExporter.prometheus",
    "property-removed OpenTelemetryConfiguration.instrumentation",
    "property-removed MetricReader.producers",
    "bound-tightened BatchSpanProcessor.max_queue_size",
  ],
  "v1.0.0-rc.1": [],
  "v1.0.0-rc.2": [],
  "v1.0.0-rc.3": [
    "property-removed OtlpHttpExporter.certificate_file",
    "type-changed OpenTelemetryConfiguration.log_level",
    "property-removed SpanExporter.zipkin",
    "type-renamed ConsoleExporter",
    "bound-tightened TraceIdRatioBasedSampler.ratio",
    "newly-required View.selector",
    "newly-required View.stream",
    "property-removed Sampler.jaeger_remote",
    "bound-tightened AttributeLimits.attribute_count_limit",
    "plugin-point-closed AttributeLimits",
    "plugin-point-closed Propagator",
    "bound-tightened Base2ExponentialBucketHistogramAggregation.max_scale",
    "bound-tightened OtlpHttpExporter.headers",
    "newly-required ExperimentalTracerMatcherAndConfig.name",
    "type-renamed ExperimentalPrometheusMetricExporter.translation_strategy",
    "enum-value-removed ExperimentalPrometheusMetricExporter.translation_strategy",
  ],
  "v1.0.0": [
    "property-removed TextMapPropagator.jaeger",
    "property-removed TextMapPropagator.ottrace",
    "property-removed ExperimentalTracerConfig.disabled",
    "property-removed ExperimentalGeneralInstrumentation.peer",
    "enum-value-removed ExperimentalPrometheusTranslationStrategy",
    "property-removed ExperimentalPrometheusMetricExporter.without_target_info",
  ],
  "v1.1.0": ["without_scope_info", "without_target_info/development", "with_resource_constant_labels"].map(
    (name) => `property-removed ExperimentalPrometheusMetricExporter.${name}`,
  ),
};

/** The paths that a step deals with, as a regular expression over the paths of a report. */
function covers(step) {
  const keys = step.from ? [step.from] : (step.fields ?? [""]);
  const patterns = step.at.flatMap((at) => keys.map((key) => [at, key].filter(Boolean).join(".")));
  return new RegExp(
    `^(${patterns.map((pattern) => pattern.replace(/\.\*\*|\.\*|\./g, (part) => ({ ".**": ".*", ".*": "(\\[\\]|\\.[^.[]+)", ".": "\\." })[part])).join("|")})$`,
  );
}

describe.each(configTags.slice(1).map((tag, index) => [configTags[index], tag]))("%s to %s", (from, to) => {
  const breaks = async () =>
    (await diff(configDir(from), configDir(to))).changes.filter(({ impact }) => impact !== "compatible");

  test("diff finds what the changelog marks as breaking", async () => {
    const found = (await breaks()).map(({ kind, subject }) => `${kind} ${subject}`);
    expect(BREAKING[to].filter((entry) => !found.includes(entry))).toEqual([]);
  });

  test("every property that is removed or retyped, and every enum value that goes, has a step", async () => {
    const format = to.replace(/^v(\d+\.\d+)\.\d+/, "$1");
    const steps = (migrations.find((migration) => migration.to === format)?.steps ?? []).map(covers);
    const changes = (await breaks()).filter(({ kind }) =>
      /^(property-removed|type-changed|enum-value-removed)$/.test(kind),
    );
    expect(changes.flatMap(({ paths }) => paths).filter((path) => !steps.some((step) => step.test(path)))).toEqual([]);
  });
});

test("v1.0.0 to v1.1.0 breaks only what is experimental, and exits with 0", () => {
  const { status, stdout } = cli(["diff", configDir("v1.0.0"), configDir("v1.1.0")]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("0 breaking, 3 breaking but experimental")]);
  expect(stdout).toContain(
    "at meter_provider.readers[].pull.exporter.prometheus/development.without_scope_info\n      stored objects: kept in the standard channel, pruned",
  );
});

test("every older example migrates, or names exactly what cannot move", () => {
  const stuck = {};
  const files = configTags
    .slice(0, -1)
    .flatMap((tag) => configExamples(tag).map((file) => [`${tag} ${basename(file)}`, file]));
  for (const [name, file] of files) {
    const { config, findings } = migrateConfig(readYaml(file)[0]);
    const errors = findings.filter(({ severity }) => severity === "error");
    const { status, stdout } = cli(["migrate", file]);
    expect(status, name).toBe(errors.length > 0 ? 1 : 0);
    if (errors.length > 0) stuck[name] = [...new Set(errors.map(({ segments }) => segments.at(-1)))].sort().join(" ");
    else {
      expect([readYaml(join(scratch({ out: stdout }), "out"))[0], sdkAccepts(config)], name).toEqual([config, true]);
      const comments = (text) => text.match(/(?<=^|\s)# .*\S/gm)?.sort();
      expect(comments(stdout), name).toEqual(comments(readFileSync(file, "utf8")));
    }
  }
  console.info(`${files.length - Object.keys(stuck).length} of ${files.length} migrate whole`);
  expect(stuck).toEqual({
    "v0.3.0 kitchen-sink.yaml": "jaeger ottrace peer zipkin",
    "v0.3.0 sdk-migration-config.yaml": "protocol",
    "v0.4.0 kitchen-sink.yaml": "jaeger ottrace peer zipkin",
    "v1.0.0-rc.1 kitchen-sink.yaml": "jaeger ottrace peer zipkin",
    "v1.0.0-rc.2 kitchen-sink.yaml": "jaeger ottrace peer zipkin",
    "v1.0.0-rc.3 kitchen-sink.yaml": "jaeger ottrace peer",
  });
});

test("a bump of the semantic conventions, and of the operator's CRD", async () => {
  const { changes } = await diff(semconvDir("v1.38.0"), semconvDir());
  expect(changes).toContainEqual(
    expect.objectContaining({ subject: "peer.service", detail: "is deprecated: renamed to service.peer.name" }),
  );

  const [crd] = readYaml(operatorCrd);
  const { properties } = crd.spec.versions[0].schema.openAPIV3Schema.properties.spec;
  properties.php = properties.python;
  delete properties.imagePullPolicy;
  const changed = join(scratch({ "crd.yaml": JSON.stringify(crd) }), "crd.yaml");
  expect((await diff(operatorCrd, changed)).changes).toMatchObject([
    { kind: "property-removed", impact: "breaking", paths: ["spec.imagePullPolicy"], stored: { standard: "pruned" } },
    { kind: "property-added", impact: "compatible", paths: ["spec.php"] },
  ]);
  expect(cli(["generate", "--operator", changed, "--out", scratch()])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("v1alpha1 has no field spec.imagePullPolicy"),
  });
});
