import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTelemetrySchema, pinnedSchema, translateAttributes, translateOtlp } from "../../runtime/semconv/index.js";
import { deepFreeze } from "../support/arbitraries.js";

const text = readFileSync(new URL("fixtures/telemetry-schema.yaml", import.meta.url), "utf8");
const schema = parseTelemetrySchema(text, "schema.yaml");
const url = (version, family = schema.family) => `${family}/${version}`;
const pairs = (...keys) => keys.map((key, index) => ({ key, value: { stringValue: `v${index}` } }));
const point = (key, way) => ({ asInt: "1", attributes: key ? [{ key, value: { stringValue: way } }] : [] });
const metric = (name, ...dataPoints) => ({ name, unit: "By", sum: { isMonotonic: true, dataPoints } });

function payload(schemaUrl, { resource, spans = [], metrics = [], logRecords = [] }) {
  const scope = { name: "lib", version: "2", attributes: pairs("a") };
  const group = (field, items) => [
    { schemaUrl, resource: { attributes: resource ?? [] }, [field]: [{ schemaUrl, scope, ...items }] },
  ];
  return {
    resourceSpans: group("scopeSpans", { spans }),
    resourceMetrics: group("scopeMetrics", { metrics }),
    resourceLogs: group("scopeLogs", { logRecords }),
  };
}

test("every section and transformation applies in the specified order, up and down", () => {
  const span = (name, key, event, eventKey) => ({
    name,
    attributes: pairs(key),
    events: [{ name: event, attributes: pairs(eventKey) }],
    links: [{ attributes: pairs("a") }],
  });
  const old = payload(url("1.1.0"), {
    resource: pairs("a", "left", "right"),
    spans: [span("get", "a", "oops", "a"), span("put", "a", "oops", "a")],
    metrics: [
      metric("old.io", point("direction", "in"), point("direction", "out")),
      metric("other", point("direction", "in")),
    ],
    logRecords: [{ attributes: pairs("a") }],
  });
  const current = payload(url("1.10.0"), {
    resource: pairs("resource.b", "right", "left"),
    spans: [span("get", "span.b", "error", "event.b"), span("put", "b", "error", "b")],
    metrics: [metric("io.in", point()), metric("io.out", point()), metric("other", point("direction", "in"))],
    logRecords: [{ attributes: pairs("log.b") }],
  });
  expect(translateOtlp(deepFreeze(old), { to: "1.10.0", schema })).toEqual({ payload: current, findings: [] });
  expect(translateOtlp(deepFreeze(current), { to: "1.1.0", schema })).toEqual({ payload: old, findings: [] });
});

test.each([
  [{ x: 1, z: 2 }, "1.1.0", "1.2.0", "rename-conflict"],
  [{ x: 1, y: 2 }, "1.1.0", "1.2.0", "rename-conflict"],
  [{ z: 1 }, "1.2.0", "1.1.0", "ambiguous-rename"],
  [{ z: 1 }, "1.1.0", "1.2.0", "irreversible"],
  [{ a: 1 }, "1.0.5", "1.2.0", "unknown-schema"],
])("%j from %s to %s is left alone and reported", (attributes, from, to, code) => {
  const result = translateAttributes(attributes, { from, to, schema });
  expect([result.attributes, result.findings[0].code]).toEqual([attributes, code]);
});

test("a point that a split does not cover stays, and parts that differ are not joined", () => {
  const metricsAfter = (from, to, metrics) => {
    const { payload: result, findings } = translateOtlp(payload(url(from), { metrics }), { to, schema });
    return [result.resourceMetrics[0].scopeMetrics[0].metrics, findings.map(({ code }) => code)];
  };
  expect(metricsAfter("1.2.0", "1.10.0", [metric("io", point("way", "in"), point("way", "up"))])).toEqual([
    [metric("io.in", point()), metric("io", point("way", "up"))],
    ["ambiguous-rename"],
  ]);
  const odd = [metric("io", point("way", { toString: 1 }))];
  expect(metricsAfter("1.2.0", "1.10.0", odd)).toEqual([odd, ["ambiguous-rename"]]);
  const parts = [metric("io.in", point()), { ...metric("io.out", point()), unit: "s" }];
  expect(metricsAfter("1.10.0", "1.2.0", parts)).toEqual([parts, ["rename-conflict"]]);
});

