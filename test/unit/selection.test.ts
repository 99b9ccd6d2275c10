import { expect, test } from "vitest";
import { INJECTION_LANGUAGES, LANGUAGES, planInjection, selectInjections } from "../../runtime/index.js";
import { alpha } from "../support/objects.js";

const annotate = (record) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [`instrumentation.opentelemetry.io/${key}`, value]));
const object = (namespace, name) => alpha({}, { namespace, name });
const instrumentations = [object("shop", "only"), object("shared", "a"), object("shared", "b")];

function select(onPod, onNamespace = {}, { spec, ...request } = {}) {
  const containers = [{ name: "app" }, { name: "worker" }];
  const pod = {
    metadata: { annotations: annotate(onPod) },
    spec: { containers, initContainers: [{ name: "init" }], ...spec },
  };
  const namespace = { metadata: { name: "shop", annotations: annotate(onNamespace) } };
  const { targets, skipped } = selectInjections({ pod, namespace, instrumentations, ...request });
  const shown = targets.map(({ language, container, sidecar, instrumentation }) =>
    [language, instrumentation.metadata.name, container, sidecar].filter(Boolean).join(" "),
  );
  return [...shown, ...skipped.map(({ reason, message }) => `${reason}: ${message}`)];
}

test("a target is a whole request for planInjection", () => {
  const pod = {
    metadata: { annotations: annotate({ "inject-sdk": "true" }) },
    spec: { containers: [{ name: "app" }] },
  };
  const { targets } = selectInjections({ pod, namespace: { metadata: { name: "shop" } }, instrumentations });
  expect(targets.map(planInjection)).toMatchObject([
    { container: "app", attributes: { "k8s.namespace.name": "shop" } },
  ]);
});

test("sdk is no language with a block", () => {
  expect([LANGUAGES.includes("sdk"), INJECTION_LANGUAGES]).toEqual([false, [...LANGUAGES, "sdk"]]);
});

test.each([
  [undefined, undefined, undefined],
  ["TRUE", undefined, "only"],
  [undefined, "true", "only"],
  ["False", "true", undefined],
  ["true", "false", "only"],
  ["true", "shared/a", "a"],
  ["shared/b", "shared/a", "b"],
  ["only", "false", "only"],
])("a pod's %s and its namespace's %s pick %s", (onPod, onNamespace, name) => {
  expect(select({ "inject-java": onPod }, { "inject-java": onNamespace })).toEqual(name ? [`java ${name} app`] : []);
});

const GO = { "inject-go": "true", "otel-go-auto-target-exe": "/app" };
const SIDECAR = "opentelemetry-auto-instrumentation";
const skip = (text) => expect.stringMatching(new RegExp(`^InjectionSkipped: .*${text}`));

test.each([
  [{ "inject-sdk": "true", "container-names": "init,worker" }, ["sdk only init", "sdk only worker"]],
  [
    { "inject-java": "true", "container-names": "app", "java-container-names": "worker" },
    ["java only app", "java only worker"],
  ],
  [
    { "inject-nginx": "true", "nginx-container-names": "init", "inject-nginx-container-names": "worker" },
    ["nginx only worker"],
  ],
  [
    { "inject-apache-httpd": "true", "apache-httpd-container-names": "init,app" },
    ["apacheHttpd only app", skip("an init container")],
  ],
  [
    {
      "inject-java": "true",
      "inject-python": "shared/a",
      "java-container-names": "app",
      "python-container-names": "worker",
    },
    ["java only app", "python a worker"],
  ],
  [{ "inject-java": "true", "inject-python": "true", "java-container-names": "app" }, [skip("for python are missing")]],
  [{ "inject-java": "true", "container-names": "app, worker" }, [skip("no spaces")]],
  [{ "inject-java": "true", "container-names": "app", "java-container-names": "app" }, [skip("app twice")]],
  [{ "inject-java": "true", "container-names": "app,typo," }, ["java only app", skip("typo.*no such container")]],
  [{ "inject-python": "true", "otel-python-platform": "alpine" }, [skip("glibc, musl")]],
  [{ ...GO, "container-names": "worker,app" }, [`go only worker ${SIDECAR}`]],
  [{ ...GO, "go-container-names": "typo" }, [`go only app ${SIDECAR}`]],
  [{ ...GO, "go-container-names": "worker,app" }, [skip("only one container")]],
  [{ "inject-go": "true" }, [skip("OTEL_GO_AUTO_TARGET_EXE")]],
])("the annotations %j", (annotations, expected) => {
  expect(select(annotations)).toEqual(expected);
});

test("an object that is missing, or not the only one, stops every language", () => {
  const both = { "inject-java": "true", "inject-sdk": "gone", "container-names": "app" };
  expect(select(both)).toEqual([expect.stringMatching(/^InstrumentationNotFound: .*shop\/gone, which does not exist/)]);
  expect(select({ "inject-java": "true" }, {}, { namespace: { metadata: { name: "shared" } } })).toEqual([
    expect.stringMatching(/^InstrumentationNotFound: .*shared, but it has 2/),
  ]);
});

test("a language that is switched off needs no container names", () => {
  expect(select({ ...GO, "inject-java": "true" }, {}, { disabledLanguages: ["go"] })).toEqual([
    "java only app",
    skip("go is not switched on"),
  ]);
});

test.each([
  ["app", "OTEL_RESOURCE_ATTRIBUTES_NODE_NAME", [skip("instrumented already")]],
  ["otc-container", "OTEL_RESOURCE_ATTRIBUTES_NODE_NAME", ["java only otc-container"]],
  ["app", "JAVA_TOOL_OPTIONS", [skip("comes from valueFrom")]],
])("a container %s with %s from a field", (name, variable, expected) => {
  const containers = [{ name, env: [{ name: variable, valueFrom: { fieldRef: { fieldPath: "spec.nodeName" } } }] }];
  expect(select({ "inject-java": "true" }, {}, { spec: { containers } })).toEqual(expected);
});
