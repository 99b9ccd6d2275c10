/** The mistakes that the schema lets through. The runtime's checks know each by its name. */
import type { Config } from "./features.js";
import type { Intent } from "./observation.js";
import type { Receiver } from "./receiver.js";

const spans = (batch: Config, more: Config = {}): Config => ({
  tracer_provider: { processors: [{ batch: { exporter: { otlp_http: {} }, ...batch } }], ...more },
});
const view = (selector: Config, stream: Config): Config => ({
  meter_provider: { readers: [{ periodic: { exporter: { otlp_http: {} } } }], views: [{ selector, stream }] },
});
const buckets = (boundaries: number[]): Config =>
  view({ instrument_name: "probe.time" }, { aggregation: { explicit_bucket_histogram: { boundaries } } });
const logs = (batch: Config): Config => ({
  logger_provider: { processors: [{ batch: { exporter: { otlp_http: {} }, ...batch } }] },
});

export function mistakes({ grpc }: Receiver): Record<string, [Config, Intent?]> {
  const health = { attribute_values: { key: "url.path", values: ["/health"] }, sampler: { always_off: {} } };
  const decoded: Intent = { shows: ({ requests }) => requests.traces?.headers["x-probe"] === "a b" };
  const noScheme = { endpoint: grpc.replace("http://", ""), tls: { insecure: true } };
  const noCa = { tls: { ca_file: "/missing/ca.crt" } };
  return {
    "unsorted-buckets": [buckets([10, 5])],
    "repeated-bucket": [buckets([5, 5])],
    "empty-selector": [view({}, { description: "probe" })],
    "text-for-number": [spans({ schedule_delay: "5s" })],
    "tracer_provider small-queue": [spans({ max_queue_size: 256 })],
    "logger_provider small-queue": [logs({ max_queue_size: 256 })],
    "no-catch-all": [spans({}, { sampler: { "composite/development": { rule_based: { rules: [health] } } } })],
    "grpc-no-scheme": [spans({ exporter: { otlp_grpc: noScheme } })],
    "escaped-header": [spans({ exporter: { otlp_http: { headers_list: "x-probe=a%20b" } } }), decoded],
    "missing-ca": [spans({ exporter: { otlp_http: noCa } })],
    "bad-routing": [spans({}, { sampler: { rule_based_routing: { fallback_sampler: { always_on: {} }, rules: [] } } })],
  };
}
