import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyInjection, planInjection } from "../../runtime/index.js";
import { deepFreeze } from "../support/arbitraries.js";
import { sdkParse } from "../support/js-parser.js";
import { cartOwners, cartPod, containerEnvironment } from "../support/kubelet.js";
import { alpha, BETA_FIELDS, beta, tracing } from "../support/objects.js";

const variables = (record) => Object.entries(record).map(([name, value]) => ({ name, value }));
const plan = (instrumentation, pod = cartPod(), request = {}) =>
  planInjection({
    instrumentation,
    pod,
    owners: cartOwners,
    language: "nodejs",
    declarativeLanguages: ["nodejs"],
    ...request,
  });
const environment = (...args) => containerEnvironment(plan(...args).env, { list: "team=secret,service.name=hidden" });
const decode = (list) => (list ? list.split(",").map((pair) => pair.split("=").map(decodeURIComponent)) : []);

/** The resource that an SDK ends up with, by the specification's rules for each mode. */
function resourceOf(...args) {
  const [{ file }, env] = [plan(...args), environment(...args)];
  if (!file)
    return Object.fromEntries([
      ...decode(env.OTEL_RESOURCE_ATTRIBUTES),
      ...(env.OTEL_SERVICE_NAME ? [["service.name", env.OTEL_SERVICE_NAME]] : []),
    ]);
  const { attributes = [], attributes_list } = sdkParse(file.content, env).resource ?? {};
  return Object.fromEntries([...decode(attributes_list), ...attributes.map(({ name, value }) => [name, value])]);
}

