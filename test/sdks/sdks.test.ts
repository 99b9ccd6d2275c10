import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";
import { beta, readYaml } from "../support/objects.js";
import { startReceiver } from "../support/receiver.js";
import { cached, javaApp, nodeApp, runApp } from "../support/sdk-run.js";
import { sdkSuite } from "../support/sdk-suite.js";
import { configDir } from "../support/upstream.js";

const java = javaApp("App");
const python = { language: "python", command: [cached("python/bin/python"), join(root, "test/sdks/apps/app.py")] };

sdkSuite(java);
sdkSuite(python);

for (const app of [java, python, nodeApp]) {
  /** The endpoint is always set: its default is a port that the test does not own. */
  async function runMigrationExample(variables) {
    const [declarativeConfig] = readYaml(join(configDir(), "examples/otel-sdk-migration-config.yaml"));
    const receiver = await startReceiver();
    const env = Object.entries({ OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url, ...variables }).map(([name, value]) => ({
      name,
      value,
    }));
    const { output } = await runApp(app, beta({ declarativeConfig, env }));
    expect(receiver.spans, output).toHaveLength(1);
    return receiver.spans[0];
  }

  test(`${app.language}: upstream's migration example with its variables unset`, async () => {
    expect(await runMigrationExample({})).toMatchObject({
      resource: { "service.name": "unknown_service", "k8s.pod.name": "cart-1-x7" },
      headers: { "content-encoding": "gzip" },
    });
  });

  test(`${app.language}: upstream's migration example with its variables set`, async () => {
    const span = await runMigrationExample({
      OTEL_SERVICE_NAME: "2048",
      OTEL_RESOURCE_ATTRIBUTES: "team=a%2Cb,service.version=9",
      OTEL_EXPORTER_OTLP_TRACES_HEADERS: "x-api-key=12345",
      OTEL_EXPORTER_OTLP_TRACES_COMPRESSION: "none",
      OTEL_BSP_SCHEDULE_DELAY: "50",
      OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: "100",
    });
    expect(span).toMatchObject({
      resource: { "service.name": "2048", team: "a,b", "service.version": "9" },
      headers: { "x-api-key": "12345" },
    });
    expect(span.headers["content-encoding"]).toBeUndefined();
  });
}
