// The JavaScript SDK's own config parser: an implementation of the schema that shares nothing with ours.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createConfigFactory } from "@opentelemetry/configuration";
import { stringify } from "yaml";

/** The model that the SDK makes of a file's text. Throws if the SDK refuses it. */
export function sdkParse(text, env = {}) {
  const folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  const variables = { ...env, OTEL_CONFIG_FILE: join(folder, "config.yaml") };
  writeFileSync(variables.OTEL_CONFIG_FILE, text);
  Object.assign(process.env, variables);
  try {
    return createConfigFactory().getConfigModel();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
    rmSync(folder, { recursive: true });
  }
}

/** The schema that the SDK was built from, which may be months behind the pin, and that schema's tag. */
export function sdkSchema() {
  const index = createRequire(import.meta.url).resolve("@opentelemetry/configuration");
  const source = readFileSync(join(index, "../generated/validator.js"), "utf8");
  return { text: /^const schema\d+ = (.*);$/m.exec(source)[1], tag: /\.git (v\S+)/.exec(source)[1] };
}

export function sdkAccepts(config) {
  try {
    sdkParse(stringify(config, { aliasDuplicateObjects: false, lineWidth: 0 }));
    return true;
  } catch (error) {
    if (!/Invalid OpenTelemetry config|Unsupported file_format/.test(error.message)) throw error;
    return false;
  }
}
