/** The text of a container's config file. */
import type { DeclarativeConfig } from "../../generated/config.js";
import { stringifyJson } from "../../generated/json.js";
import { renderCompactConfig, renderConfig } from "../sdk-config/config-file.js";
import type { Delivery } from "./config-mount.js";

/** All annotations of a pod share 256 KiB, so a file above this size gives up its indentation. */
const MAX_INDENTED_CHARACTERS = 16 * 1024;

/** Writing YAML is half of a plan's cost, and the replicas of a workload arrive together with the same file. */
const recent = new Map<string, string>();
const REMEMBERED = 32;

/** `set` names the variables that are known to have a value in the container. */
export function configText(config: DeclarativeConfig, set: readonly string[], delivery: Delivery): string {
  const key = stringifyJson([config, set, delivery]);
  const known = recent.get(key);
  if (known !== undefined) return known;
  const isSet = (name: string): boolean => set.includes(name);
  const indented = renderConfig(config, isSet);
  const isLong = delivery === "annotation" && indented.length > MAX_INDENTED_CHARACTERS;
  const text = isLong ? renderCompactConfig(config, isSet) : indented;
  if (recent.size >= REMEMBERED) recent.clear();
  recent.set(key, text);
  return text;
}
