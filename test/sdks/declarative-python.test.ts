// What the real Python agent does before and after `toDeclarative` is the same, or the difference was reported.
import { isDeepStrictEqual } from "node:util";
import { afterAll, expect, test } from "vitest";
import { AGENTS } from "../../probe/agents.js";
import { toDeclarative } from "../../runtime/index.js";
import { startReceiver } from "../support/receiver.js";
import { runApp } from "../support/sdk-run.js";
import { CAUSES, requestsBySignal, secrets, variableObject } from "../support/variable-objects.js";

const SEEDS = Array.from({ length: 16 }, (_none, index) => index + 1);
const { real } = AGENTS.find(({ language }) => language === "python");
/** The operator sets these where a Python container does not. */
const OF_OPERATOR = {
  OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
  OTEL_TRACES_EXPORTER: "otlp",
  OTEL_METRICS_EXPORTER: "otlp",
  OTEL_LOGS_EXPORTER: "otlp",
};

async function observe(object, pod, receivers) {
  const command = [...real.command, `${receivers[0].url}/call`];
  const app = { language: "python", command, env: { ...OF_OPERATOR, ...real.env } };
  const { status, output } = await runApp(app, object, { pod, secrets });
  expect(status, output).toBe(0);
  const span = receivers.flatMap(({ spans }) => spans.splice(0)).find(({ name }) => name === "probe-span");
  const requests = receivers.flatMap((receiver) => receiver.requests.splice(0));
  const { headers } = requests.find(({ path }) => path === "/call");
  return {
    started: !output.includes("PROBE-NO-LIBRARIES"),
    ...requestsBySignal(requests),
    propagation: Object.keys(headers).sort(),
    resource: span?.resource,
    attributes: span?.attributes.long,
  };
}

const tally = { equal: 0, reported: 0, withAllSignals: 0, withEscapes: 0 };
afterAll(() => console.log(tally));

test.for(SEEDS)("the Python agent before and after, object %i", async (seed) => {
  const receivers = [await startReceiver(), await startReceiver(undefined, { grpc: true })];
  const { before, pod } = variableObject(seed, ...receivers.map(({ url }) => url));
  // The application ends one span, so chance must not decide about it.
  if (before.spec.sampler?.argument) before.spec.sampler.argument = "1";
  before.spec.python = { image: "python-agent:1" };
  const { object, findings } = toDeclarative(before, { language: "python" });
  const [old, now] = [await observe(before, pod, receivers), await observe(object, pod, receivers)];
  const said = findings.map(({ message }) => message).join("\n");
  const context = JSON.stringify([before.spec, pod.spec.containers[0].env, said]);
  for (const seen of [old, now])
    for (const key of Object.keys(seen.resource ?? {}))
      if (said.includes(/^(?:host|process)\./.test(key) ? "host and process" : ` ${key}`) && key.includes("."))
        delete seen.resource[key];
  const unreported = (seen) => Object.entries(seen).filter(([aspect]) => !CAUSES[aspect].test(said));
  expect(now.started, context).toBe(true);
  if (old.started) expect(unreported(now), context).toEqual(unreported(old));
  else expect(said, context).toMatch(CAUSES.started);
  const isEqual = isDeepStrictEqual(old, now);
  tally[isEqual ? "equal" : "reported"]++;
  tally.withAllSignals += Number(Boolean(now.traces && now.metrics && now.logs));
  tally.withEscapes += Number(!isEqual && said.includes("percent-escapes"));
});

test("the objects sent all three signals, and showed what becomes of encoded headers", () => {
  expect(Math.min(tally.withAllSignals, tally.equal)).toBeGreaterThan(SEEDS.length / 4);
  expect(tally.withEscapes).toBeGreaterThan(0);
});
