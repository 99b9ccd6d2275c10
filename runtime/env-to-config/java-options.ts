/** Carries the Java agent's `OTEL_INSTRUMENTATION_*` variables into the two blocks that it reads from a config. */

import { KEYS } from "../../generated/formats.js";
import { javaOptions, javaVariables } from "../../generated/java-options.js";
import type { Shape } from "../../generated/shapes.js";
import { listAt, own, withValueAt } from "../../helpers/data/data.js";
import { resolve, rootField } from "../sdk-config/fields.js";
import { escapeReferences } from "../sdk-config/references.js";
import { DURATION } from "../sdk-config/standard-variables.js";
import type { Settings } from "./exporters.js";
import type { Variables } from "./variables.js";

const DEFAULT_ENABLED = "OTEL_INSTRUMENTATION_COMMON_DEFAULT_ENABLED";
const INSTRUMENTATION = KEYS["DeclarativeConfig.instrumentation"];

/** The instrumentation that a variable switches, as a config names it. It may be a family, or one version of a library. */
function switchedBy(variable: string): string | undefined {
  const name = /^OTEL_INSTRUMENTATION_(\w+)_ENABLED$/.exec(variable)?.[1]?.toLowerCase() ?? "";
  const library = name.replace(/(?:_\d+)+$/, "");
  const isKnown = Object.keys(javaOptions.properties ?? {}).some(
    (one) => one !== "common" && `${one}_`.startsWith(`${library}_`),
  );
  return isKnown ? library + name.slice(library.length).replace(/(?<=\d)_/g, ".") : undefined;
}

/** The schema has the block `general` itself, and not every key that the agent reads there. */
function hasPlace(path: readonly string[]): boolean {
  const inner = (shape: Shape | undefined, key: string): Shape | undefined =>
    own(shape && resolve(shape).properties, key);
  return path[0] === "java" || [INSTRUMENTATION, ...path].reduce(inner, rootField({}).shape) !== undefined;
}

export function isJavaOption(name: string): boolean {
  const option = own(javaVariables, name);
  return (
    name === DEFAULT_ENABLED ||
    switchedBy(name) !== undefined ||
    (name.startsWith("OTEL_INSTRUMENTATION_") && option !== undefined && hasPlace(option.path))
  );
}

/** `config` with the options among `names`. Those that `keeps` says another agent reads too are referred to. */
export function withJavaOptions(
  config: Settings,
  names: readonly string[],
  variables: Variables,
  keeps: (name: string) => boolean,
): Settings {
  let result = config;
  const set = (path: readonly string[], value: unknown): void => {
    if (value !== undefined) result = withValueAt(result, path, value) as Settings;
  };
  const switches = ["distribution", "javaagent", "instrumentation"];
  for (const name of names.filter(isJavaOption)) {
    const [option, library] = [own(javaVariables, name), switchedBy(name)];
    const flag = (): boolean | string | undefined =>
      variables.ofKind([name], { takes: "boolean" }) as boolean | string | undefined;
    if (name === DEFAULT_ENABLED) set([...switches, "default_enabled"], flag());
    if (library) {
      const isOn = variables.choice([name], "lost-telemetry", () => flag());
      const list = [...switches, isOn ? "enabled" : "disabled"];
      if (isOn !== undefined) set(list, [...listAt(result, list), library]);
    }
    if (!option) continue;
    const path = [INSTRUMENTATION, ...option.path];
    if (option.type === "array") {
      const items = variables.choice([name], "not-carried", () =>
        variables
          .known(name)
          ?.split(",")
          .map((item) => escapeReferences(item.trim())),
      );
      set(path, items?.filter(Boolean));
    } else if (keeps(name)) set(path, variables.reference(name));
    else if (option.type === "boolean") set(path, flag());
    else set(path, option.type === "integer" ? variables.ofKind([name], DURATION) : variables.text(name));
  }
  return result;
}
