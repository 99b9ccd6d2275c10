// The shipped manifests beside the operator's stand-in: from an Instrumentation and a workload to an exported span.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { MAX_CONFIG_BYTES, toDeclarative } from "../../runtime/index.js";
import { startCertManager } from "../support/cluster/cert-manager.js";
import { SYSTEM, startControlPlane } from "../support/cluster/control-plane.js";
import { eventually, path } from "../support/cluster/index.js";
import { startNode } from "../support/cluster/node.js";
import {
  APPS,
  deployment,
  eventsOf,
  PYTHON_IMAGE,
  podOf,
  prefixed,
  runContainer,
  startContainer,
  template,
} from "../support/cluster/workloads.js";
import { blocks, NPX } from "../support/docs.js";
import { alpha, beta, tracing } from "../support/objects.js";
import { startOperator } from "../support/operator/server.js";
import { containerOf, effectOf } from "../support/pods.js";
import { startReceiver } from "../support/receiver.js";
import { operatorCrd } from "../support/upstream.js";
import { call, makeCertificate } from "../support/webhook.js";

const INJECTOR = "otel-crdgen-injector";
let cluster;
let node;
let operator;

const app = (language, more = {}) => ({ name: "app", ...APPS[language], ...more });
const otlp = (url) => tracing({ otlp_http: { endpoint: `${url}/v1/traces` } });
const object = (name, spec) => beta({ python: { image: PYTHON_IMAGE }, ...spec }, { name });
const apply = (...items) => cluster.mustApply([], { apiVersion: "v1", kind: "List", items });

function createPod(name, annotations, containers = [app("java")], { namespace = "default", query = "" } = {}) {
  const { metadata, spec } = template(name, annotations, containers);
  return cluster.request("POST", `/api/v1/namespaces/${namespace}/pods${query}`, {
    metadata: { ...metadata, name },
    spec,
  });
}

async function created(...args) {
  const { status, json, text } = await createPod(...args);
  expect(status, text).toBe(201);
  return json;
}

const hasFile = (pod) => "OTEL_CONFIG_FILE" in effectOf(pod, "app").variables;
const expectEvents = (pod, ...patterns) =>
  eventually(async () =>
    expect(await eventsOf(cluster, pod)).toEqual(patterns.map((pattern) => expect.stringMatching(pattern))),
  );

beforeAll(async () => {
  cluster = await startControlPlane({ controllers: true });
  await cluster.mustApply(["-f", operatorCrd]);
  await startCertManager(cluster);
  [node, operator] = [startNode(cluster), await startOperator(cluster)];
  // An object from before the upgrade is stored as v1alpha1, so the injector's first list needs a conversion.
  await apply(alpha({ exporter: { endpoint: "http://collector:4318" } }, { name: "old" }));
});
afterAll(() => cluster.stop());

test("the commands of docs/guides/first-span.md lead from a cluster with the operator to a span", async () => {
  const receiver = await startReceiver();
  // Without a kubelet there is no log to read; the receiver takes the collector's place.
  for (const script of blocks("docs/guides/first-span.md", "sh").filter(
    (block) => !/docker build|kubectl logs|kubectl delete/.test(block),
  )) {
    const { status, stderr } = await cluster.shell(script);
    expect(status, script + stderr).toBe(0);
  }
  const pod = await podOf(cluster, "hello", "otel-demo");
  await startContainer(cluster, pod, "app", { "http://collector:4318": receiver.url });
  const resource = {
    "service.name": "hello",
    "k8s.pod.name": pod.metadata.name,
    "deployment.environment.name": "demo",
  };
  await eventually(() =>
    expect(receiver.spans).toContainEqual(
      expect.objectContaining({ name: "GET", resource: expect.objectContaining(resource) }),
    ),
  );
  expect(await eventsOf(cluster, pod)).toEqual([]);
});