test("a resource and each scope follow their own schema URL", () => {
  const scope = (schemaUrl, key) => ({ schemaUrl, logRecords: [{ attributes: pairs(key) }] });
  const foreign = [scope("https://other.example/1.1.0", "a"), scope(url("7.0.0"), "a")];
  const resource = (key) => ({ attributes: pairs(key), entityRefs: [{ type: "t", idKeys: [key] }] });
  const input = {
    resourceLogs: [
      {
        schemaUrl: url("1.1.0"),
        resource: resource("a"),
        scopeLogs: [scope(url("1.2.0"), "a"), scope(url("1.1.0"), "a"), scope("", "a"), ...foreign],
      },
    ],
  };
  const { payload: result, findings } = translateOtlp(input, { to: "1.2.0", schema });
  expect(result.resourceLogs).toEqual([
    {
      schemaUrl: url("1.2.0"),
      resource: resource("resource.b"),
      scopeLogs: [scope(url("1.2.0"), "a"), scope(url("1.2.0"), "log.b"), scope(url("1.2.0"), "log.b"), ...foreign],
    },
  ]);
  expect(findings.map(({ code, severity }) => `${severity} ${code}`)).toEqual(Array(2).fill("warning unknown-schema"));
});

test.each([
  ["the semantic conventions", pinnedSchema],
  ["the tests' family", schema],
])("in %s, up and then down is the identity wherever nothing is reported", (_name, family) => {
  const namesOf = (kind) =>
    family.changes.filter((change) => change.kind === kind).flatMap((change) => Object.entries(change.names).flat());
  const keys = fc
    .uniqueArray(fc.constantFrom("plain", "__proto__", ...namesOf("rename_attributes")), { maxLength: 2 })
    .map((list) => pairs(...list));
  const metricName = fc.constantFrom(
    ...namesOf("rename_metrics"),
    ...family.changes.flatMap((change) => change.metrics ?? []),
  );
  const content = fc.record(
    {
      resource: keys,
      spans: fc
        .tuple(keys, keys, fc.constantFrom("oops", "error", "other"))
        .map(([attributes, inner, name]) => [{ name: "get", attributes, events: [{ name, attributes: inner }] }]),
      metrics: fc.tuple(metricName, keys).map(([name, attributes]) => [metric(name, { attributes })]),
      logRecords: keys.map((attributes) => [{ attributes }]),
    },
    { requiredKeys: [] },
  );
  let changed = 0;
  const property = fc.property(
    fc.subarray([...family.versions], { minLength: 2, maxLength: 2 }),
    content,
    ([from, to], parts) => {
      const original = payload(url(from, family.family), parts);
      const up = translateOtlp(original, { to, schema: family });
      const down = translateOtlp(up.payload, { to: from, schema: family });
      fc.pre(up.findings.length + down.findings.length === 0);
      changed += Number(JSON.stringify(up.payload).replaceAll(`/${to}`, `/${from}`) !== JSON.stringify(original));
      expect(down.payload).toEqual(original);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 3000 });
  expect(changed).toBeGreaterThan(200);
});

test.each([
  ["file_format: 1.1.0", "file_format: 1.2.0", "schema.yaml:2:1: file_format: expected 1.0.x or 1.1.x"],
  ["file_format: 1.1.0", "file_format: manifest/2.0", "the format manifest/2.0 is a registry's manifest file"],
  ["file_format: 1.1.0", "file_format: 1.0.0", "split needs file_format 1.1.0"],
  ["rename_metrics", "rename_things", "schema.yaml:18:11"],
  ["schemas/1.10.0", "schemas/1.2.0", "must end with the highest version"],
  ["apply_to_metrics", "apply_to_spans", "unknown key"],
])("a schema file with %s turned into %s is refused", (right, wrong, message) => {
  expect(() => parseTelemetrySchema(text.replace(right, wrong), "schema.yaml")).toThrow(message);
});

