// Seeded objects that configure an SDK with variables, and what to compare before and after `toDeclarative`.
import { dice } from "./dice.js";
import { cartPod } from "./kubelet.js";
import { alpha } from "./objects.js";

export const secrets = { headers: "x-key=from%20a%20secret" };
const listOf = (record) =>
  Object.entries(record).map(([name, value]) => (typeof value === "string" ? { name, value } : { name, ...value }));

/** The endpoint is always set: its default is a port that the test does not own. */
export function variableObject(seed, http, grpc) {
  const { pick, some, chance } = dice(seed);
  const isGrpc = chance(35);
  const transport = isGrpc
    ? { OTEL_EXPORTER_OTLP_PROTOCOL: "grpc" }
    : {
        ...some(30, { OTEL_EXPORTER_OTLP_PROTOCOL: pick("http/protobuf", "") }),
        ...some(25, { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${http}/own/spans` }),
        ...(chance(25) && { OTEL_EXPORTER_OTLP_LOGS_PROTOCOL: "grpc", OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: grpc }),
      };
  const endpoint = isGrpc ? grpc : http + pick("", "/", "/base", "/base/");
  const env = {
    ...transport,
    ...some(35, {
      OTEL_EXPORTER_OTLP_HEADERS: pick("x-key=a%2Cb,x-team=c", {
        valueFrom: { secretKeyRef: { name: "s", key: "headers" } },
      }),
      OTEL_EXPORTER_OTLP_METRICS_HEADERS: "x-signal=metrics",
      OTEL_EXPORTER_OTLP_COMPRESSION: pick("gzip", "none"),
      OTEL_SERVICE_NAME: pick("named", "2048", "$(REGION)-cart"),
      OTEL_RESOURCE_ATTRIBUTES: pick("team=a%2Cb", "service.name=listed,tier=1", "k8s.pod.name=other"),
      OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT: pick("4", ""),
    }),
    ...some(15, {
      OTEL_TRACES_EXPORTER: pick("none", "otlp", "otlp,console"),
      OTEL_METRICS_EXPORTER: pick("none", "", "otlp"),
      OTEL_LOGS_EXPORTER: pick("none", "console"),
      OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: "6",
    }),
    ...some(5, { OTEL_SDK_DISABLED: pick("TRUE", "false") }),
  };
  const spec = {
    exporter: { endpoint: pick(endpoint, endpoint.replace("127.0.0.1", "$(OTEL_NODE_IP)")) },
    env: listOf({ REGION: "eu", ...env }),
    ...some(60, {
      sampler: pick(
        { type: pick("always_on", "parentbased_always_off", "parentbased_always_on") },
        { type: pick("traceidratio", "parentbased_traceidratio"), argument: pick("0.25", "0.5", "1") },
      ),
      propagators: pick(["b3"], ["tracecontext", "b3multi"], ["baggage"], ["none"], ["tracecontext", "jaeger"]),
      resource: { resourceAttributes: { team: "from the object", zone: "a" } },
    }),
  };
  const own = some(30, { OTEL_RESOURCE_ATTRIBUTES: "team=from%20the%20pod,own=1", OTEL_SERVICE_NAME: "from-pod" });
  return { before: alpha(spec), pod: cartPod({ env: listOf(own) }) };
}

/** What a finding must name for each thing that can differ. */
export const CAUSES = {
  started: /will now start/,
  traces: /OTEL_TRACES_EXPORTER|OTEL_EXPORTER_OTLP_/,
  metrics: /OTEL_METRICS_EXPORTER|OTEL_EXPORTER_OTLP_/,
  logs: /OTEL_LOGS_EXPORTER|OTEL_EXPORTER_OTLP_/,
  resource: /OTEL_RESOURCE_ATTRIBUTES|OTEL_SERVICE_NAME/,
  attributes: /_LIMIT/,
  roots: /OTEL_TRACES_(?:SAMPLER|EXPORTER)/,
  children: /OTEL_TRACES_(?:SAMPLER|EXPORTER)/,
  propagation: /OTEL_PROPAGATORS|OTEL_TRACES_EXPORTER/,
};

const SIGNALS = { traces: /trace|spans/i, metrics: /metrics/, logs: /logs/ };

/** The path and the headers of the first request of each signal. */
export function requestsBySignal(requests) {
  const sent = (pattern) => {
    const { path, headers } = requests.find((request) => pattern.test(request.path)) ?? {};
    return (
      path && [
        path,
        Object.fromEntries(
          Object.entries(headers).filter(([name]) => /^x-|^content-type|(?<!accept)-encoding/.test(name)),
        ),
      ]
    );
  };
  return Object.fromEntries(Object.entries(SIGNALS).map(([signal, pattern]) => [signal, sent(pattern)]));
}
