// The expected results are those of the worked examples in the specification's entities/ and resource/ pages.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyInjection, planInjection, validate } from "../../runtime/index.js";
import {
  checkEntities,
  formatEntities,
  InvalidEntity,
  mergeResources,
  parseEntities,
} from "../../runtime/semconv/index.js";
import { deepFreeze } from "../support/arbitraries.js";
import { beta } from "../support/objects.js";

const url = (version) => `https://opentelemetry.io/schemas/${version}`;
const entity = (type, identifying, descriptive = {}, schemaUrl = undefined) => ({
  type,
  identifying,
  descriptive,
  schemaUrl,
});
const service = (name, ...rest) => entity("service", { "service.name": name }, ...rest);
const host = (id, ...rest) => entity("host", { "host.id": id }, ...rest);
const only = (...entities) => ({ attributes: {}, entities });

describe("merging resources", () => {
  const process = entity("process", { "process.pid": 12345 });
  const named = host("H1", { "host.name": "new-name" });
  // biome-ignore format: a table
  test.each([
    ["an entity replaces a loose attribute", { attributes: { "host.name": "old-name", env: "prod" } }, only(named, service("my-svc")), [named, service("my-svc")], { env: "prod" }, 0],
    ["a loose attribute replaces an entity", only(named, process), { attributes: { "host.id": "h2", env: "prod" } }, [process], { "host.id": "h2", env: "prod" }, 1],
    ["another identity and a shared key both lose", only(host("H1", { env: "prod" })), only(host("H2"), service("S1", { env: "dev" })), [host("H1", { env: "prod" })], {}, 2],
    ["a loose attribute that agrees changes nothing", only(named), { attributes: { "host.id": "H1" } }, [named], {}, 0],
    ["the later description wins", only(host("H", { a: 1, b: 1 })), only(host("H", { a: 2 })), [host("H", { a: 2, b: 1 })], {}, 0],
    ["one identity under two URLs is not merged", only(host("H", {}, "a")), only(host("H", { a: 2 }, "b")), [host("H", {}, "a")], {}, 1],
    ["within one resource, its entity beats its attribute", { attributes: { "host.id": "x" }, entities: [named] }, only(), [named], {}, 0],
  ])("%s", (_name, old, updating, entities, unassociated, conflicts) => {
    const merged = mergeResources(deepFreeze(old), deepFreeze(updating));
    expect([merged.entities, merged.unassociated, merged.findings.length]).toEqual([entities, unassociated, conflicts]);
    expect(merged.attributes).toEqual(Object.assign({}, unassociated, ...entities.flatMap((one) => [one.identifying, one.descriptive])));
    expect(mergeResources(merged, { attributes: {} })).toEqual({ ...merged, findings: [] });
  });

  test("the resource has its entities' URL only if they agree, and translation can make them", () => {
    const old = {
      ...only(entity("deployment", { "deployment.environment": "a" }, {}, url("1.26.0"))),
      schemaUrl: "other",
    };
    expect(mergeResources(old, only(host("H", {}, url("1.26.0")))).schemaUrl).toBe(url("1.26.0"));
    const newer = only(
      entity("deployment", { "deployment.environment.name": "a" }, { b: 1 }, url("1.30.0")),
      host("H", {}, url("1.30.0")),
    );
    expect(mergeResources(old, newer)).not.toHaveProperty("schemaUrl");
    expect(mergeResources(old, newer, { translate: true })).toMatchObject({
      ...newer,
      schemaUrl: url("1.30.0"),
      findings: [],
    });
  });
});

test.each([[entity("", { a: 1 })], [entity("host", {})]])("%j is refused", (invalid) => {
  expect(() => mergeResources(only(invalid), only())).toThrow(InvalidEntity);
  expect(() => formatEntities([invalid])).toThrow(InvalidEntity);
  expect(checkEntities([invalid])).toMatchObject({ entities: [], findings: [{ code: "invalid-entity" }] });
});

test("one identity under two URLs is a conflict", () => {
  expect(checkEntities([host("H", {}, "a"), host("H", {}, "b")])).toMatchObject({
    entities: [{ schemaUrl: "a" }],
    findings: [{ code: "entity-conflict" }],
  });
});

