// What probe/observation.ts expects of an application. The agent is loaded before it.
const fromImage = require("node:module").createRequire(process.env.PROBE_PACKAGES);
const { context, metrics, propagation, SpanKind, trace } = fromImage("@opentelemetry/api");
const { logs } = fromImage("@opentelemetry/api-logs");
const { get } = require("node:http");

exports.run = (url) => {
  const headers = {};
  try {
    const attributes = { "url.path": "/work", long: "0123456789abcdef" };
    trace.getTracer("probe").startActiveSpan("probe-span", { kind: SpanKind.SERVER, attributes }, (span) => {
      metrics.getMeter("probe").createCounter("probe.count").add(1);
      metrics.getMeter("probe").createHistogram("probe.time").record(3);
      logs.getLogger("probe").emit({ severityNumber: 9, body: "probe-log" });
      const baggage = propagation.createBaggage({ k: { value: "v" } });
      propagation.inject(propagation.setBaggage(context.active(), baggage), headers);
      span.end();
    });
  } catch (error) {
    console.log("PROBE-RAISED", error.message);
  }
  return new Promise((resolve) => get(url, { headers, agent: false }, (answer) => answer.resume().on("end", resolve)));
};

if (require.main === module) exports.run(process.argv[2]);
