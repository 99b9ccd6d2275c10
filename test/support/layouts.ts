import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { scratch } from "./cli.js";
import { alpha } from "./objects.js";

export const BASE = alpha(
  {
    exporter: { endpoint: "http://c:4318" },
    sampler: { type: "traceidratio", argument: "1" },
    env: [{ name: "A", value: "a" }],
    java: { volumeLimitSize: "3Mi" },
  },
  { name: "default" },
);
export const target = { version: "v1alpha1", kind: "Instrumentation" };
export const RATIO = [{ op: "replace", path: "/spec/sampler/argument", value: "0.01" }];
export const patches = [{ target, patch: stringify(RATIO) }];
const MERGE = alpha({ sampler: { argument: "0.01" } }, { name: "default" });
const SETTINGS = { apiVersion: "v1", kind: "ConfigMap", metadata: { name: "s" }, data: { rate: "0.01" } };
const source = { kind: "ConfigMap", name: "s", fieldPath: "data.rate" };
const COLLECTOR = {
  apiVersion: "opentelemetry.io/v1alpha1",
  kind: "OpenTelemetryCollector",
  metadata: { name: "c" },
  spec: { env: [] },
};

/** A git checkout with a base, the overlay `prod` and other files, each given as data or as text. */
export function checkout(overlay, others = {}) {
  const files = {
    "base/i.yaml": BASE,
    "base/kustomization.yaml": { resources: ["i.yaml"] },
    "prod/kustomization.yaml": { resources: ["../base"], ...overlay },
    ...others,
  };
  const texts = Object.entries(files).map(([name, value]) => [
    name,
    typeof value === "string" ? value : stringify(value, { aliasDuplicateObjects: false }),
  ]);
  const cwd = scratch(Object.fromEntries(texts));
  mkdirSync(join(cwd, ".git"));
  return cwd;
}

const builtin = (kind, settings) => ({ apiVersion: "builtin", kind, metadata: { name: "t" }, ...settings });
export const flux = (spec) => ({
  apiVersion: "kustomize.toolkit.fluxcd.io/v1",
  kind: "Kustomization",
  metadata: { name: "f" },
  spec,
});
export const argo = (spec, kind = "Application") => ({
  apiVersion: "argoproj.io/v1alpha1",
  kind,
  metadata: { name: "a" },
  spec,
});
const component = (settings) => ({ apiVersion: "kustomize.config.k8s.io/v1alpha1", kind: "Component", ...settings });

/** Name, the overlay, other files, the file that must be named, and more arguments. Each would lose a setting. */
// biome-ignore format: a table
export const REFUSED = [
  ["a transformer", { transformers: ["t.yaml"] }, { "prod/t.yaml": builtin("PatchTransformer", patches[0]) }, "prod/t.yaml"],
  ["an inline transformer", { transformers: [stringify(builtin("PatchTransformer", patches[0]))] }, {}, "prod/kustomization.yaml"],
  ["a folder of transformers whose patch is in a file", { transformers: ["../tr"] }, { "tr/kustomization.yaml": { resources: ["t.yaml"] }, "tr/t.yaml": builtin("PatchTransformer", { target: { name: "default" }, path: "p.txt" }), "prod/p.txt": RATIO }, "prod/p.txt"],
  ["a replacement transformer", { resources: ["../base", "s.yaml"], transformers: ["t.yaml"] }, { "prod/s.yaml": SETTINGS, "prod/t.yaml": builtin("ReplacementTransformer", { replacements: [{ source, targets: [{ select: { name: "default" }, fieldPaths: ["spec.sampler.argument"] }] }] }) }, "prod/t.yaml"],
  ["labels with fields", { labels: [{ pairs: { a: "b" }, fields: [{ kind: "Instrumentation", path: "spec/resource/resourceAttributes", create: true }] }] }, {}, "prod/kustomization.yaml"],
  ["a field specification", { commonLabels: { a: "b" }, configurations: ["c.conf"] }, { "prod/c.conf": { commonLabels: [{ group: "opentelemetry.io", path: "spec/resource/resourceAttributes", create: true }] } }, "prod/c.conf"],
  ["a List as a patch", { patches: [{ path: "p.yaml" }] }, { "prod/p.yaml": { apiVersion: "v1", kind: "List", items: [MERGE] } }, "prod/p.yaml"],
  ["a key in another case", { Patches: patches }, {}, "prod/kustomization.yaml"],
  ["a patch for a label that a transformer sets", { resources: ["../mid"], patches: [{ ...patches[0], target: { labelSelector: "a=b" } }] }, { "mid/kustomization.yaml": { resources: ["../base"], transformers: ["t.yaml"] }, "mid/t.yaml": builtin("LabelTransformer", { labels: { a: "b" }, fieldSpecs: [{ path: "metadata/labels", create: true }] }) }, "prod/kustomization.yaml"],
  ["a transformer that sets all annotations", { transformers: ["t.yaml"] }, { "prod/t.yaml": builtin("PatchTransformer", { target: { name: "default" }, patch: stringify([{ op: "add", path: "/metadata/annotations", value: { a: "b" } }]) }) }, "prod/t.yaml"],
  ["a replacement that creates a variable", { resources: ["../base", "s.yaml"], replacements: [{ source, targets: [{ select: { kind: "Instrumentation" }, fieldPaths: ["spec.env.[name=OTEL_SERVICE_NAME].value"], options: { create: true } }] }] }, { "prod/s.yaml": SETTINGS }, "prod/kustomization.yaml", ["--declarative"]],
  ["Flux's patch", {}, { ".clusters/f.yaml": flux({ path: "./base", patches }) }, ".clusters/f.yaml"],
  ["Flux's patch for a folder without a kustomization", {}, { "plain/i.yaml": BASE, "f.yaml": flux({ path: "plain", patches: [{ patch: stringify(MERGE) }] }) }, "f.yaml"],
  ["Flux's older JSON patch", {}, { "f.yaml": flux({ path: "prod", patchesJson6902: [{ target: { ...target, name: "default" }, patch: RATIO }] }) }, "f.yaml"],
  ["Flux's patch for a path with a variable", {}, { "f.yaml": flux({ path: "./${cluster}", patches }) }, "f.yaml"],
  ["a patch in one of Argo CD's sources", {}, { "a.yaml": argo({ sources: [{ chart: "x" }, { path: "prod", kustomize: { patches } }] }) }, "a.yaml"],
  ["a patch in an ApplicationSet", {}, { "a.yaml": argo({ template: { spec: { source: { path: "base", kustomize: { patches } } } } }, "ApplicationSet") }, "a.yaml"],
  ["an ApplicationSet's templatePatch", {}, { "a.yaml": argo({ template: { spec: { source: { path: "base" } } }, templatePatch: `{{- if .prod }}\n${stringify({ spec: { source: { kustomize: { patches } } } })}{{- end }}\n` }, "ApplicationSet") }, "a.yaml"],
  ["Argo CD's file of overrides", {}, { "prod/.argocd-source.yaml": { kustomize: { patches } } }, "prod/.argocd-source.yaml"],
  ["an Application in a chart's template", {}, { "apps/Chart.yaml": { name: "apps" }, "apps/templates/a.yaml": `{{- range .Values.all }}\n${stringify(argo({ source: { path: "base", kustomize: { patches } } }))}{{- end }}\n` }, "apps/templates/a.yaml"],
  ["a component that only Flux adds, with a field that is put away", {}, { "f.yaml": flux({ path: "base", components: ["../part"] }), "part/kustomization.yaml": component({ patches: [{ target, patch: stringify([{ op: "replace", path: "/spec/java/volumeLimitSize", value: "9Mi" }]) }] }) }, "part/kustomization.yaml"],
  ["a patch for a remote base", { resources: ["https://git.example/base"], patches }, {}, "prod/kustomization.yaml"],
  ["a kustomization with a key twice", {}, { "prod/kustomization.yaml": "resources: []\nresources: [../base]\npatches: [{path: p}]\n", "prod/p": MERGE }, "prod/kustomization.yaml"],
];

