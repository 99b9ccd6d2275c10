import { expect, test } from "vitest";
import { toDeclarative } from "../../runtime/index.js";
import { cli } from "../support/cli.js";
import { alpha, beta } from "../support/objects.js";
import { startReceiver } from "../support/receiver.js";
import { nodeApp, runApp } from "../support/sdk-run.js";
import { sdkSuite } from "../support/sdk-suite.js";

sdkSuite(nodeApp);

test("the Node SDK exports the same span and resource before and after convert --declarative", async () => {
  const receiver = await startReceiver();
  const variables = {
    OTEL_EXPORTER_OTLP_HEADERS: "x-api-key=12345",
    OTEL_RESOURCE_ATTRIBUTES: "zone=a%2Cb",
    OTEL_SERVICE_NAME: "007",
    OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT: "2",
  };
  const before = alpha({
    exporter: { endpoint: receiver.url },
    sampler: { type: "parentbased_traceidratio", argument: "1" },
    resource: { resourceAttributes: { team: "checkout" }, addK8sUIDAttributes: true },
    env: Object.entries(variables).map(([name, value]) => ({ name, value })),
  });
  const { object: after, findings } = toDeclarative(before);
  expect(findings).toMatchObject([{ code: "migration-note" }]);
  for (const instrumentation of [before, after]) await runApp(nodeApp, instrumentation);

  // The two runs are two processes.
  const [first, second] = receiver.spans.map(({ name, attributes, resource, headers }) => {
    const comparable = Object.entries(resource).filter(([key]) => key !== "process.pid");
    return { name, attributes, key: headers["x-api-key"], resource: Object.fromEntries(comparable) };
  });
  expect(first).toMatchObject({
    attributes: { "http.method": "GE" },
    key: "12345",
    resource: { "service.name": "007", zone: "a,b" },
  });
  expect(second).toEqual(first);
});

test("a payload that the Node SDK exported translates, and nothing else in it changes", async () => {
  const receiver = await startReceiver();
  const exporter = { endpoint: receiver.url, protocol: "http/json" };
  await runApp(
    nodeApp,
    beta({ envConfig: { exporter }, resource: { attributes: { "deployment.environment": "prod" } } }),
  );
  const [payload] = receiver.payloads;
  const { status, stdout } = cli(["translate", "-", "--from", "1.20.0", "--to", "1.44.0"], { input: payload });
  const expected = JSON.parse(
    payload
      .replace('"http.method"', '"http.request.method"')
      .replace('"deployment.environment"', '"deployment.environment.name"'),
  );
  for (const holder of [expected.resourceSpans[0], expected.resourceSpans[0].scopeSpans[0]])
    holder.schemaUrl = "https://opentelemetry.io/schemas/1.44.0";
  expect([status, JSON.parse(stdout)]).toEqual([0, expected]);
});
