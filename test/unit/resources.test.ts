import { describe, expect, test } from "vitest";
import { validate } from "../../runtime/index.js";
import {
  checkEntities,
  emitAttributes,
  groupEntities,
  mergeResources,
  requestedSemconv,
  SchemaUrlConflict,
  SEMCONV_DOMAINS,
  selectSemconv,
} from "../../runtime/semconv/index.js";

const url = (version) => `https://opentelemetry.io/schemas/${version}`;

describe("merging resources", () => {
  test.each([
    ["", "", undefined],
    ["", "b", "b"],
    ["a", undefined, "a"],
    ["a", "a", "a"],
  ])("the URLs %j and %j give %j", (first, second, expected) => {
    const merged = mergeResources(
      { attributes: { a: "old", b: "old" }, schemaUrl: first },
      { attributes: { a: "" }, schemaUrl: second },
    );
    expect([merged.attributes, merged.schemaUrl]).toEqual([{ a: "", b: "old" }, expected]);
  });

  test("two URLs are an error unless translation is asked for and possible", () => {
    const old = { attributes: { "deployment.environment.name": "old" }, schemaUrl: url("1.30.0") };
    const updating = { attributes: { "deployment.environment": "new" }, schemaUrl: url("1.26.0") };
    expect(() => mergeResources(old, updating)).toThrow(SchemaUrlConflict);
    expect(() => mergeResources(old, { ...updating, schemaUrl: "other" }, { translate: true })).toThrow(
      SchemaUrlConflict,
    );
    expect(mergeResources(old, updating, { translate: true })).toEqual({
      attributes: { "deployment.environment.name": "new" },
      schemaUrl: url("1.30.0"),
      findings: [],
    });
  });
});

describe("entities", () => {
  test("attributes are grouped by the registry's roles", () => {
    expect(
      groupEntities({
        "service.name": "a",
        "service.version": "1",
        "k8s.pod.uid": "u",
        "k8s.pod.label.tier": "web",
        "k8s.node.name": "n",
        team: "t",
      }),
    ).toEqual({
      entities: [
        { type: "k8s.pod", identifying: { "k8s.pod.uid": "u" }, descriptive: { "k8s.pod.label.tier": "web" } },
        { type: "service", identifying: { "service.name": "a" }, descriptive: { "service.version": "1" } },
      ],
      unidentified: [{ type: "k8s.node", missing: ["k8s.node.uid"] }],
      unassigned: { "k8s.node.name": "n", team: "t" },
      findings: [],
    });
  });

  const entity = (type, identifying, descriptive = {}) => ({ type, identifying, descriptive });
  test.each([
    [
      "a shared descriptive key goes to the more specific one",
      [entity("k8s.cluster", { c: 1 }, { zone: 1 }), entity("k8s.node", { n: 1 }, { zone: 2 })],
      [entity("k8s.node", { n: 1 }, { zone: 2 }), entity("k8s.cluster", { c: 1 })],
      1,
    ],
    [
      "of two of one type the first stays",
      [entity("host", { id: 1 }), entity("host", { id: 2 })],
      [entity("host", { id: 1 })],
      1,
    ],
    [
      "one entity given twice is merged",
      [entity("host", { id: 1 }, { a: 1, b: 1 }), entity("host", { id: 1 }, { a: 2 })],
      [entity("host", { id: 1 }, { a: 2, b: 1 })],
      0,
    ],
    [
      "a shared identity drops the less specific one",
      [entity("host", { id: 1 }), entity("process", { id: 1 })],
      [entity("process", { id: 1 })],
      1,
    ],
    [
      "identifying beats describing",
      [entity("process", { p: 1 }, { id: 1 }), entity("host", { id: 1 })],
      [entity("process", { p: 1 }), entity("host", { id: 1 })],
      1,
    ],
  ])("%s", (_name, given, expected, count) => {
    const before = structuredClone(given);
    const { entities, findings } = checkEntities(given);
    expect([entities, findings.length, given]).toEqual([expected, count, before]);
  });
});

describe("version selection", () => {
  const selection = (version, experimental = false, dual_emit = false) => ({ version, experimental, dual_emit });
  const support = {
    versions: [
      { version: 1, stable: true, dual_emit: true },
      { version: 3, stable: true, experimental: true },
      { version: 4, experimental: true },
    ],
    default: selection(0),
  };

  test.each([
    [undefined, selection(0)],
    [{ version: 2, dual_emit: true }, selection(1, false, true)],
    [{ version: 4 }, selection(3)],
    [{ version: 9, experimental: true }, selection(4, true)],
    [{ version: 1, experimental: true }, selection(1)],
    [{ version: 3, experimental: true, dual_emit: true }, selection(3, true)],
    [{ version: 0 }, selection(0)],
    [{}, selection(3)],
    [{ experimental: true }, selection(3, true)],
  ])("%j resolves to %j", (request, expected) => {
    expect(selectSemconv(request, support)).toEqual(expected);
  });

  test("dual emit adds the previous version, never its experimental part, and the target wins", () => {
    const attributesOf = (version, experimental) => ({ shared: version, [`v${version}`]: experimental });
    expect(emitAttributes(selection(2, true, true), attributesOf)).toEqual({ shared: 2, v1: false, v2: true });
    expect(emitAttributes(selection(2), attributesOf)).toEqual({ shared: 2, v2: false });
  });

  test("a block without a version gets a warning", () => {
    const general = { http: { semconv: { dual_emit: true } }, db: { semconv: { version: 0 } } };
    expect(validate({ file_format: "1.1", "instrumentation/development": { general } })).toMatchObject([
      { code: "no-semconv-version", path: "instrumentation/development.general.http.semconv" },
    ]);
  });

  test("the block outranks the opt-in list, and that the variable", () => {
    const env = { OTEL_SEMCONV_STABILITY_OPT_IN: "rpc,gen_ai_latest_experimental", V: "2" };
    const general = {
      http: { semconv: { version: "${V}" } },
      stability_opt_in_list: "http/dup, database, database/dup",
    };
    const config = { file_format: "1.1", "instrumentation/development": { general } };
    expect(["http", "db", "rpc"].map((domain) => requestedSemconv(domain, config, env))).toEqual([
      selection(2),
      { version: 1, dual_emit: true },
      undefined,
    ]);
    expect(["rpc", "gen_ai"].map((domain) => requestedSemconv(domain, undefined, env))).toEqual([
      { version: 1 },
      { experimental: true },
    ]);
    expect(requestedSemconv("k8s", undefined, { OTEL_SEMCONV_STABILITY_OPT_IN: "k8s/dup" })).toEqual({
      version: 1,
      dual_emit: true,
    });
    expect(requestedSemconv("k8s", config, env)).toBeUndefined();
    expect(SEMCONV_DOMAINS.toSorted()).toEqual(["code", "db", "gen_ai", "http", "messaging", "rpc"]);
  });
});