describe.each([
  ["env", {}],
  ["declarative", { declarativeConfig: tracing() }],
])("in %s mode", (_mode, mode) => {
  const resource = (settings, pod, request) => resourceOf(beta({ ...mode, resource: settings }), pod, request);
  const labels = {
    "app.kubernetes.io/name": "name",
    "app.kubernetes.io/instance": "instance",
    "app.kubernetes.io/version": "9",
  };

  test("Kubernetes and service attributes are derived", () => {
    expect(resource({ k8sMetadata: { includeUIDs: true } }, cartPod({}, { labels }))).toEqual({
      "k8s.namespace.name": "shop",
      "k8s.node.name": "node-1",
      "k8s.pod.name": "cart-1-x7",
      "k8s.pod.uid": "uid-1",
      "k8s.container.name": "app",
      "k8s.replicaset.name": "cart-1",
      "k8s.replicaset.uid": "rs-uid",
      "k8s.deployment.name": "cart",
      "k8s.deployment.uid": "deploy-uid",
      "service.name": "cart",
      "service.namespace": "shop",
      "service.version": "1.10",
      "service.instance.id": "shop.cart-1-x7.app",
    });
  });

  test("the switches turn labels on and each group off", () => {
    const pod = cartPod({}, { labels });
    expect(resource({ serviceMetadata: { enabled: true } }, pod)).toMatchObject({
      "service.name": "instance",
      "service.version": "9",
    });
    expect(Object.keys(resource({ serviceMetadata: { enabled: false } }, pod)).join()).not.toMatch(/service|uid/);
    expect(Object.keys(resource({ k8sMetadata: { enabled: false, includeUIDs: true } }, pod)).join()).not.toContain(
      "k8s",
    );
    expect(resource({ k8sMetadata: { enabled: false }, serviceMetadata: { enabled: false } }, pod)).toEqual({});
  });

  test("fixed attributes rank below derived ones, annotations above, and the container's variables highest", () => {
    const attributes = { "service.name": "fixed", a: "fixed", b: "fixed", c: "fixed" };
    const annotations = Object.fromEntries(
      ["b", "c", "service.version"].map((key) => [`resource.opentelemetry.io/${key}`, "annotation"]),
    );
    const pod = cartPod({ env: variables({ OTEL_RESOURCE_ATTRIBUTES: "c=own,k8s.pod.name=own" }) }, { annotations });
    expect(resource({ attributes }, pod)).toMatchObject({
      "service.name": "cart",
      a: "fixed",
      b: "annotation",
      c: "own",
      "service.version": "annotation",
      "k8s.pod.name": "own",
    });
    for (const own of [{ OTEL_SERVICE_NAME: "007" }, { OTEL_RESOURCE_ATTRIBUTES: "service.name=007" }]) {
      expect(resource({}, cartPod({ env: variables(own) }))["service.name"]).toBe("007");
    }
  });

  test.each([
    [
      [
        { kind: "Job", name: "job" },
        { kind: "CronJob", name: "cron" },
      ],
      {},
      "cron",
    ],
    [[{ kind: "StatefulSet", name: "set" }], {}, "set"],
    [[], { name: "bare" }, "bare"],
    [[], {}, "app"],
  ])("the owners %j name the service", (owners, metadata, name) => {
    expect(resource({}, cartPod({}, { ownerReferences: [], ...metadata }), { owners })["service.name"]).toBe(name);
  });

  test.each([
    ["a:5000/b", undefined],
    ["b@sha256:ab", "sha256:ab"],
    ["a/b:1@sha256:ab", "1@sha256:ab"],
  ])("the image %s gives the version %s", (image, version) => {
    expect(resource({}, cartPod({ image }))["service.version"]).toBe(version);
  });

  test("an unknown namespace comes from the downward API, and a fixed attribute may use a variable", () => {
    const pod = cartPod({ env: variables({ ZONE: "z1" }) }, { namespace: undefined });
    expect(resource({ attributes: { zone: "$(ZONE)-$(OTHER)-${ZONE}" } }, pod)).toMatchObject({
      "k8s.namespace.name": "from-api",
      zone: "z1-$(OTHER)-${ZONE}",
    });
  });

  test("text from a pod stays text", () => {
    const parts = fc.constantFrom(
      "$",
      "$$",
      "${HOME}",
      "$(OTEL_RESOURCE_ATTRIBUTES_POD_NAME)",
      "true",
      "1.10",
      "\n",
      " ",
      ",",
      "=",
      "%",
      "+",
      '"',
      ": ",
      "#",
      "é😀",
      "\u0085",
      "~",
    );
    const property = fc.property(
      fc.array(parts, { minLength: 1, maxLength: 5 }),
      fc.constantFrom("nodejs", "java"),
      (pieces, language) => {
        const text = pieces.join("");
        const annotations = {
          "resource.opentelemetry.io/service.name": text,
          "resource.opentelemetry.io/__proto__": text,
        };
        const found = resource({}, cartPod({}, { annotations }), { language, declarativeLanguages: [language] });
        expect([found["service.name"], Object.getOwnPropertyDescriptor(found, "__proto__").value]).toEqual([
          text,
          text,
        ]);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 500 });
  });

  test.each([
    [[]],
    [variables({ OTEL_RESOURCE_ATTRIBUTES: "a=$(B)", B: "$(C)", OTEL_SERVICE_NAME: "own", X: "$(Y)", Y: "$(X)" })],
    [variables({ OTEL_RESOURCE_ATTRIBUTES: "$(MORE)", MORE: "a=b" })],
    [[{ name: "OTEL_RESOURCE_ATTRIBUTES", valueFrom: { secretKeyRef: { name: "s", key: "list" } } }]],
  ])("applying twice, or planning again, changes nothing (%#)", (env) => {
    const tls = mode.declarativeConfig
      ? {}
      : { envConfig: { exporter: { tls: { secretName: "s" } }, sampler: { type: "always_on" } } };
    const instrumentation = deepFreeze(
      beta({ ...mode, ...tls, env: variables({ C: "c", OTEL_SERVICE_NAME: "shared" }) }),
    );
    const pod = deepFreeze(cartPod({ env, volumeMounts: [{ name: "data", mountPath: "/data" }] }));
    const first = plan(instrumentation, pod);
    const once = applyInjection(pod, first);
    expect(once.spec).toEqual({
      volumes: first.volumes,
      containers: [
        {
          ...pod.spec.containers[0],
          env: first.env,
          volumeMounts: [{ name: "data", mountPath: "/data" }, ...first.volumeMounts],
        },
      ],
    });
    expect(applyInjection(once, first)).toEqual(once);
    expect(applyInjection(once, plan(instrumentation, once))).toEqual(once);
  });
});

