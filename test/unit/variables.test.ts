// The checks of an object that configures SDKs with variables, and what `toDeclarative` does with a language's own.
import { describe, expect, test } from "vitest";
import { toDeclarative, validate } from "../../runtime/index.js";
import { cli } from "../support/cli.js";
import { alpha, beta } from "../support/objects.js";

const listOf = (record) => Object.entries(record).map(([name, value]) => ({ name, value }));
const lines = (findings) => findings.map(({ code, path, message }) => `${code} ${path}: ${message}`);
const found = (object, options) => lines(validate(object, options));
const exporter = (port) => ({ endpoint: `http://collector:${port}` });

test.each([
  ["OTEL_TRACES_SAMPLER", "parent_based_traceidratio", /did you mean parentbased_traceidratio/],
  ["OTEL_EXPORTER_OTLP_PROTOCOL", "http", /not one of grpc, http\/protobuf, http\/json/],
  ["OTEL_PROPAGATORS", "tracecontext,w3c", /"w3c" is not one of/],
  ["OTEL_BSP_MAX_QUEUE_SIZE", "0", /a whole number from 1/],
  ["OTEL_BSP_SCHEDULE_DELAY", "5s", /only the Java agent takes a unit; write 5000/],
  ["OTEL_SDK_DISABLED", "yes", /counts as false/],
  ["OTEL_RESOURCE_ATTRIBUTES", "a=b,team:shop", /"team:shop" is not key=value/],
  ["OTEL_EXPORTER_OTLP_HEADERS", "Authorization: Bearer hush", /^(?!.*hush).*an entry is not key=value/],
  ["OTEL_EXPORTER_OLTP_TIMEOUT", "1000", /^possible-typo .*did you mean OTEL_EXPORTER_OTLP_TIMEOUT/],
  ["OTEL_SERVICE_NAME", "$(TEAM)-cart", /^undefined-variable .*nothing in sight defines TEAM/],
])("%s=%s gets one warning", (name, value, expected) => {
  expect(found(alpha({ env: [{ name, value }] }))).toEqual([expect.stringMatching(expected)]);
});

test.each([
  [{ env: listOf({ OTEL_TRACES_SAMPLER: "Always_On", OTEL_LOGS_EXPORTER: "otlp, console", OTEL_SDK_DISABLED: "" }) }],
  [{ env: listOf({ OTEL_TRACES_EXPORTER: "google_cloud_trace", OTEL_PYTHON_LOG_LEVEL: "loud" }) }],
  [{ env: listOf({ OTEL_EXPORTER_OTLP_HEADERS: "Authorization=Basic YQ==" }) }],
  [{ env: listOf({ SIZE: "1", OTEL_BSP_MAX_QUEUE_SIZE: "$(SIZE)" }) }],
  [{ java: { env: listOf({ OTEL_BSP_SCHEDULE_DELAY: "5s" }) } }],
  [{ exporter: { endpoint: "http://$(COLLECTOR_SERVICE_HOST):4318" } }],
  [{ exporter: { endpoint: "http://$(HOST):4318" } }, { variables: ["HOST"] }],
  [{ exporter: { endpoint: "http://$(HOST):4318" } }, { hasUnseenVariables: true }],
  [{ exporter: exporter(4317), env: listOf({ OTEL_EXPORTER_OTLP_PROTOCOL: "grpc" }) }, { language: "java" }],
  [{ exporter: exporter(4317) }, { language: "nginx" }],
])("what is right gets none (%#)", (spec, options = {}) => {
  expect(found(alpha(spec), options)).toEqual([]);
});

test.each(["java", "python", "dotnet"])("port 4317 is wrong for the default protocol of %s", (language) => {
  for (const options of [{ language }, { usedFor: [language] }])
    expect(found(alpha({ exporter: exporter(4317) }), options)).toEqual([
      expect.stringMatching(new RegExp(`^protocol-port spec.exporter.endpoint: .*default of ${language} is http`)),
    ]);
});

test("the operator adds a language's variables before the shared ones, so only one direction resolves", () => {
  const [defines, refers] = [listOf({ HOST: "a" }), listOf({ OTEL_SERVICE_NAME: "$(HOST)" })];
  expect(found(alpha({ env: defines, java: { env: refers } }))).toEqual([
    expect.stringMatching(/^variable-order spec.java.env\[0\].value/),
  ]);
  expect(found(alpha({ env: refers, java: { env: defines } }))).toEqual([]);
});

