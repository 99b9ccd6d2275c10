// The two releases that stand in for what comes after the pin.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./cli.js";
import { configDir } from "./upstream.js";

/** A checkout of upstream's main in a folder named `tag`, with `change` applied to the text of its schema and tables. */
export function releaseOfMain(tag, change = (text) => text) {
  const tables = readdirSync(join(configDir("main"), "schema")).map((name) => `schema/${name}`);
  const files = ["opentelemetry_configuration.json", ...tables].map((path) => [
    `${tag}/${path}`,
    change(readFileSync(join(configDir("main"), path), "utf8")),
  ]);
  return join(scratch(Object.fromEntries(files)), tag);
}

/** Every key and enum value loses its suffix, and every type its prefix, as upstream's policy has it. */
export const allStable = (text) => text.replaceAll("/development", "").replace(/\bExperimental(?=[A-Z])/g, "");
