/** The config that behaves as the standard variables do. A file has no implicit parts, so defaults are spelt out. */
import { KEYS } from "../../generated/formats.js";
import { SERVICE_NAME } from "../../generated/semconv/written.js";
import { FILE_FORMAT } from "../../generated/shapes.js";
import { compact } from "../../helpers/data/data.js";
import { ATTRIBUTES } from "../container-plan/env.js";
import {
  type ExporterOptions,
  exporterNames,
  exporterVariable,
  pushExporter,
  type Settings,
  some,
} from "./exporters.js";
import { propagator, sampler } from "./sampling.js";
import type { Variables } from "./variables.js";

export function configFromEnv(variables: Variables, options: ExporterOptions): Settings {
  // Python's instrumentations read the variable itself, so it has to stay.
  const optIn = variables.reference("OTEL_SEMCONV_STABILITY_OPT_IN");
  return compact({
    file_format: FILE_FORMAT,
    disabled: variables.value("OTEL_SDK_DISABLED"),
    log_level: variables.value("OTEL_LOG_LEVEL"),
    resource: resource(variables, options),
    attribute_limits: attributeLimits("OTEL", variables),
    propagator: propagator(variables),
    tracer_provider: tracerProvider(variables, options),
    meter_provider: meterProvider(variables, options),
    logger_provider: loggerProvider(variables, options),
    [KEYS["DeclarativeConfig.instrumentation"]]: optIn && { general: { stability_opt_in_list: optIn } },
  });
}

/** Both variables stay and are referred to, so that a pod's own still takes their place. */
function resource(variables: Variables, { isSetByLanguage }: ExporterOptions): Settings {
  const name = variables.reference("OTEL_SERVICE_NAME");
  return compact({
    attributes: name && [{ name: SERVICE_NAME, value: name }],
    attributes_list: variables.nameOf(ATTRIBUTES) || isSetByLanguage(ATTRIBUTES) ? `\${${ATTRIBUTES}}` : undefined,
    // Agents detect these unasked when variables configure them, but not when a file does.
    // Java's also detects the container, but the Node SDK does not start from a file that names that detector.
    [KEYS["Resource.detection"]]: { detectors: [{ host: {} }, { process: {} }] },
  });
}

function attributeLimits(prefix: string, variables: Variables): Settings | undefined {
  return some({
    attribute_value_length_limit: variables.value(`${prefix}_ATTRIBUTE_VALUE_LENGTH_LIMIT`),
    attribute_count_limit: variables.value(`${prefix}_ATTRIBUTE_COUNT_LIMIT`),
  });
}

function processors(
  signal: "traces" | "logs",
  prefix: string,
  variables: Variables,
  options: ExporterOptions,
): Settings[] {
  return exporterNames(signal, variables).map((name) => {
    if (name === "console") return { simple: { exporter: { console: {} } } };
    const batch = compact({
      schedule_delay: variables.value(`${prefix}_SCHEDULE_DELAY`),
      export_timeout: variables.value(`${prefix}_EXPORT_TIMEOUT`),
      max_queue_size: variables.value(`${prefix}_MAX_QUEUE_SIZE`),
      max_export_batch_size: variables.value(`${prefix}_MAX_EXPORT_BATCH_SIZE`),
      exporter: pushExporter(name, signal, variables, options),
    });
    return { batch };
  });
}

function tracerProvider(variables: Variables, options: ExporterOptions): Settings | undefined {
  const list = processors("traces", "OTEL_BSP", variables, options);
  if (list.length === 0) {
    const effect = "spans then have no IDs, so logs are not correlated and no new trace is propagated";
    return variables.refuse(
      exporterVariable("traces"),
      `a config has no tracer provider without an exporter; ${effect}`,
    );
  }
  const limits = some({
    ...attributeLimits("OTEL_SPAN", variables),
    event_count_limit: variables.value("OTEL_SPAN_EVENT_COUNT_LIMIT"),
    link_count_limit: variables.value("OTEL_SPAN_LINK_COUNT_LIMIT"),
    event_attribute_count_limit: variables.value("OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT"),
    link_attribute_count_limit: variables.value("OTEL_LINK_ATTRIBUTE_COUNT_LIMIT"),
  });
  return compact({ processors: list, sampler: sampler(variables), limits });
}

function loggerProvider(variables: Variables, options: ExporterOptions): Settings | undefined {
  const list = processors("logs", "OTEL_BLRP", variables, options);
  return list.length > 0
    ? compact({ processors: list, limits: attributeLimits("OTEL_LOGRECORD", variables) })
    : undefined;
}

function meterProvider(variables: Variables, options: ExporterOptions): Settings | undefined {
  const readers = exporterNames("metrics", variables).map((name) => {
    if (name === "prometheus") {
      const host = variables.text("OTEL_EXPORTER_PROMETHEUS_HOST");
      if (!host)
        variables.note(
          exporterVariable("metrics"),
          "without OTEL_EXPORTER_PROMETHEUS_HOST a config listens on localhost, where some agents listened on every address",
        );
      return {
        pull: {
          exporter: {
            [KEYS["PullMetricExporter.prometheus"]]: compact({
              host,
              port: variables.value("OTEL_EXPORTER_PROMETHEUS_PORT"),
            }),
          },
        },
      };
    }
    const periodic = compact({
      interval: variables.value("OTEL_METRIC_EXPORT_INTERVAL"),
      timeout: variables.value("OTEL_METRIC_EXPORT_TIMEOUT"),
      exporter: pushExporter(name, "metrics", variables, options),
    });
    return { periodic };
  });
  if (readers.length === 0) return undefined;
  return compact({
    readers,
    exemplar_filter: variables.value("OTEL_METRICS_EXEMPLAR_FILTER"),
  });
}