test("variables rank container, language, spec, envConfig, generated, and are ordered so that they resolve", () => {
  const instrumentation = beta({
    nodejs: {
      env: variables({ ALL: "$(A) $(B) $(C) $(D) $(OTEL_EXPORTER_OTLP_ENDPOINT)", A: "language", B: "language" }),
    },
    java: { env: variables({ C: "java" }) },
    env: variables({ A: "spec", B: "spec", C: "spec" }),
    envConfig: {
      env: variables({ C: "envConfig", D: "envConfig", OTEL_PROPAGATORS: "b3" }),
      propagators: ["baggage"],
      exporter: { endpoint: "http://$(OTEL_NODE_IP):$(A)" },
    },
  });
  const pod = cartPod({
    env: [...variables({ A: "own", P: "1" }), { name: "P", value: "$(P):2" }],
  });
  expect(environment(instrumentation, pod)).toMatchObject({
    ALL: "own language spec envConfig http://127.0.0.1:own",
    OTEL_PROPAGATORS: "b3",
    P: "1:2",
  });
});

test("env mode sets the variables and mounts that the operator does", () => {
  const tls = { secretName: "s", configMapName: "c", ca_file: "ca", cert_file: "crt", key_file: "/abs/key" };
  const instrumentation = alpha({
    exporter: { endpoint: "https://c", tls },
    propagators: ["b3", "baggage"],
    sampler: { type: "traceidratio", argument: "0.5" },
    resource: { resourceAttributes: { "a,b": "c=d%" } },
  });
  const env = environment(instrumentation, cartPod(), { language: "python" });
  expect(env).toMatchObject({
    OTEL_EXPORTER_OTLP_ENDPOINT: "https://c",
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
    OTEL_EXPORTER_OTLP_CERTIFICATE: "/otel-auto-instrumentation-configmap-c/ca",
    OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: "/otel-auto-instrumentation-secret-s/crt",
    OTEL_EXPORTER_OTLP_CLIENT_KEY: "/abs/key",
    OTEL_PROPAGATORS: "b3,baggage",
    OTEL_TRACES_SAMPLER: "traceidratio",
    OTEL_TRACES_SAMPLER_ARG: "0.5",
    OTEL_RESOURCE_ATTRIBUTES: expect.stringContaining("a%2Cb=c%3Dd%25,"),
  });
  expect(environment(instrumentation)).not.toHaveProperty("OTEL_EXPORTER_OTLP_PROTOCOL");
  expect(
    environment(instrumentation, cartPod({ env: variables({ OTEL_TRACES_SAMPLER: "always_on" }) })),
  ).not.toHaveProperty("OTEL_TRACES_SAMPLER_ARG");
  expect(plan(instrumentation)).toMatchObject({
    volumes: [
      { name: "otel-auto-secret-s", secret: { secretName: "s" } },
      { name: "otel-auto-configmap-c", configMap: { name: "c" } },
    ],
    volumeMounts: [
      { name: "otel-auto-secret-s", mountPath: "/otel-auto-instrumentation-secret-s", readOnly: true },
      { name: "otel-auto-configmap-c" },
    ],
  });
  expect(plan(alpha({ exporter: { tls: { secretName: `tls.${"x".repeat(80)}` } } })).volumes[0].name).toMatch(
    /^[a-z0-9-]{63}$/,
  );
});

test("a list of attributes from a Secret still wins in env mode", () => {
  const pod = cartPod({
    env: [{ name: "OTEL_RESOURCE_ATTRIBUTES", valueFrom: { secretKeyRef: { name: "s", key: "list" } } }],
  });
  expect(resourceOf(beta({}), pod)).toMatchObject({
    team: "secret",
    "service.name": "hidden",
    "k8s.pod.name": "cart-1-x7",
  });
});

test("the config's own resource wins, variables stay out of the file, and the ConfigMap is named by its content", () => {
  const resource = { attributes: [{ name: "service.name", value: "mine" }], attributes_list: "service.version=2" };
  const instrumentation = beta({
    declarativeConfig: { ...tracing(), resource },
    env: variables({ OTEL_RESOURCE_ATTRIBUTES: "from=spec" }),
  });
  expect(resourceOf(instrumentation)).toMatchObject({ "service.name": "mine", "service.version": "2" });
  const { file, configMap, volumes, volumeMounts } = plan(instrumentation);
  expect(file.content).not.toContain("from");
  expect(configMap).toMatchObject({
    immutable: true,
    metadata: { namespace: "shop" },
    data: { "otel-config.yaml": file.content },
  });
  expect(volumes).toEqual([{ name: volumeMounts[0].name, configMap: { name: configMap.metadata.name } }]);
  expect([environment(instrumentation).OTEL_CONFIG_FILE, `${volumeMounts[0].mountPath}/otel-config.yaml`]).toEqual([
    file.path,
    file.path,
  ]);
  expect(plan(instrumentation, cartPod({}, { name: "another-replica" })).configMap).toEqual(configMap);
  expect(plan(instrumentation, cartPod({ name: "other" })).configMap.metadata.name).not.toBe(configMap.metadata.name);
});

