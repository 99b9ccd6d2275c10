import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const CLI = "dist/cli/main.js";
export const configDir = resolve(
  process.env.UPSTREAM_DIR ?? "../shared/upstream",
  "opentelemetry-configuration/v1.1.0",
);
export const schemaFile = join(configDir, "opentelemetry_configuration.json");

const scratch = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const newFolder = () => mkdtempSync(join(scratch, "run-"));

export function write(name, text) {
  const path = join(newFolder(), name);
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, text);
  return path;
}

export const exampleText = (name) => readFileSync(join("examples", name), "utf8");

/** A folder of `count` files, which are the three example manifests in turn. */
export function manifestFiles(count) {
  const [folder, texts] = [newFolder(), ["declarative.yaml", "env-config.yaml", "v1alpha1.yaml"].map(exampleText)];
  for (let index = 0; index < count; index++) writeFileSync(join(folder, `${index}.yaml`), texts[index % 3]);
  return folder;
}

/** A List of `count` copies of the v1alpha1 example, or of as many as fit into the largest file that is read. */
export function manifestList(count) {
  const [head, item] = [
    "apiVersion: v1\nkind: List\nitems:\n",
    `-\n${exampleText("v1alpha1.yaml").replace(/^(?=.)/gm, "  ")}`,
  ];
  return write(
    "list.yaml",
    head + item.repeat(Math.min(count, Math.floor((32 * 2 ** 20 - head.length) / item.length))),
  );
}

/** An object as the API server hands it over, with the metadata that it adds. */
export function stored(object, index = 0) {
  const serverSet = {
    namespace: "shop",
    uid: "0b9c6a52-7d0e-4c56-9d55-1f6f1f3c2a01",
    resourceVersion: "184467",
    generation: 3,
  };
  return {
    ...object,
    metadata: { ...object.metadata, ...serverSet, name: `object-${index}`, creationTimestamp: "2026-01-01T00:00:00Z" },
  };
}

/** Upstream's schema with all of its types there `copies` times, each copy under a top-level key of its own. */
export function multipliedSchema(copies) {
  const text = readFileSync(schemaFile, "utf8");
  const schema = copies > 0 ? JSON.parse(text) : { type: "object", properties: { file_format: { type: "string" } } };
  for (let copy = 1; copy < copies; copy++) {
    const { $defs, properties } = JSON.parse(text.replace(/#\/\$defs\/\w+/g, `$&Copy${copy}`));
    for (const [name, type] of Object.entries($defs)) schema.$defs[`${name}Copy${copy}`] = type;
    schema.properties[`copy_${copy}`] = { type: "object", additionalProperties: false, properties };
  }
  return write("v1.2.0/opentelemetry_configuration.json", JSON.stringify(schema));
}
