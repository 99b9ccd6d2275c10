// The recipes of docs/guides/agents.md, and the choice of format, on the real Java agent.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { validate } from "../../runtime/index.js";
import { freePort } from "../support/cluster/processes.js";
import { beta, example, tracing } from "../support/objects.js";
import { startReceiver } from "../support/receiver.js";
import { javaApp, runApp } from "../support/sdk-run.js";

async function spansOf(name) {
  const [text, receiver] = [readFileSync(example(`recipes/${name}.yaml`), "utf8"), await startReceiver()];
  expect(validate(parse(text), { manifest: true })).toEqual([]);
  const object = parse(text.replace(/https?:\/\/[\w.:]+/, receiver.url));
  await runApp(javaApp("Shop", "2.30.0"), object, { secrets: { token: "s3cr3t+/=" } });
  const paths = receiver.spans.map(({ attributes }) => attributes["url.path"] ?? "own call");
  return { paths: paths.sort(), headers: receiver.spans[0]?.headers };
}

test("health checks are dropped, and nothing else is", async () => {
  expect((await spansOf("health-checks")).paths).toEqual(["/cart", "/stock", "own call"]);
});

test("a token from a Secret arrives as it is", async () => {
  expect(await spansOf("vendor-token")).toMatchObject({
    paths: ["/cart", "/health/ready", "/stock", "own call"],
    headers: { authorization: "Bearer s3cr3t+/=" },
  });
});

test("one library is off, and the others are not", async () => {
  expect((await spansOf("one-library-off")).paths).toEqual(["/cart", "/health/ready", "/stock"]);
});

test.each([
  ["2.28.0", "1.1", { scope_info_enabled: false }],
  ["2.30.0", "1.0", { without_scope_info: true }],
])(
  "the agent %s starts from a config of %s with %j, which it would refuse as written",
  async (version, format, keys) => {
    const receiver = await startReceiver();
    const exporter = { "prometheus/development": { host: "127.0.0.1", port: await freePort(), ...keys } };
    const declarativeConfig = {
      ...tracing({ otlp_http: { endpoint: `${receiver.url}/v1/traces` } }),
      file_format: format,
      meter_provider: { readers: [{ pull: { exporter } }] },
    };
    const java = { image: `mirror.example/otel/autoinstrumentation-java:${version}` };
    const { output } = await runApp(javaApp("App", version), beta({ declarativeConfig, java }));
    expect(receiver.spans, output).toMatchObject([{ name: "work" }]);
  },
);