test.each([
  [
    beta({ declarativeConfig: tracing() }),
    { declarativeLanguages: undefined },
    "nodejs is not among the languages that read a declarativeConfig (java, python)",
  ],
  [
    alpha(
      { exporter: { endpoint: "a" } },
      { annotations: { [BETA_FIELDS]: JSON.stringify({ declarativeConfig: tracing() }) } },
    ),
    {},
    "mutually exclusive",
  ],
  [beta({ declarativeConfig: tracing({}) }), {}, "the Instrumentation is invalid"],
  [beta({}), { container: "nope" }, "no container named nope"],
])("skips with a reason (%#)", (instrumentation, request, reason) => {
  const pod = cartPod();
  const result = plan(instrumentation, pod, request);
  expect(result).toMatchObject({ skipped: expect.stringContaining(reason), env: [], file: null });
  expect(applyInjection(pod, result)).toBe(pod);
});

test("an init container can be the target", () => {
  const pod = { ...cartPod(), spec: { ...cartPod().spec, initContainers: [{ name: "init" }] } };
  const { spec } = applyInjection(pod, plan(beta({}), pod, { container: "init" }));
  expect([spec.containers, containerEnvironment(spec.initContainers[0].env).OTEL_SERVICE_NAME]).toEqual([
    pod.spec.containers,
    "cart",
  ]);
});

