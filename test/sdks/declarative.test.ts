// What the real Java agent does before and after `toDeclarative` is the same, or the difference was reported.
import { isDeepStrictEqual } from "node:util";
import { afterAll, expect, test } from "vitest";
import { toDeclarative } from "../../runtime/index.js";
import { dice } from "../support/dice.js";
import { cartPod } from "../support/kubelet.js";
import { alpha } from "../support/objects.js";
import { startReceiver } from "../support/receiver.js";
import { javaApp, runApp } from "../support/sdk-run.js";

const SEEDS = Array.from({ length: 32 }, (_none, index) => index + 1);
const secrets = { headers: "x-key=from%20a%20secret" };
const listOf = (record) =>
  Object.entries(record).map(([name, value]) => (typeof value === "string" ? { name, value } : { name, ...value }));

/** The endpoint is always set: its default is a port that the test does not own. */
function generate(seed, http, grpc) {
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
const CAUSES = {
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

async function observe(object, pod, receivers) {
  const { status, output } = await runApp(javaApp("Probe"), object, { pod, secrets });
  expect([status, output]).toEqual([0, expect.stringContaining("probe propagation")]);
  const [span] = receivers.flatMap(({ spans }) => spans.splice(0));
  const requests = receivers.flatMap((receiver) => receiver.requests.splice(0));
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
  return {
    started: !output.includes("failed to start"),
    ...Object.fromEntries(Object.entries(SIGNALS).map(([signal, pattern]) => [signal, sent(pattern)])),
    ...Object.fromEntries([...output.matchAll(/^probe (\w+) (.*)/gm)].map((match) => match.slice(1))),
    resource: span && { ...span.resource, "process.pid": typeof span.resource["process.pid"] },
    attributes: span?.attributes.long,
  };
}

const tally = { equal: 0, reported: 0, withSpans: 0 };
afterAll(() => console.log(tally));

test.for(SEEDS)("the Java agent before and after, object %i", async (seed) => {
  const receivers = [await startReceiver(), await startReceiver(undefined, { grpc: true })];
  const { before, pod } = generate(seed, ...receivers.map(({ url }) => url));
  const { object, findings } = toDeclarative(before);
  const [old, now] = [await observe(before, pod, receivers), await observe(object, pod, receivers)];
  const said = findings.map(({ message }) => message).join("\n");
  for (const key of said.match(/\b(?:container|host|process|telemetry)(?:\.\w+)+/g))
    for (const seen of [old, now]) delete seen.resource?.[key];
  const unreported = (seen) => Object.entries(seen).filter(([aspect]) => !CAUSES[aspect].test(said));
  const context = JSON.stringify([before.spec, pod.spec.containers[0].env, said]);
  expect(now.started, context).toBe(true);
  if (old.started) expect(unreported(now), context).toEqual(unreported(old));
  else expect(said, context).toMatch(CAUSES.started);
  tally[isDeepStrictEqual(old, now) ? "equal" : "reported"]++;
  tally.withSpans += Number(old.resource !== undefined);
});

test("most of the objects sent spans, and most behaved the same in every way", () => {
  expect(Math.min(tally.withSpans, tally.equal)).toBeGreaterThan(SEEDS.length / 2);
});
