/** What `/metrics` reports. `npm run docs` makes each a row of the manual. */
import { Counter, Gauge, Histogram, Registry } from "prom-client";

export const registry = new Registry();
const registers = [registry];

export const requests = new Counter({
  name: "otel_crdgen_webhook_requests_total",
  help: "Reviews answered, by HTTP status and by result: converted, failed, allowed, patched, refused or error.",
  labelNames: ["webhook", "code", "result"],
  registers,
});

export const latency = new Histogram({
  name: "otel_crdgen_webhook_duration_seconds",
  help: "The time from a review's headers to its answer, by webhook.",
  labelNames: ["webhook"],
  buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
  registers,
});

export const events = new Counter({
  name: "otel_crdgen_events_total",
  help: "Events about pods, by reason and by result: written, failed, or dropped because too many were waiting.",
  labelNames: ["reason", "result"],
  registers,
});

export const cacheCurrent = new Gauge({
  name: "otel_crdgen_cache_current",
  help: "1 while a cache has an open watch, by resource.",
  labelNames: ["resource"],
  registers,
});