test.each([
  [alpha({ exporter: { protocol: "grpc" } }), "set OTEL_EXPORTER_OTLP_PROTOCOL in spec.env"],
  [alpha({ resource: { attributes: {} } }), "in v1alpha1 it is spec.resource.resourceAttributes"],
  [beta({ propagators: [] }), "in v1beta1 it is spec.envConfig.propagators"],
])("a field in the wrong place says where it belongs (%#)", (object, place) => {
  expect(validate(object)).toMatchObject([{ code: "unknown-field", message: `unknown field; ${place}` }]);
});

describe("toDeclarative", () => {
  const own = listOf({ OTEL_EXPORTER_OTLP_PROTOCOL: "grpc", OTEL_LOGS_EXPORTER: "none" });
  const object = alpha({ exporter: exporter(443), java: { env: own } });
  const using = (...languages) => ({ users: languages.map((language) => ({ language, name: "Deployment a" })) });
  const lost = ({ findings }) => lines(findings.filter(({ code }) => code === "lost-telemetry"));

  test.each([{ language: "java" }, using("java")])("carries the variables of the only language (%#)", (options) => {
    const result = toDeclarative(object, options);
    const { declarativeConfig, java } = result.object.spec;
    expect(declarativeConfig.tracer_provider.processors[0].batch.exporter).toEqual({ otlp_grpc: exporter(443) });
    expect([declarativeConfig.logger_provider, java, lost(result)]).toEqual([undefined, {}, []]);
  });

  test.each([{}, using("java", "python")])("reports them as lost where another may use the object (%#)", (options) => {
    const spec = { ...object.spec, python: { image: "python-agent:1" } };
    expect(lost(toDeclarative(alpha(spec), options))).toEqual([
      expect.stringMatching(/spec.java.env\[0\].*PROTOCOL; use one object for each language/),
      expect.stringMatching(/spec.java.env\[1\].*OTEL_LOGS_EXPORTER/),
    ]);
  });

  test("does not take a named language for the only one against a workload in sight", () => {
    const spec = { ...object.spec, python: { image: "python-agent:1" } };
    expect(lost(toDeclarative(alpha(spec), { language: "java", ...using("python") }))).toEqual([
      expect.stringMatching(/spec.java.env: .*and so for Deployment a; use one object for each language/),
    ]);
  });

  test("reports a pinned agent that reads no file", () => {
    const java = { image: "mirror.example/autoinstrumentation-java:2.10.0" };
    expect(lost(toDeclarative(alpha({ java })))).toEqual([expect.stringMatching(/spec.java.image: .*2.10.0 ignores/)]);
  });

  test("carries the Java agent's options and the stability opt-in", () => {
    const env = listOf({
      OTEL_INSTRUMENTATION_JDBC_ENABLED: "false",
      OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS: "GET, PURGE",
      OTEL_SEMCONV_STABILITY_OPT_IN: "database",
    });
    const { object: result, findings } = toDeclarative(alpha({ env }), { language: "java" });
    expect(result.spec.declarativeConfig).toMatchObject({
      distribution: { javaagent: { instrumentation: { disabled: ["jdbc"] } } },
      "instrumentation/development": {
        general: { stability_opt_in_list: expect.stringMatching(/^database$|OPT_IN\}$/) },
        java: { common: { http: { known_methods: ["GET", "PURGE"] } } },
      },
    });
    expect(findings.map(({ code }) => code)).not.toContain("not-carried");
    expect(validate(result, { language: "java" })).toEqual([]);
  });

  test("says nothing of Java where only Python uses the object", () => {
    const { findings } = toDeclarative(alpha({ python: { image: "python-agent:1" } }), using("python"));
    expect(lines(findings)).toEqual([expect.stringMatching(/^(?!.*Java).*Python's adds/)]);
  });

  test("keeps a comment with the endpoint", () => {
    const input = `apiVersion: opentelemetry.io/v1alpha1
kind: Instrumentation
metadata: {name: a}
spec:
  exporter:
    # the gateway
    endpoint: http://gateway:4318
  java: {image: "agent:1"}
`;
    expect(cli(["convert", "-", "--declarative"], { input }).stdout).toMatch(/# the gateway\n +endpoint: \S+traces/);
  });
});