/** Name, the overlay, other files, and more arguments. Each is carried, or has nothing that must change. */
// biome-ignore format: a table
export const CARRIED = [
  ["a patch with another extension", { patches: [{ target, path: "rate.patch" }] }, { "prod/rate.patch": RATIO }],
  ["an overlay in a dot folder", { resources: ["../.mid"] }, { ".mid/kustomization.yaml": { resources: ["../base"], patches } }],
  ["a merge patch with a prefix", { namePrefix: "p-", patches: [{ patch: stringify(MERGE) }] }, {}, ["--declarative"]],
  ["a transformer for fields that stay", { transformers: ["t.yaml"] }, { "prod/t.yaml": builtin("PatchTransformer", { target: { kind: "Instrumentation" }, patch: stringify([{ op: "add", path: "/spec/java/image", value: "j" }]) }) }],
  ["patches for a collector of the same version", { resources: ["../base", "c.yaml"], patches: [{ patch: stringify(COLLECTOR) }, { target: { ...target, kind: COLLECTOR.kind }, path: "p.yaml" }] }, { "prod/c.yaml": COLLECTOR, "prod/p.yaml": [{ op: "add", path: "/spec/env/-", value: { name: "A" } }] }, ["--declarative"]],
  ["the operator's CRD and a generated ConfigMap", { resources: ["../base", "crd.yaml"], configMapGenerator: [{ name: "m", files: ["notes=n.txt"] }] }, { "prod/n.txt": "spec.sampler of Instrumentation v1alpha1", "prod/crd.yaml": { apiVersion: "apiextensions.k8s.io/v1", kind: "CustomResourceDefinition", metadata: { name: "i" }, spec: { group: "opentelemetry.io", names: { kind: "Instrumentation" }, versions: [{ name: "v1alpha1", additionalPrinterColumns: [{ jsonPath: ".spec.sampler.type" }] }] } } }],
  ["Flux's patch for a field that stays", {}, { "f.yaml": flux({ path: "prod", patches: [{ target: { kind: "Instrumentation" }, patch: stringify([{ op: "add", path: "/spec/java/image", value: "j" }]) }] }) }],
  ["Flux's patch for another team's object", {}, { ".other/i.yaml": BASE, ".other/kustomization.yaml": { resources: ["i.yaml"], patches }, "f.yaml": flux({ path: ".other", patches }) }],
  ["the patch of a chart's release", {}, { "h.yaml": { apiVersion: "helm.toolkit.fluxcd.io/v2", kind: "HelmRelease", spec: { chart: { spec: { chart: "stack" } }, postRenderers: [{ kustomize: { patches } }] } } }],
];