test("the injector may read what it needs and create events, and nothing else", async () => {
  const { stdout } = await cluster.kubectl([
    "auth",
    "can-i",
    "--list",
    `--as=system:serviceaccount:${SYSTEM}:${INJECTOR}`,
  ]);
  const rights = stdout
    .split("\n")
    .filter((line) => /^[a-z]/.test(line) && !/^(selfsubject|clustertrustbundles)/.test(line));
  expect(rights.map((line) => line.replace(/( +\[\])+ +/, " ")).sort()).toEqual([
    "events [create]",
    "instrumentations.opentelemetry.io [list watch]",
    "jobs.batch [get]",
    "namespaces [list watch]",
    "replicasets.apps [get]",
  ]);
});

describe.each([
  ["before", "a-operator"],
  ["after", "z-operator"],
])("with the operator's webhook %s ours", (order, prefix) => {
  beforeAll(() => operator.register(prefix));

  async function spanOf(receiver, pod, container = "app") {
    const output = await runContainer(cluster, pod, container);
    expect(receiver.spans, output).toMatchObject([{ name: "work" }]);
    return receiver.spans.pop();
  }

  describe.each(["java", "python"])("%s", (language) => {
    test("exports over HTTP as the config says", async () => {
      const [name, receiver] = [`http-${language}-${order}`, await startReceiver()];
      const exporter = {
        otlp_http: { endpoint: `${receiver.url}/v1/traces`, headers: [{ name: "x-api-key", value: "${KEY}" }] },
      };
      const env = [{ name: "KEY", valueFrom: { secretKeyRef: { name, key: "key" } } }];
      const own = [{ name: "OTEL_RESOURCE_ATTRIBUTES", value: "team=own" }];
      const resource = { attributes: { team: "fixed", zone: "$(ZONE)" } };
      await apply(
        { apiVersion: "v1", kind: "Secret", metadata: { name }, stringData: { key: "12345" } },
        object(name, { env, resource, declarativeConfig: tracing(exporter) }),
        deployment(name, { [`inject-${language}`]: name }, [app(language, { env: own })]),
      );
      const pod = await podOf(cluster, name);
      expect(await spanOf(receiver, pod)).toMatchObject({
        headers: { "x-api-key": "12345" },
        resource: {
          "service.name": name,
          "k8s.deployment.name": name,
          "k8s.pod.name": pod.metadata.name,
          team: "own",
          zone: "$(ZONE)",
        },
      });
      expect(await eventsOf(cluster, pod)).toEqual([]);
    });

    test.each(["env", "declarative"])("exports over gRPC with TLS in %s mode", async (mode) => {
      const [name, pair] = [`grpc-${mode}-${language}-${order}`, await makeCertificate()];
      const receiver = await startReceiver(pair);
      const tls = {
        secretName: name,
        configMapName: name,
        ca_file: "ca.crt",
        cert_file: "tls.crt",
        key_file: "tls.key",
      };
      const env = Object.entries({
        OTEL_METRICS_EXPORTER: "none",
        OTEL_LOGS_EXPORTER: "none",
        OTEL_EXPORTER_OTLP_HEADERS: "x-team=a",
      });
      const envConfig = {
        exporter: { endpoint: receiver.url, protocol: "grpc", tls },
        env: env.map(([key, value]) => ({ name: key, value })),
      };
      const instrumentation = object(name, { envConfig, resource: { k8sMetadata: { enabled: false } } });
      await apply(
        {
          apiVersion: "v1",
          kind: "Secret",
          metadata: { name },
          stringData: { "tls.crt": pair.cert, "tls.key": pair.key },
        },
        { apiVersion: "v1", kind: "ConfigMap", metadata: { name }, data: { "ca.crt": pair.cert } },
        mode === "env" ? instrumentation : toDeclarative(instrumentation).object,
        deployment(name, { [`inject-${language}`]: name }, [app(language)]),
      );
      const span = await spanOf(receiver, await podOf(cluster, name));
      expect(span).toMatchObject({
        headers: { "content-type": "application/grpc", "x-team": "a" },
        resource: { "service.name": name },
      });
      expect(Object.keys(span.resource).join()).not.toContain("k8s.");
    });
  });

  test("a CronJob's pod is named after it", async () => {
    const [name, receiver] = [`nightly-${order}`, await startReceiver()];
    const job = {
      spec: { template: template(name, { "inject-python": name }, [app("python")], { restartPolicy: "Never" }) },
    };
    const spec = { schedule: "0 0 * * *", suspend: true, jobTemplate: job };
    await apply(object(name, { declarativeConfig: otlp(receiver.url) }), {
      apiVersion: "batch/v1",
      kind: "CronJob",
      metadata: { name },
      spec,
    });
    await cluster.kubectl(["create", "job", `${name}-1`, `--from=cronjob/${name}`]);
    const { resource } = await spanOf(receiver, await podOf(cluster, name));
    expect(resource).toMatchObject({ "service.name": name, "k8s.cronjob.name": name, "k8s.job.name": `${name}-1` });
  });

  test("two languages in one pod read a config of the largest size, and a third container is told that there is no room", async () => {
    const [name, receiver] = [`largest-${order}`, await startReceiver()];
    const attributes = Array.from({ length: 3000 }, (_, index) => ({ name: `key.${index}`, value: `a?${index}: b` }));
    const declarativeConfig = { ...otlp(receiver.url), resource: { attributes } };
    declarativeConfig.tracer_provider.processors[0].batch.schedule_delay = "${DELAY:-50}";
    attributes[0].value += "x".repeat(MAX_CONFIG_BYTES - JSON.stringify(declarativeConfig).length);
    const annotations = {
      "inject-java": name,
      "inject-python": name,
      "java-container-names": "app",
      "python-container-names": "worker,third",
    };
    const containers = [app("java"), app("python", { name: "worker" }), app("python", { name: "third" })];
    await apply(object(name, { declarativeConfig }), deployment(name, annotations, containers));
    const pod = await podOf(cluster, name);
    for (const container of ["app", "worker"])
      expect((await spanOf(receiver, pod, container)).resource).toMatchObject({
        "k8s.container.name": container,
        "key.2999": "a?2999: b",
      });
    expect(containerOf(pod, "third").env).toBeUndefined();
    await expectEvents(pod, /^InjectionSkipped: container third gets no python injection: .*annotations/);
  });

  test("the author's variable is told from the operator's although they are equal", async () => {
    await apply(
      object("grpc", {
        envConfig: { exporter: { protocol: "grpc" } },
        resource: { serviceMetadata: { enabled: false } },
      }),
    );
    const env = [
      { name: "OTEL_EXPORTER_OTLP_PROTOCOL", value: "http/protobuf" },
      { name: "OTEL_SERVICE_NAME", value: `own-${order}` },
    ];
    const [own, plain] = [
      await created(`own-${order}`, { "inject-python": "grpc" }, [app("python", { env })]),
      await created(`plain-${order}`, { "inject-python": "grpc" }),
    ];
    expect(effectOf(own, "app")).toMatchObject({
      variables: { OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf" },
      resource: { "service.name": `own-${order}` },
    });
    expect(effectOf(plain, "app").variables.OTEL_EXPORTER_OTLP_PROTOCOL).toBe("grpc");
    expect(Object.keys(effectOf(plain, "app").resource).join()).not.toContain("service.");
  });

  test.each(["nodejs", "go", "nginx", "sdk"])("%s gets no injection from a config, and an event", async (language) => {
    await apply(beta({ declarativeConfig: tracing() }, { name: "file" }));
    const pod = await created(`${language}-${order}`, {
      [`inject-${language}`]: "file",
      "otel-go-auto-target-exe": "/app",
    });
    const { containers, initContainers, volumes, shareProcessNamespace } = pod.spec;
    expect([containers.length, containers[0].env, initContainers, volumes.length, shareProcessNamespace]).toEqual([
      1,
      undefined,
      undefined,
      1,
      undefined,
    ]);
    await expectEvents(pod, `^InjectionSkipped: container app gets no ${language} injection`);
  });
});

test("a stock Python image, a missing object and an operator that skips each get an event, but not in a dry run", async () => {
  const dryRun = await createPod("dry", { "inject-python": "file" }, undefined, { query: "?dryRun=All" });
  expect([hasFile(dryRun.json), dryRun.warnings]).toEqual([true, [expect.stringContaining("stock Python image")]]);
  await expectEvents(
    await created("stock", { "inject-python": "file" }),
    /^InjectionWarning: .*stock Python image cannot read/,
  );
  await expectEvents(await created("missing", { "inject-java": "typo" }), /^InstrumentationNotFound: .*default\/typo/);
  await apply(object("no-secret", { envConfig: { exporter: { protocol: "grpc", tls: { secretName: "gone" } } } }));
  await expectEvents(await created("no-secret", { "inject-java": "no-secret" }), /^InjectionSkipped: .*TLS Secret/);
  // Events are written in order, so one for the dry run would be there by now.
  expect(await cluster.list("/api/v1/events?fieldSelector=involvedObject.name=dry")).toEqual([]);
});

test("a variable that no pod may have is left out, and the pod is created", async () => {
  const field = (fieldPath) => ({ fieldRef: { fieldPath } });
  const wrong = [
    { name: "A=B" },
    { name: "BOTH", value: "a", valueFrom: field("metadata.name") },
    { name: "NONE", valueFrom: {} },
    { name: "FIELD", valueFrom: field("spec.containers") },
    { name: "RESOURCE", valueFrom: { resourceFieldRef: { resource: "cpu" } } },
    { name: "KEY", valueFrom: { secretKeyRef: { name: "s", key: "a b" } } },
  ];
  for (const variable of wrong)
    expect((await createPod("wrong", {}, [app("java", { env: [variable] })])).status).toBe(422);
  await apply(
    object("wrong", {
      envConfig: { env: [...wrong, { name: "LABEL", valueFrom: field("metadata.labels['a.b/c']") }] },
    }),
  );
  const pod = await created("wrong", { "inject-java": "wrong" });
  expect(containerOf(pod, "app").env.map(({ name }) => name)).toContain("LABEL");
  await expectEvents(pod, ...wrong.map(() => /^InjectionWarning: .* is left out/));
});

test("a Java agent that reads no file is taken out, and one that reads only 1.0 gets that", async () => {
  const java = (version) => ({ image: `mirror.example/autoinstrumentation-java:${version}` });
  await apply(...["2.25.0", "2.28.0"].map((tag) => object(tag, { declarativeConfig: tracing(), java: java(tag) })));
  const old = await created("old-agent", { "inject-java": "2.25.0" });
  expect([old.spec.initContainers, old.spec.containers[0].env]).toEqual([undefined, undefined]);
  await expectEvents(old, /^InjectionSkipped: .*the Java agent 2.25.0 does not read/);
  const pod = await created("older-format", { "inject-java": "2.28.0" });
  expect(pod.metadata.annotations["config.instrumentation.opentelemetry.io/app"]).toContain('file_format: "1.0"');
});

test("with nodejs among the languages, the Node example image exports a library's spans as the config says", async () => {
  const { args } = (await cluster.ok("GET", `/apis/apps/v1/namespaces/${SYSTEM}/deployments/${INJECTOR}`)).spec.template
    .spec.containers[0];
  const value = args.map((flag) => flag.replace("=java,python", "=java,python,nodejs"));
  const patch = JSON.stringify([{ op: "replace", path: "/spec/template/spec/containers/0/args", value }]);
  await cluster.shell(`kubectl -n ${SYSTEM} patch deployment ${INJECTOR} --type json --patch '${patch}'
    kubectl -n ${SYSTEM} rollout status deployment/${INJECTOR}`);
  const receiver = await startReceiver();
  await apply(object("node", { nodejs: { image: "node-agent:1" }, declarativeConfig: otlp(receiver.url) }));
  const command = [process.execPath, "-e", `require("http").get("${receiver.url}/cart", (answer) => answer.resume())`];
  const containers = [{ name: "app", image: "shop/cart:1.10", command }];
  await eventually(async () =>
    expect(hasFile(await created("node", { "inject-nodejs": "node" }, containers, { query: "?dryRun=All" }))).toBe(
      true,
    ),
  );
  const pod = await created("node", { "inject-nodejs": "node" }, containers);
  const output = await runContainer(cluster, pod, "app");
  expect(receiver.spans, output).toContainEqual(
    expect.objectContaining({ name: "GET", resource: expect.objectContaining({ "k8s.pod.name": "node" }) }),
  );
  expect(await eventsOf(cluster, pod)).toEqual([]);
});

test("an object that was stored while admission was off gets an event", async () => {
  await cluster.kubectl(["delete", "-f", "examples/webhook/admission.yaml"]);
  await eventually(() =>
    cluster.ok("POST", path("v1beta1"), object("invalid", { declarativeConfig: { file_format: "7.0" } })),
  );
  await expectEvents(await created("invalid", { "inject-java": "invalid" }), /^InstrumentationInvalid: .*file_format/);
});

test("a namespace's annotation counts, except in the two namespaces that are left out", async () => {
  for (const namespace of ["otel-demo", "kube-system", SYSTEM]) {
    await cluster.ok("PATCH", `/api/v1/namespaces/${namespace}`, {
      metadata: { annotations: prefixed({ "inject-java": "default/file" }) },
    });
    await eventually(async () => {
      const pod = await created("by-namespace", {}, undefined, { namespace, query: "?dryRun=All" });
      expect([pod.spec.initContainers.length, hasFile(pod)]).toEqual([1, namespace === "otel-demo"]);
    });
    await cluster.ok("PATCH", `/api/v1/namespaces/${namespace}`, { metadata: { annotations: null } });
  }
});

describe("with the operator under its usual name", () => {
  beforeAll(() => operator.register());
  const labelled = (name, labels, namespace = "default") =>
    cluster.request("POST", `/api/v1/namespaces/${namespace}/pods?dryRun=All`, {
      metadata: { name, labels: prefixed(labels) },
      spec: { containers: [app("java")] },
    });

  test("a label on a pod or on its namespace opts in, and is reported where the operator's turn comes first", async () => {
    expect(await labelled("a", { "inject-java": "file" })).toSatisfy(
      ({ json, warnings }) => hasFile(json) && warnings.length === 0,
    );
    await cluster.ok("POST", "/api/v1/namespaces", {
      metadata: { name: "labelled", labels: prefixed({ "inject-sdk": "false", "inject-java": "true" }) },
    });
    await cluster.ok("POST", path("v1beta1", "", "labelled"), object("only", { declarativeConfig: tracing() }));
    await eventually(async () => expect(hasFile((await labelled("b", {}, "labelled")).json)).toBe(true));
    expect((await labelled("c", { "inject-java": "false" }, "labelled")).json.spec.initContainers).toBeUndefined();

    await operator.register("0-first");
    expect((await labelled("d", { "inject-java": "file" })).warnings).toEqual([
      expect.stringContaining("called after the operator's"),
    ]);
    await operator.register();
  });

  test("an operator that is called again does not put back an agent that cannot read the config", async () => {
    await operator.register("z-again", "IfNeeded");
    expect((await created("again", { "inject-dotnet": "file" })).spec.initContainers ?? []).toEqual([]);
    await operator.register();
  });

  test("kubectl debug is told that its copy has no file, unless it keeps the annotations", async () => {
    await created("original", { "inject-java": "file" });
    const copy = async (name, ...flags) =>
      (await cluster.kubectl(["debug", "original", `--copy-to=${name}`, "--image=debug", ...flags])).stderr;
    expect(await copy("lost")).toContain("add --keep-annotations");
    expect(await copy("kept", "--keep-annotations")).not.toContain("Warning");
  });

  test("status finds the pods that a change has not reached, and its commands mend them", async () => {
    const inShop = (one) => ({ ...one, metadata: { ...one.metadata, namespace: "shop" } });
    const objects = (ratio) =>
      [
        alpha(
          { exporter: { endpoint: "http://c:4318" }, sampler: { type: "traceidratio", argument: String(ratio) } },
          { name: "env" },
        ),
        object("file", { declarativeConfig: tracing(undefined, { sampler: { trace_id_ratio_based: { ratio } } }) }),
        object("other", { declarativeConfig: tracing(), nodejs: { image: `node:${ratio}` } }),
      ].map(inShop);
    await cluster.ok("POST", "/api/v1/namespaces", { metadata: { name: "shop" } });
    await apply(...objects(1));
    await apply(
      ...["env", "file", "other"].map((name) => inShop(deployment(name, { "inject-java": name }, [app("java")]))),
    );
    const status = async () => {
      const { status: code, stdout } = await cluster.shell(
        `${NPX}npx otel-crdgen status --namespace shop --format json`,
      );
      const { workloads, restarts } = JSON.parse(stdout);
      return { code, restarts, states: workloads.map(({ name, state }) => `${name} ${state}`).sort() };
    };
    await eventually(async () =>
      expect(await status()).toEqual({
        code: 0,
        restarts: [],
        states: ["env current", "file current", "other current"],
      }),
    );

    await apply(...objects(0.5));
    const { code, states, restarts } = await status();
    expect([code, states, restarts.length]).toEqual([1, ["env stale", "file stale", "other current"], 2]);
    const [direct, piped] = await Promise.all(
      blocks("docs/guides/status.md", "sh").map((script) => cluster.shell(NPX + script)),
    );
    expect([piped.stdout, piped.stderr]).toEqual([direct.stdout, ""]);
    expect(direct.stdout).toContain(restarts.join("\n"));
    const [firstAid] = blocks("docs/guides/troubleshooting.md", "sh");
    for (const command of firstAid.trim().split("\n")) {
      const { stdout, stderr } = await cluster.shell(`${NPX}NAMESPACE=shop\n${command}`);
      expect(stdout + stderr).toMatch(command.startsWith("npx") ? restarts[0] : /^(?:LAST SEEN|No resources found)/);
    }

    await cluster.shell(restarts.join("\n"));
    // No kubelet makes the new pods ready, so the old ones stay beside them.
    await eventually(async () =>
      expect((await status()).states).toEqual([
        "env current",
        "env stale",
        "file current",
        "file stale",
        "other current",
      ]),
    );
  });
});

test("the caches recover from a restart of the API server, and the metrics show every webhook", async () => {
  const scrape = () =>
    Promise.all(
      node
        .processesOf(INJECTOR)
        .map(async ({ port }) => (await call(`https://127.0.0.1:${port}/metrics`, { rejectUnauthorized: false })).text),
    );
  const expectCurrent = (value) =>
    eventually(async () => {
      for (const text of await scrape())
        expect(text.match(/(?<=^otel_crdgen_cache_current\S+ ).*/gm)).toEqual([value, value]);
    });
  await cluster.restartApiServer(() => expectCurrent("0"));
  await expectCurrent("1");
  await cluster.ok("PATCH", path("v1beta1", "grpc"), { spec: { envConfig: { exporter: { protocol: "http/json" } } } });
  await eventually(async () => {
    const { json } = await createPod("restarted", { "inject-java": "grpc" }, undefined, { query: "?dryRun=All" });
    expect(effectOf(json, "app").variables.OTEL_EXPORTER_OTLP_PROTOCOL).toBe("http/json");
  });
  const metrics = (await scrape()).join("");
  expect(metrics).toMatch(/^otel_crdgen_webhook_requests_total\{webhook="inject",code="200",result="patched"\} [1-9]/m);
  expect(metrics).toMatch(/^otel_crdgen_webhook_duration_seconds_count\{webhook="report"\} [1-9]/m);
  expect(metrics).toMatch(/^otel_crdgen_events_total\{reason="InstrumentationInvalid",result="written"\} [1-9]/m);
});

test("with serve killed, pods are still created, and those that need nothing of v1beta1 are the same as with it", async () => {
  const essence = async (annotations) => {
    const { status, json } = await createPod("same", annotations, undefined, { query: "?dryRun=All" });
    return [status, json.metadata.annotations, JSON.stringify(json.spec).replace(/kube-api-access-\w+/g, "")];
  };
  const both = async () => [await essence({}), await essence({ "inject-java": "old" })];
  const running = await both();
  node.crashing = INJECTOR;
  await eventually(() => expect(node.processesOf(INJECTOR)).toEqual([]));
  expect(await both()).toEqual(running);
  await apply(deployment("alone", { "inject-java": "file" }, [app("java")]));
  const pod = await podOf(cluster, "alone");
  expect([pod.spec.initContainers.length, hasFile(pod)]).toEqual([1, false]);
});
