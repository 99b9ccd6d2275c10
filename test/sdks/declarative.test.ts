// What the real Java agent does before and after `toDeclarative` is the same, or the difference was reported.
import { isDeepStrictEqual } from "node:util";
import { afterAll, expect, test } from "vitest";
import { toDeclarative } from "../../runtime/index.js";
import { alpha } from "../support/objects.js";
import { startReceiver } from "../support/receiver.js";
import { javaApp, runApp } from "../support/sdk-run.js";
import { CAUSES, requestsBySignal, secrets, variableObject } from "../support/variable-objects.js";

const SEEDS = Array.from({ length: 32 }, (_none, index) => index + 1);

async function observe(object, pod, receivers) {
  const { status, output } = await runApp(javaApp("Probe"), object, { pod, secrets });
  expect([status, output]).toEqual([0, expect.stringContaining("probe propagation")]);
  const [span] = receivers.flatMap(({ spans }) => spans.splice(0));
  const requests = receivers.flatMap((receiver) => receiver.requests.splice(0));
  return {
    started: !output.includes("failed to start"),
    ...requestsBySignal(requests),
    ...Object.fromEntries([...output.matchAll(/^probe (\w+) (.*)/gm)].map((match) => match.slice(1))),
    resource: span && { ...span.resource, "process.pid": typeof span.resource["process.pid"] },
    attributes: span?.attributes.long,
  };
}

const tally = { equal: 0, reported: 0, withSpans: 0 };
afterAll(() => console.log(tally));

test.for(SEEDS)("the Java agent before and after, object %i", async (seed) => {
  const receivers = [await startReceiver(), await startReceiver(undefined, { grpc: true })];
  const { before, pod } = variableObject(seed, ...receivers.map(({ url }) => url));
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

test("an instrumentation that a variable turned off stays off, and an option stays on", async () => {
  const receiver = await startReceiver();
  const env = [
    { name: "OTEL_INSTRUMENTATION_HTTP_URL_CONNECTION_ENABLED", value: "false" },
    { name: "OTEL_INSTRUMENTATION_HTTP_SERVER_CAPTURE_REQUEST_HEADERS", value: "host" },
  ];
  const [plain, before] = [[], env].map((own) => alpha({ exporter: { endpoint: receiver.url }, java: { env: own } }));
  const seen = [];
  for (const object of [plain, before, toDeclarative(before, { language: "java" }).object]) {
    await runApp(javaApp("Shop", "2.30.0"), object);
    const all = receiver.spans.splice(0).map(({ attributes }) => attributes);
    seen.push([all.filter((one) => !one["url.path"]).length, all.some((one) => "http.request.header.host" in one)]);
  }
  expect(seen).toEqual([
    [1, false],
    [0, true],
    [0, true],
  ]);
});