const otel = (version) => url(version, pinnedSchema.family);
const attribute = (key, value = { stringValue: "prod" }) => ({ key, value });
const logs = (resource, schemaUrl) => ({ resourceLogs: [{ schemaUrl, resource }] });
const [OLD, NEW] = ["deployment.environment", "deployment.environment.name"];
const codesOf = ({ findings }) => findings.map(({ code }) => code);

test("dual-emitted names with equal values merge, in both directions and however an integer is spelt", () => {
  const attributes = [
    attribute("http.status_code", { intValue: 200 }),
    attribute("http.response.status_code", { intValue: "200" }),
  ];
  for (const [from, to, kept] of [
    ["1.20.0", "1.44.0", 1],
    ["1.44.0", "1.20.0", 0],
  ]) {
    const { payload: result, findings } = translateOtlp(payload(otel(from), { spans: [{ attributes }] }), { to });
    expect([result.resourceSpans[0].scopeSpans[0].spans, findings]).toEqual([[{ attributes: [attributes[kept]] }], []]);
  }
  expect(translateAttributes({ x: [1], y: [1], z: [1] }, { from: "1.1.0", to: "1.2.0", schema })).toEqual({
    attributes: { z: [1] },
    findings: [],
  });
  const twins = (unit) =>
    payload(url("1.1.0"), { metrics: [metric("old.io", point()), { ...metric("io", point()), unit }] });
  const namesAfter = (input) =>
    translateOtlp(input, { to: "1.2.0", schema }).payload.resourceMetrics[0].scopeMetrics[0].metrics.map(
      ({ name }) => name,
    );
  expect([namesAfter(twins("By")), namesAfter(twins("s"))]).toEqual([["io"], ["old.io", "io"]]);
});

test.each([
  ["its own URL, in a resource without one", otel("1.26.0"), undefined, NEW, otel("1.44.0"), ["unknown-schema"]],
  ["its own URL, in a newer resource", otel("1.26.0"), otel("1.30.0"), NEW, otel("1.44.0"), []],
  ["no URL", undefined, otel("1.26.0"), NEW, undefined, []],
  [
    "another family's URL",
    "https://other.example/1.0.0",
    otel("1.26.0"),
    OLD,
    "https://other.example/1.0.0",
    ["unknown-schema"],
  ],
])("an entity reference with %s", (_name, own, outer, key, after, codes) => {
  const resource = (name, schemaUrl) => ({
    attributes: [attribute(name)],
    entityRefs: [{ type: "deployment", idKeys: [name], schemaUrl }],
  });
  const result = translateOtlp(deepFreeze(logs(resource(OLD, own), outer)), { to: "1.44.0" });
  expect([result.payload, codesOf(result)]).toEqual([logs(resource(key, after), outer && otel("1.44.0")), codes]);
});

test("an entity's attribute meets one of the resource's own version", () => {
  const after = (value) => {
    const entityRefs = [{ type: "deployment", idKeys: [OLD], schemaUrl: otel("1.26.0") }];
    const result = translateOtlp(
      logs({ attributes: [attribute(OLD), attribute(NEW, value)], entityRefs }, otel("1.30.0")),
      { to: "1.44.0" },
    );
    return [result.payload.resourceLogs[0].resource.attributes.map(({ key }) => key), codesOf(result)];
  };
  expect([after(undefined), after({ stringValue: "test" })]).toEqual([
    [[NEW], []],
    [[OLD, NEW], ["rename-conflict"]],
  ]);
});

test.each([
  [{ resourceProfiles: [{ schemaUrl: otel("1.26.0") }], dictionary: {} }],
  [{ resourceSpans: [{ schemaUrl: otel("1.20.0"), instrumentationLibrarySpans: [{ spans: [] }] }] }],
  [{ resourceLogs: [{ schemaUrl: otel("1.20.0"), scopeLogs: [{ log_records: [{}] }] }] }],
])("%j passes as it is, with its URL and a warning", (input) => {
  expect(translateOtlp(input, { to: "1.44.0" })).toMatchObject({
    payload: input,
    findings: [{ code: "unknown-signal", severity: "warning" }],
  });
});
