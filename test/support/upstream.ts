import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "./paths.js";

const upstream = resolve(root, process.env.UPSTREAM_DIR ?? "../shared/upstream");
if (!existsSync(upstream))
  throw new Error(`No upstream data in ${upstream}. Set UPSTREAM_DIR (docs/internals/testing.md).`);

/** The releases that tests have expectations of, oldest first. The pin need not be among them. */
export const configTags = ["v0.3.0", "v0.4.0", "v1.0.0-rc.1", "v1.0.0-rc.2", "v1.0.0-rc.3", "v1.0.0", "v1.1.0"];

export const configDir = (tag = "v1.1.0") => join(upstream, "opentelemetry-configuration", tag);
export const semconvDir = (tag = "v1.44.0") => join(upstream, "semantic-conventions", tag);
export const javaAgentDir = (tag) => join(upstream, "opentelemetry-java-instrumentation", tag);
export const operatorDir = join(upstream, "opentelemetry-operator/v0.158.0");
export const operatorCrd = join(operatorDir, "config/crd/bases/opentelemetry.io_instrumentations.yaml");

const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);

/** The paths of a tag's examples and snippets. */
export const configExamples = (tag = "v1.1.0") =>
  ["examples", "snippets"].flatMap((folder) => filesIn(join(configDir(tag), folder)));

export const operatorManifests = () => filesIn(join(operatorDir, "manifests"));
