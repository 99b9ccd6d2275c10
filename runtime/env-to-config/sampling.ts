/** The sampler and the propagators that the standard variables select. */

import { KEYS } from "../../generated/formats.js";
import { compact } from "../../helpers/data/data.js";
import { parseAttributeList } from "../sdk-config/attribute-list.js";
import { wordsOf } from "../sdk-config/standard-variables.js";
import { isRatio } from "../validation/sampler-checks.js";
import type { Settings } from "./exporters.js";
import type { Variables } from "./variables.js";

const [SAMPLER, ARGUMENT, PROPAGATORS] = ["OTEL_TRACES_SAMPLER", "OTEL_TRACES_SAMPLER_ARG", "OTEL_PROPAGATORS"];

export function sampler(variables: Variables): Settings {
  const type =
    variables.choice([SAMPLER], "not-carried", (word) => {
      if (word === "xray")
        variables.refuse(
          SAMPLER,
          "xray is not built in, and an SDK that lacks it as a plugin does not start",
          "lost-telemetry",
        );
      if (wordsOf(SAMPLER).includes(word)) return word;
      return variables.refuse(SAMPLER, `${JSON.stringify(word)} is not a known sampler, so it counts as unset`);
    }) ?? "parentbased_always_on";
  const root = rootSampler(type.replace(/^parentbased_/, ""), variables);
  return type.startsWith("parentbased_") ? { parent_based: { root } } : root;
}

function rootSampler(type: string, variables: Variables): Settings {
  if (type === "jaeger_remote") return { [KEYS["Sampler.jaeger_remote"]]: jaegerSettings(variables) };
  if (type === "traceidratio") {
    const ratio = variables.typed([ARGUMENT], "a number from 0 to 1", (text) =>
      isRatio(text) ? Number(text) : undefined,
    );
    return { trace_id_ratio_based: { ratio: ratio ?? 1 } };
  }
  // The other built-in samplers take no argument, so theirs has no effect before or after.
  if (type !== "xray" && !variables.refused.has(SAMPLER)) variables.nameOf(ARGUMENT);
  return { [type]: {} };
}

function jaegerSettings(variables: Variables): Settings {
  const text = variables.text(ARGUMENT) ?? "";
  const settings = parseAttributeList(text);
  if (text !== "" && settings.size === 0)
    variables.refuse(ARGUMENT, "its settings are not in the manifest; the defaults are used");
  const number = (key: string, isValid: (text: string) => boolean): number | string | undefined => {
    const value = settings.get(key);
    if (value === undefined || value.includes("${")) return value;
    return isValid(value)
      ? Number(value)
      : variables.refuse(ARGUMENT, `${key} cannot be ${JSON.stringify(value)}, so it counts as unset`);
  };
  return compact({
    endpoint: settings.get("endpoint") || "http://localhost:14250",
    interval: number("pollingIntervalMs", (value) => /^\d+$/.test(value)),
    initial_sampler: { trace_id_ratio_based: { ratio: number("initialSamplingRate", isRatio) ?? 0.001 } },
  });
}

const PLUGINS = ["xray", "xray-lambda"];
const REMOVED = ["jaeger", "ottrace"];
const BUILT_IN = wordsOf(PROPAGATORS).filter((word) => ![...PLUGINS, ...REMOVED].includes(word));

export function propagator(variables: Variables): Settings | undefined {
  const list = variables.known(PROPAGATORS);
  if (list === undefined && variables.nameOf(PROPAGATORS))
    return { composite_list: variables.typed([PROPAGATORS], `a list of ${BUILT_IN.join(", ")}`, String) };

  const words = [
    ...new Set(
      (list ?? "")
        .toLowerCase()
        .split(",")
        .map((word) => word.trim()),
    ),
  ].filter((word) => {
    if (REMOVED.includes(word))
      variables.refuse(
        PROPAGATORS,
        `${word} left the schema and has no successor, so that context would be lost; remove it, or add it back as a plugin if your SDK has one`,
        "lost-telemetry",
      );
    else if (PLUGINS.includes(word))
      variables.note(PROPAGATORS, `${word} is not built in; it is written as a plugin, which your SDK must have`);
    else if (!BUILT_IN.includes(word) && word !== "")
      variables.refuse(PROPAGATORS, `${JSON.stringify(word)} is not a known propagator, so it counts as unset`);
    return wordsOf(PROPAGATORS).includes(word);
  });
  const names =
    words.length > 0 ? words.filter((word) => word !== "none" && !REMOVED.includes(word)) : ["tracecontext", "baggage"];
  return names.length > 0 ? { composite: names.map((name) => ({ [name]: {} })) } : undefined;
}
