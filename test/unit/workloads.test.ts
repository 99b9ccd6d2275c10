import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { joinWorkloads } from "../../runtime/index.js";
import { cli, scratch } from "../support/cli.js";
import { alpha, beta, tracing } from "../support/objects.js";
import { named, OF_OPERATOR, stream, workload } from "../support/workloads.js";

const shop = named(alpha({ exporter: { endpoint: "http://collector:4318" } }), "shop");
const joined = (...objects) => joinWorkloads(objects.map((object) => (object.object ? object : { object })));
const uses = (...objects) =>
  joined(...objects).uses.map(
    ({ user, instrumentation, language, container }) =>
      `${user.object.kind} ${container?.name} ${language} ${instrumentation.object.metadata.name}`,
  );
const said = (...objects) =>
  joined(...objects).findings.map(({ finding }) => `${finding.code} ${finding.path}: ${finding.message}`);
const two = [{ name: "app" }, { name: "side" }];
const space = (annotations) => ({ apiVersion: "v1", kind: "Namespace", metadata: { name: "a", annotations } });
const options = (data) => ({ apiVersion: "v1", kind: "ConfigMap", metadata: { name: "options" }, data });
const taking = { containers: [{ name: "app", envFrom: [{ configMapRef: { name: "options" } }] }] };

describe("who uses an object", () => {
  test.each(["Deployment", "StatefulSet", "CronJob", "Rollout", "CloneSet"])("a %s does", (kind) => {
    expect(uses(shop, workload({ "inject-java": "shop" }, { kind }))).toEqual([`${kind} app java shop`]);
  });

  test("each named container does, in its language", () => {
    const asks = {
      "inject-java": "true",
      "java-container-names": "side",
      "inject-python": "shop",
      "python-container-names": "app",
    };
    expect(uses(shop, workload(asks, { containers: two })).sort()).toEqual([
      "Deployment app python shop",
      "Deployment side java shop",
    ]);
  });

  test("a Namespace asks for its pods, and a pod can opt out", () => {
    const [asking, object] = [space({ [`${OF_OPERATOR}inject-nodejs`]: "true" }), named(shop, "shop", "a")];
    expect(uses(asking, object, workload({}, { namespace: "a" }))).toEqual([
      "Namespace undefined nodejs shop",
      "Deployment app nodejs shop",
    ]);
    expect(uses(asking, object, workload({ "inject-nodejs": "false" }, { namespace: "a" }))).toHaveLength(1);
  });

  test("an object of another namespace is used only by its full name", () => {
    const object = named(shop, "shop", "b");
    expect(uses(object, workload({ "inject-java": "shop" }, { namespace: "a" }))).toEqual([]);
    expect(uses(object, workload({ "inject-java": "b/shop" }, { namespace: "a" }))).toHaveLength(1);
  });
});