test.each([
  [{ name: "OTEL_CONFIG_FILE", value: "/mine.yaml" }, {}, "will not read the mounted file"],
  [
    { name: "OTEL_RESOURCE_ATTRIBUTES", valueFrom: { secretKeyRef: { name: "s", key: "list" } } },
    {},
    "cannot be read at admission",
  ],
  [{ name: "OTEL_RESOURCE_ATTRIBUTES", value: "a=b" }, { attributes_list: "c=d" }, "the SDK ignores the container's"],
])("a container's variable that will not work as expected gets a warning (%#)", (variable, resource, warning) => {
  const spec = { declarativeConfig: { ...tracing(), resource }, nodejs: { image: "node-agent:1" } };
  const { warnings } = plan(beta(spec), cartPod({ env: [variable] }));
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test("the container's own variables keep their values, whatever is added or comes later", () => {
  const own = variables({
    EARLY: "$(LATE) $(ADDED)",
    LATE: "x",
    OTEL_RESOURCE_ATTRIBUTES: "a=b",
    COPY: "$(OTEL_RESOURCE_ATTRIBUTES)",
  });
  const { OTEL_RESOURCE_ATTRIBUTES: _list, ...alone } = containerEnvironment(own);
  expect(environment(beta({ env: variables({ ADDED: "y" }) }), cartPod({ env: own }))).toMatchObject(alone);
});

test.each([
  ["java", {}],
  ["sdk", {}],
  ["nodejs", { OTEL_METRICS_EXPORTER: "otlp" }],
  ["python", { OTEL_TRACES_EXPORTER: "otlp", OTEL_METRICS_EXPORTER: "otlp" }],
])("%s gets the operator's exporters unless the user chose one", (language, expected) => {
  const env = environment(beta({ env: variables({ OTEL_LOGS_EXPORTER: "none" }) }), cartPod(), { language });
  const exporters = Object.entries(env).filter(([name]) => name.endsWith("S_EXPORTER"));
  expect(Object.fromEntries(exporters)).toEqual({ ...expected, OTEL_LOGS_EXPORTER: "none" });
});

test("the addresses are always there, and the other fields of the pod when a command uses them", () => {
  const bare = beta({ resource: { k8sMetadata: { enabled: false }, serviceMetadata: { enabled: false } } });
  const { env } = plan(bare, cartPod({ args: ["$(OTEL_RESOURCE_ATTRIBUTES_POD_NAME)"] }), { language: "sdk" });
  expect(env.map(({ name }) => name)).toEqual(["OTEL_RESOURCE_ATTRIBUTES_POD_NAME", "OTEL_NODE_IP", "OTEL_POD_IP"]);
});

test("a fixed attribute takes a variable from envFrom in both modes", () => {
  const resource = { attributes: { cluster: "in-$(CLUSTER)" } };
  const { env } = plan(beta({ resource }));
  expect(containerEnvironment([{ name: "CLUSTER", value: "eu" }, ...env]).OTEL_RESOURCE_ATTRIBUTES).toContain(
    "cluster=in-eu,",
  );
  const { file } = plan(beta({ resource, declarativeConfig: tracing() }));
  expect(sdkParse(file.content, { CLUSTER: "eu" }).resource.attributes).toContainEqual({
    name: "cluster",
    value: "in-eu",
  });
});

test("text that the operator would expand or decode gets a warning", () => {
  const annotations = { "resource.opentelemetry.io/a": "$(REGION)", "resource.opentelemetry.io/b": "100%" };
  expect(plan(beta({ resource: { attributes: { c: "x%20y" } } }), cartPod({}, { annotations })).warnings).toEqual([
    expect.stringContaining("the attribute c: %20 stays"),
    expect.stringContaining("resource.opentelemetry.io/a: $(REGION) stays"),
  ]);
});

test("a sidecar gets the settings, which describe the application", () => {
  const pod = cartPod({ env: variables({ OTEL_SERVICE_NAME: "the app's" }) });
  const result = plan(beta({}), pod, { language: "go", sidecar: "agent" });
  expect(result).toMatchObject({
    container: "agent",
    attributes: { "k8s.container.name": "app", "service.name": "cart" },
  });
});

test("a file in an annotation needs no ConfigMap, and a long one is compact with the same data", () => {
  const headers = Array.from({ length: 900 }, (_, index) => ({ name: `h${index}`, value: "http://a?b=[c], no" }));
  const instrumentation = beta({ declarativeConfig: tracing({ otlp_http: { timeout: "${T:-5}", headers } }) });
  const [indented, compact] = ["configMap", "annotation"].map((delivery) =>
    plan(instrumentation, cartPod(), { delivery }),
  );
  expect(sdkParse(compact.file.content)).toEqual(sdkParse(indented.file.content));
  expect(compact.file.content.length).toBeLessThan(JSON.stringify(instrumentation).length * 1.05);
  const { metadata, spec } = applyInjection(cartPod(), compact);
  const [{ path, fieldRef }] = spec.volumes[0].downwardAPI.items;
  expect([compact.configMap, `${spec.containers[0].volumeMounts[0].mountPath}/${path}`]).toEqual([
    null,
    compact.file.path,
  ]);
  expect(metadata.annotations[fieldRef.fieldPath.split("'")[1]]).toBe(compact.file.content);
});

test("no path is mounted twice, and no volume of the pod's author is taken over", () => {
  const certificates = [{ secretName: "mine" }, { secretName: "s" }, { secretName: "s" }];
  const pod = cartPod({
    volumeMounts: [{ name: "otel-config-app", mountPath: "/otel-auto-instrumentation-secret-mine" }],
  });
  pod.spec.volumes = [{ name: "otel-config-app", secret: { secretName: "mine" } }];
  const instrumentation = beta({ certificates, declarativeConfig: tracing() });
  const once = applyInjection(pod, plan(instrumentation, pod));
  expect(once.spec.volumes).toEqual([
    pod.spec.volumes[0],
    { name: expect.stringMatching(/^otel-config-app-/), configMap: expect.anything() },
    { name: "otel-auto-secret-s", secret: { secretName: "s", optional: true } },
  ]);
  expect(applyInjection(once, plan(instrumentation, once))).toEqual(once);
});

test("an object that is planned again is judged as it is now, and for the container at hand", () => {
  const object = beta({ declarativeConfig: tracing({ otlp_http: { timeout: "${WAIT}" } }) });
  const withWait = { spec: { containers: [{ name: "app", env: [{ name: "WAIT", value: "5" }] }] } };
  const isWarned = (pod) => plan(object, pod).warnings.some((text) => text.includes("WAIT"));
  expect([cartPod(), cartPod(), withWait, cartPod()].map(isWarned)).toEqual([true, true, false, true]);
  object.spec.declarativeConfig.file_format = "9.0";
  expect(plan(object).skipped).toContain("invalid");
});
