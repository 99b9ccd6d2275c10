import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseAllDocuments } from "yaml";
import { FILE_FORMAT } from "../../generated/shapes.js";
import { root } from "./paths.js";

export const PINS = JSON.parse(readFileSync(join(root, "schemas/sources.json"), "utf8"));
/** The minor version after the pinned one. */
export const NEXT_FORMAT = FILE_FORMAT.replace(/\d+$/, (minor) => Number(minor) + 1);

export const ALPHA_FIELDS = "instrumentation.opentelemetry.io/v1alpha1-fields";
export const BETA_FIELDS = "instrumentation.opentelemetry.io/v1beta1-fields";

const object =
  (version) =>
  (spec, metadata = {}) => ({
    apiVersion: `opentelemetry.io/${version}`,
    kind: "Instrumentation",
    metadata: { name: "test", ...metadata },
    spec,
  });
export const alpha = object("v1alpha1");
export const beta = object("v1beta1");

/** A config that sends spans to one exporter. */
export const tracing = (exporter = { console: {} }, provider = {}) => ({
  file_format: FILE_FORMAT,
  tracer_provider: { processors: [{ batch: { exporter } }], ...provider },
  propagator: { composite: [{ tracecontext: {} }] },
});

export const readYaml = (path) =>
  parseAllDocuments(readFileSync(path, "utf8"), { merge: true }).map((document) => document.toJS());
export const example = (name) => join(root, "examples", name);
export const crdFile = (channel, base = root) => join(base, "crds", channel, "opentelemetry.io_instrumentations.yaml");
export const goldenCases = (name) => JSON.parse(readFileSync(join(root, `test/golden/${name}.cases.json`), "utf8"));