test.each([
  [
    [workload({}, { annotations: { [`${OF_OPERATOR}inject-java`]: "shop" } })],
    /^misplaced-annotation metadata.annotations.*move it to the pod template/,
  ],
  [[workload({ "inject-node": "shop" })], /^possible-typo .*did you mean \S+inject-nodejs\?/],
  [[workload({ "inject-ruby": "shop" })], /^possible-typo .*the languages are java, /],
  [[workload({ "inject-java": true })], /^annotation-value .*write "true"/],
  [[workload({ "inject-java": "shop", "container-names": "ap" })], /^not-injected .*no such container/],
  [
    [workload({ "inject-java": "shop", "inject-python": "shop" }, { containers: two })],
    /^not-injected .*container names/,
  ],
  [[workload({ "inject-java": "true" }), named(shop, "other")], /^not-injected .*there are shop, other; name one/],
  [
    [
      workload(
        { "inject-java": "shop" },
        { containers: [{ name: "app", env: [{ name: "JAVA_TOOL_OPTIONS", valueFrom: { secretKeyRef: {} } }] }] },
      ),
    ],
    /^not-injected spec.template.spec.containers\[0\].env\[0\].*valueFrom/,
  ],
  [
    [workload({ "inject-nodejs": "shop" }, taking), options({ NODE_OPTIONS: "-a" })],
    /^hidden-variable spec.template.spec.containers\[0\].envFrom\[0\].*NODE_OPTIONS/,
  ],
  [
    [workload({ "inject-dotnet": "file" }), named(beta({ declarativeConfig: tracing() }), "file")],
    /^not-injected .*dotnet is not among the languages/,
  ],
])("a workload's mistake gets one warning (%#)", (objects, expected) => {
  expect(said(shop, ...objects)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ["an object from elsewhere", [workload({ "inject-java": "elsewhere/other" })]],
  ["a ConfigMap out of sight", [workload({ "inject-nodejs": "shop" }, taking)]],
  ["a ConfigMap without the loader", [workload({ "inject-nodejs": "shop" }, taking), options({ A: "b" })]],
  ["a patch", [{ object: workload({ "inject-java": "shop", "container-names": "base" }), isPartial: true }]],
  [
    "a container that a patch adds",
    [
      workload({ "inject-java": "shop", "container-names": "side" }),
      { object: workload({}, { containers: [{ name: "side" }] }), isPartial: true },
    ],
  ],
  [
    "an object in another cluster's folder",
    [workload({ "inject-java": "true" }), { object: named(shop, "other"), group: "staging" }],
  ],
])("%s is no finding", (_what, objects) => {
  expect(said(shop, ...objects)).toEqual([]);
});

test.each([null, 5, { spec: { template: { metadata: { annotations: [] }, spec: { containers: [null, 5] } } } }])(
  "an object of any shape is passed over (%#)",
  (object) => {
    expect(joinWorkloads([{ object }, { object: shop }])).toEqual({ uses: [], findings: [] });
  },
);

describe("the commands", () => {
  const grpc = named(alpha({ exporter: { endpoint: "http://collector:4317" } }), "shop");

  test("validate judges an object for the languages that use it, and warns at a workload's line", () => {
    const cwd = scratch({
      "shop.yaml": stream(grpc),
      "cart.yaml": stream(workload({ "inject-python": "shop", "inject-jav": "shop" })),
    });
    const { stdout, stderr, status } = cli(["validate", "."], { cwd });
    expect(stdout + stderr).toMatch(/^cart.yaml:12:\d+: warning: .*\[possible-typo\]$/m);
    expect(stdout + stderr).toMatch(/^shop.yaml:.* the default of python is http\/protobuf.*\[protocol-port\]$/m);
    expect(status).toBe(0);
  });

  test("convert --declarative names the workloads that would lose their agent, and writes nothing", () => {
    const input = stream(
      shop,
      workload({ "inject-nodejs": "shop" }),
      workload({ "inject-java": "true" }, { name: "b" }),
    );
    expect(cli(["convert", "-", "--declarative"], { input })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/Deployment cart would lose the injection.*\[lost-telemetry\]/),
    });
    const allowed = ["convert", "-", "--declarative", "--declarative-languages", "java,nodejs"];
    const object = { ...shop, spec: { ...shop.spec, nodejs: { image: "own-node-agent:1" } } };
    expect(cli(allowed, { input: stream(object, workload({ "inject-nodejs": "shop" })) }).status).toBe(0);
  });

  test("with no workload in sight, a run says once which languages would get no agent", () => {
    const { status, stderr } = cli(["convert", "-", "--declarative"], { input: stream(shop, named(shop, "other")) });
    expect([status, stderr.match(/pods of nodejs, dotnet.* get no agent/g).length]).toEqual([0, 1]);
    expect(stderr.match(/own resource attributes/g)).toHaveLength(1);
  });

  const render = (object, pod, ...flags) => {
    const folder = scratch({ "pod.yaml": stream(pod) });
    return cli(["render", "-", "--pod", join(folder, "pod.yaml"), "--format", "json", ...flags], {
      input: stream(object),
    });
  };

  test("render gives the reason why nothing is injected", () => {
    const { stderr } = render(shop, workload({ "inject-node": "shop" }));
    expect(stderr).toContain("did you mean");
    expect(stderr).not.toContain("no annotation asks");
  });

  test("render names a Rollout's service without a hash", () => {
    const [plan] = JSON.parse(render(shop, workload({ "inject-java": "shop" }, { kind: "Rollout" })).stdout);
    expect(plan.attributes["service.name"]).toBe("cart");
  });

  test("render keeps the order that leaves a reference as text where the operator alone acts", () => {
    const object = alpha({
      env: [{ name: "HOST", value: "collector" }],
      java: { env: [{ name: "OTEL_EXPORTER_OTLP_ENDPOINT", value: "http://$(HOST):4318" }] },
    });
    const { env, warnings } = JSON.parse(render(object, workload({}), "--language", "java").stdout);
    expect(env.map(({ name }) => name).filter((name) => /HOST|ENDPOINT/.test(name))).toEqual([
      "OTEL_EXPORTER_OTLP_ENDPOINT",
      "HOST",
    ]);
    expect(warnings).toEqual([expect.stringContaining("$(HOST) stays as text")]);
  });
});
