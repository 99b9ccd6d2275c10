/** The config that behaves as the standard variables do. A file has no implicit parts, so defaults are spelt out. */

import { SERVICE_NAME } from "../../generated/semconv/written.js";
import { FILE_FORMAT } from "../../generated/shapes.js";
import { compact } from "../../text/data.js";
import { parseAttributeList } from "../config/attribute-list.js";
import { exporterNames, otlpExporter, type Settings, some } from "./exporters.js";
import type { Variables } from "./variables.js";

export function configFromEnv(variables: Variables): Settings {
  const optIn = variables.text("OTEL_SEMCONV_STABILITY_OPT_IN");
  return compact({
    file_format: FILE_FORMAT,
    disabled: variables.boolean("OTEL_SDK_DISABLED"),
    log_level: variables.word("OTEL_LOG_LEVEL"),
    resource: resource(variables),
    attribute_limits: attributeLimits("OTEL", variables),
    propagator: propagator(variables),
    tracer_provider: tracerProvider(variables),
    meter_provider: meterProvider(variables),
    logger_provider: loggerProvider(variables),
    "instrumentation/development": optIn && { general: { stability_opt_in_list: optIn } },
  });
}

function resource(variables: Variables): Settings {
  const name = variables.text("OTEL_SERVICE_NAME");
  return compact({
    attributes: name && [{ name: SERVICE_NAME, value: name }],
    attributes_list: variables.text("OTEL_RESOURCE_ATTRIBUTES"),
    // Agents detect these unasked when variables configure them, but not when a file does.
    "detection/development": { detectors: [{ host: {} }, { process: {} }] },
  });
}

function attributeLimits(prefix: string, variables: Variables): Settings | undefined {
  return some({
    attribute_value_length_limit: variables.number(`${prefix}_ATTRIBUTE_VALUE_LENGTH_LIMIT`),
    attribute_count_limit: variables.number(`${prefix}_ATTRIBUTE_COUNT_LIMIT`),
  });
}

function propagator(variables: Variables): Settings | undefined {
  const list = variables.word("OTEL_PROPAGATORS") ?? "tracecontext,baggage";
  if (list.includes("${")) return { composite_list: list };
  const names = [...new Set(list.split(",").map((name) => name.trim()))].filter(
    (name) => name !== "none" && name !== "",
  );
  return names.length > 0 ? { composite: names.map((name) => ({ [name]: {} })) } : undefined;
}

function sampler(variables: Variables): Settings {
  const type = variables.choice("OTEL_TRACES_SAMPLER") ?? "parentbased_always_on";
  const root = rootSampler(type.replace(/^parentbased_/, ""), variables);
  return type.startsWith("parentbased_") ? { parent_based: { root } } : root;
}

function rootSampler(type: string, variables: Variables): Settings {
  const argument = "OTEL_TRACES_SAMPLER_ARG";
  if (type === "traceidratio") return { trace_id_ratio_based: { ratio: variables.number(argument) ?? 1 } };
  if (type === "jaeger_remote") {
    const text = variables.text(argument) ?? "";
    const settings = parseAttributeList(text);
    if (text !== "" && settings.size === 0)
      variables.refuse([argument], "its settings are not in the manifest; the defaults are used");
    const number = (key: string): number | string | undefined =>
      Number.isFinite(Number(settings.get(key))) ? Number(settings.get(key)) : settings.get(key);
    const initial_sampler = { trace_id_ratio_based: { ratio: number("initialSamplingRate") ?? 0.001 } };
    const endpoint = settings.get("endpoint") ?? "http://localhost:14250";
    return {
      "jaeger_remote/development": compact({ endpoint, interval: number("pollingIntervalMs"), initial_sampler }),
    };
  }
  if (type === "always_on" || type === "always_off") variables.text(argument);
  else
    variables.refuse(
      ["OTEL_TRACES_SAMPLER"],
      `${type} is not built in; it is written as a plugin without settings, which your SDK must have`,
    );
  return { [type]: {} };
}

function processors(signal: "traces" | "logs", prefix: string, variables: Variables): Settings[] {
  return exporterNames(signal, variables).map((name) => {
    if (name === "console") return { simple: { exporter: { console: {} } } };
    const batch = compact({
      schedule_delay: variables.number(`${prefix}_SCHEDULE_DELAY`),
      export_timeout: variables.number(`${prefix}_EXPORT_TIMEOUT`),
      max_queue_size: variables.number(`${prefix}_MAX_QUEUE_SIZE`),
      max_export_batch_size: variables.number(`${prefix}_MAX_EXPORT_BATCH_SIZE`),
      exporter: otlpExporter(signal, variables),
    });
    return { batch };
  });
}

function tracerProvider(variables: Variables): Settings | undefined {
  const list = processors("traces", "OTEL_BSP", variables);
  if (list.length === 0) return undefined;
  const limits = some({
    ...attributeLimits("OTEL_SPAN", variables),
    event_count_limit: variables.number("OTEL_SPAN_EVENT_COUNT_LIMIT"),
    link_count_limit: variables.number("OTEL_SPAN_LINK_COUNT_LIMIT"),
    event_attribute_count_limit: variables.number("OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT"),
    link_attribute_count_limit: variables.number("OTEL_LINK_ATTRIBUTE_COUNT_LIMIT"),
  });
  return compact({ processors: list, sampler: sampler(variables), limits });
}

function loggerProvider(variables: Variables): Settings | undefined {
  const list = processors("logs", "OTEL_BLRP", variables);
  return list.length > 0
    ? compact({ processors: list, limits: attributeLimits("OTEL_LOGRECORD", variables) })
    : undefined;
}

function meterProvider(variables: Variables): Settings | undefined {
  const readers = exporterNames("metrics", variables).map((name) => {
    if (name === "prometheus") {
      const address = {
        host: variables.text("OTEL_EXPORTER_PROMETHEUS_HOST"),
        port: variables.number("OTEL_EXPORTER_PROMETHEUS_PORT"),
      };
      return { pull: { exporter: { "prometheus/development": compact(address) } } };
    }
    const periodic = compact({
      interval: variables.number("OTEL_METRIC_EXPORT_INTERVAL"),
      timeout: variables.number("OTEL_METRIC_EXPORT_TIMEOUT"),
      exporter: name === "console" ? { console: {} } : otlpExporter("metrics", variables),
    });
    return { periodic };
  });
  return readers.length > 0
    ? compact({ readers, exemplar_filter: variables.word("OTEL_METRICS_EXEMPLAR_FILTER") })
    : undefined;
}
