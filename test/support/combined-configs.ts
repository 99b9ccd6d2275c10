// Seeded configs that mix many features, references and mistakes. They share no code or table with the probe's.
import { dice } from "./dice.js";

/** Every config means to export all three signals, and to keep the span of the probe's application. */
export function combinedConfig(seed, { http, grpc, scrapePort }) {
  const { below, chance, pick, some } = dice(seed);
  const env = [];
  const rarely = (odd, usual) => (chance(3) ? odd : usual);
  const byReference = (value) => {
    if (!chance(25)) return value;
    if (chance(50)) return `\${UNSET_${below(99)}:-${value}}`;
    return `\${V${env.push({ name: `V${env.length + 1}`, value: String(value) })}}`;
  };
  const duration = () =>
    rarely(
      () => `\${V${env.push({ name: `V${env.length + 1}`, value: "10s" })}}`,
      () => byReference(pick(5000, 20_000)),
    )();
  const empty = () => pick({}, {}, null);
  const lazily = (percent, record) =>
    Object.fromEntries(Object.entries(some(percent, record)).map(([key, make]) => [key, make()]));

  const exporter = (signal) => {
    const settings = lazily(30, {
      compression: () => byReference(rarely(pick("zstd", "deflate"), pick("gzip", "none"))),
      timeout: duration,
      headers: () => [{ name: "x-team", value: byReference("shop") }],
      headers_list: () => pick("a=b,c=d", "api-key=k"),
      ...(signal === "metrics" && {
        temporality_preference: () => byReference(pick("delta", "cumulative", "low_memory")),
        default_histogram_aggregation: () => pick("explicit_bucket_histogram", "base2_exponential_bucket_histogram"),
      }),
    });
    const overHttp = {
      otlp_http: { endpoint: byReference(`${http}/v1/${signal}`), ...settings, ...rarely({ encoding: "json" }, {}) },
    };
    const overGrpc = {
      otlp_grpc: { ...rarely({ endpoint: grpc.slice(7), tls: { insecure: true } }, { endpoint: grpc }), ...settings },
    };
    const odd = pick({ zipkin: { endpoint: http } }, { "otlp_file/development": { output_stream: "stdout" } });
    return rarely(odd, pick(overHttp, overHttp, overGrpc, overGrpc, { console: empty() }));
  };
  const processor = (signal) => {
    const sizes = () =>
      pick({ max_queue_size: 4096, max_export_batch_size: 1024 }, { max_queue_size: 200, max_export_batch_size: 100 });
    const odd = pick({ max_queue_size: 100 }, { max_export_batch_size: 5000 });
    const batch = () => ({
      ...lazily(30, { schedule_delay: duration, export_timeout: duration }),
      ...rarely(odd, chance(40) ? sizes() : {}),
    });
    return chance(20)
      ? { simple: { exporter: exporter(signal) } }
      : { batch: { ...batch(), exporter: exporter(signal) } };
  };
  const health = { attribute_patterns: { key: "url.path", included: ["/health*"] }, sampler: { always_off: empty() } };
  const composable = () =>
    pick(
      { always_on: empty() },
      { probability: { ratio: 1 } },
      { parent_threshold: { root: { always_on: {} } } },
      { rule_based: { rules: chance(25) ? [health] : [health, { sampler: { always_on: {} } }] } },
    );
  const sampler = (depth) => {
    const inner = () => (depth > 0 ? sampler(depth - 1) : { always_on: {} });
    const rule = {
      action: chance(15) ? "drop" : "DROP",
      attribute: "url.path",
      pattern: pick("^/health", "/ready|/live", "/a/\\{id\\}", "/a/{id}"),
    };
    return pick(
      ...Array(2)
        .fill([
          () => ({ always_on: empty() }),
          () => ({ trace_id_ratio_based: { ratio: byReference(1) } }),
          () => ({ parent_based: { root: inner(), ...lazily(30, { remote_parent_sampled: inner }) } }),
          () => ({ "composite/development": composable() }),
        ])
        .flat(),
      () => ({ rule_based_routing: { fallback_sampler: inner(), rules: [rule] } }),
      () => pick({ "probability/development": { ratio: 1 } }, { xray: {} }),
    )();
  };
  const aggregation = () =>
    pick(
      { default: empty() },
      { sum: empty() },
      { base2_exponential_bucket_histogram: { max_size: 20 } },
      { explicit_bucket_histogram: { boundaries: chance(25) ? [1, 50, 10] : [0.5, 1, 10] } },
    );
  const view = () => ({
    selector: rarely(
      {},
      pick(
        { instrument_name: "probe.time" },
        { instrument_name: "*.time", instrument_type: "histogram" },
        { meter_name: "other" },
      ),
    ),
    stream: lazily(50, {
      aggregation,
      description: () => "d",
      attribute_keys: () => ({ excluded: ["user.*"] }),
      aggregation_cardinality_limit: () => 50,
    }),
  });
  const file_format = rarely("1.1.0", pick("1.1", "1.1", "1.0"));
  const scraped = {
    host: "127.0.0.1",
    port: scrapePort,
    ...(chance(50) && (file_format === "1.0" ? { without_scope_info: true } : { scope_info_enabled: false })),
  };
  const names = () => [
    "tracecontext",
    ...Object.keys(some(30, { baggage: 1, b3: 1, b3multi: 1, xray: 1 })),
    ...(chance(10) ? [pick("jaeger", "ottrace", "tracecontxt")] : []),
  ];
  const detectors = () =>
    [...Object.keys(some(50, { host: 1, process: 1, container: 1 })), "service", ...rarely(["k8s"], [])].map(
      (name) => ({ [name]: empty() }),
    );

  const config = {
    file_format,
    propagator: chance(50)
      ? { composite: names().map((name) => ({ [name]: empty() })) }
      : { composite_list: byReference(names().join(pick(",", ", "))) },
    tracer_provider: {
      processors: [...rarely([{ baggage: { included: ["k"] } }], []), processor("traces")],
      ...lazily(60, { sampler: () => sampler(2) }),
      ...lazily(20, {
        limits: () => ({ attribute_count_limit: 32, event_count_limit: byReference(8) }),
        id_generator: () => ({ random: empty() }),
      }),
    },
    meter_provider: {
      readers: [
        chance(20)
          ? { pull: { exporter: { "prometheus/development": scraped } } }
          : {
              periodic: { ...lazily(30, { interval: () => 60_000, timeout: duration }), exporter: exporter("metrics") },
            },
      ],
      ...lazily(40, { views: () => [view()], exemplar_filter: () => pick("always_off", "trace_based") }),
    },
    logger_provider: { processors: [processor("logs")] },
    ...lazily(30, {
      log_level: () => pick("info", "warn"),
      attribute_limits: () => ({ attribute_value_length_limit: byReference(4096) }),
      resource: () => ({
        attributes: [{ name: "tier", value: byReference(2), type: "int" }],
        "detection/development": { detectors: detectors() },
      }),
      "instrumentation/development": () => ({
        general: { http: { server: { request_captured_headers: ["x-a"] } } },
        java: { common: { db: { query_sanitization: { enabled: false } } } },
      }),
      distribution: () => ({ javaagent: { instrumentation: { disabled: ["jdbc"] } } }),
    }),
  };
  return { declarativeConfig: config, env };
}