describe("OTEL_ENTITIES", () => {
  const instance = (name, id, ...rest) =>
    entity("service", { "service.name": name, "service.instance.id": id }, ...rest);
  const app = "service{service.name=my-app,service.instance.id=instance-1}[service.version=1.0.0]";
  // biome-ignore format: a table
  test.each([
    [app, [instance("my-app", "instance-1", { "service.version": "1.0.0" })]],
    [`${app}@${url("1.21.0")};host{host.id=host-123}[host.name=web-server-01]`, [instance("my-app", "instance-1", { "service.version": "1.0.0" }, url("1.21.0")), host("host-123", { "host.name": "web-server-01" })]],
    ["k8s.pod{k8s.pod.uid=pod-abc123}[k8s.pod.name=my-pod,k8s.pod.label.app=my-app]", [entity("k8s.pod", { "k8s.pod.uid": "pod-abc123" }, { "k8s.pod.name": "my-pod", "k8s.pod.label.app": "my-app" })]],
    ["container{container.id=cont-456};host{host.id=host-789}[host.name=docker-host]", [entity("container", { "container.id": "cont-456" }), host("host-789", { "host.name": "docker-host" })]],
    ["service{service.name=minimal-app}", [service("minimal-app")]],
    ["service{service.name=my%2Capp,service.instance.id=inst-1}[config=key%3Dvalue%5Bprod%5D]", [instance("my,app", "inst-1", { config: "key=value[prod]" })]],
  ])("%s is read and written", (text, entities) => {
    expect([parseEntities(text), formatEntities(entities)]).toEqual([{ entities, findings: [] }, text]);
  });

  // biome-ignore format: a table
  test.each([
    [";service{service.name=app1};;host{host.id=host-123};", [service("app1"), host("host-123")], 0],
    ["service{service.name=app1};invalid{syntax;service{service.name=app2}", [service("app1")], 2],
    ["invalid{syntax;host{host.id=1}", [host("1")], 1],
    ["service{};host{host.id=123}", [host("123")], 1],
    ["service{service.name=app1}[version=1.0];service{service.name=app1}[version=2.0]", [service("app1", { version: "2.0" })], 1],
    ["service{service.name=app1}@invalid-url", [service("app1")], 1],
    ["service{service.name=app1};service{service.name=app2}", [service("app2")], 1],
    // The specification's example also keeps app1 here, which its rule for the row above forbids.
    ["service{service.name=app1}[version=1.0];service{service.name=app2}[version=2.0]", [service("app2", { version: "2.0" })], 1],
    ["host{host.id=1}[version=1.0];service{service.name=app2}[version=2.0]", [host("1"), service("app2", { version: "2.0" })], 1],
    ["{a=1};1a{a=1};a{=1};a{a=1=2};a{a}", [], 5],
  ])("%s gives what is sound", (text, entities, warnings) => {
    const result = parseEntities(text);
    expect([result.entities, result.findings.length]).toEqual([entities, warnings]);
  });

  test("any text comes back as it was", () => {
    const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.string({ unit: fc.constantFrom(..."{}[]@;,=% $") }));
    fc.assert(
      fc.property(
        text,
        text,
        (id, note) =>
          void expect(parseEntities(formatEntities([host(id, { note })])).entities).toEqual([host(id, { note })]),
      ),
    );
  });

  test("validate checks it, and leaves to Kubernetes what Kubernetes fills in", () => {
    const findings = (value) =>
      validate(beta({ env: [{ name: "OTEL_ENTITIES", value }] }), { variables: ["NODE", "URL", "MORE"] }).map(
        ({ code, path }) => `${code} ${path}`,
      );
    expect(findings("host{host.id=$(NODE)}@$(URL);$(MORE)")).toEqual([]);
    expect(findings("host{}")).toEqual(["invalid-entity spec.env[0].value"]);
  });

  test("planInjection sets it on request, in agreement with the attributes", () => {
    const instrumentation = beta({ resource: { k8sMetadata: { includeUIDs: true } } });
    const podWith = (...env) => ({ spec: { containers: [{ name: "app", image: "a:1", env }] } });
    const plan = (pod, entities = true) =>
      planInjection({ instrumentation, pod, namespace: "shop", language: "java", entities });
    const valueIn = ({ env }) => env.find(({ name }) => name === "OTEL_ENTITIES")?.value;
    const pod = podWith({ name: "OTEL_SERVICE_NAME", value: "a;b{c}" });
    const { entities, findings } = parseEntities(valueIn(plan(pod)));
    expect([findings, entities]).toEqual([
      [],
      expect.arrayContaining([
        service("a;b{c}", { "service.version": "1" }, url("1.44.0")),
        entity(
          "k8s.pod",
          { "k8s.pod.uid": "$(OTEL_RESOURCE_ATTRIBUTES_POD_UID)" },
          { "k8s.pod.name": "$(OTEL_RESOURCE_ATTRIBUTES_POD_NAME)" },
          url("1.44.0"),
        ),
      ]),
    ]);
    const once = applyInjection(pod, plan(pod));
    expect([applyInjection(once, plan(once)), valueIn(plan(pod, false))]).toEqual([once, undefined]);
    const secret = plan(
      podWith({ name: "OTEL_RESOURCE_ATTRIBUTES", valueFrom: { secretKeyRef: { name: "a", key: "a" } } }),
    );
    expect([valueIn(secret), secret.warnings]).toEqual([undefined, [expect.stringContaining("could contradict")]]);
  });
});
