// The pod webhook's decisions, behind the operator's stand-in. test/cluster has the same on a real API server.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyInjection, INJECTION_LANGUAGES, planInjection } from "../../runtime/index.js";
import { injectPod, podNotices } from "../../runtime/pod-amendment/inject-pod.js";
import { answerPodInjection, answerPodReport, readPodReview } from "../../runtime/webhook/index.js";
import { admit, FILE, GRPC, object, PREFIX, podFor, variables } from "../support/admission.js";
import { cartOwners } from "../support/kubelet.js";
import { tracing } from "../support/objects.js";
import { asSubmitted, containerOf, effectOf } from "../support/pods.js";

const nonEmpty = (value) => JSON.parse(JSON.stringify(value), (_key, item) => (item?.length === 0 ? undefined : item));

test("a pod ends with what planInjection gives for the pod as it was written, and with the agent", () => {
  const some = (record) => fc.shuffledSubarray(variables(record));
  const own = some({
    APP: "$(LATER)",
    LATER: "x",
    OTEL_SERVICE_NAME: "cart",
    OTEL_RESOURCE_ATTRIBUTES: "a=1,k8s.container.name=mine",
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf",
    OTEL_METRICS_EXPORTER: "otlp",
    OTEL_PROPAGATORS: "b3",
    JAVA_TOOL_OPTIONS: "-Xmx1g",
    PYTHONPATH: "/a:/b",
    DOTNET_STARTUP_HOOKS: "/hook",
  });
  const listed = some({
    LATER: "spec",
    OTEL_RESOURCE_ATTRIBUTES: "b=2",
    OTEL_LOGS_EXPORTER: "none",
    OTEL_TRACES_SAMPLER: "always_off",
  });
  const envConfig = fc.record({
    exporter: fc.constantFrom(
      { protocol: "grpc" },
      { protocol: "grpc", endpoint: "https://c", tls: { secretName: "a.b", ca_file: "ca" } },
    ),
    env: some({
      OTEL_EXPORTER_OTLP_ENDPOINT: "http://other",
      OTEL_SERVICE_NAME: "shared",
      OTEL_METRICS_EXPORTER: "none",
    }),
    propagators: fc.constant(["baggage"]),
    sampler: fc.constant({ type: "traceidratio", argument: "0.5" }),
  });
  const enabled = fc.record({ enabled: fc.boolean() }, { requiredKeys: [] });
  const specs = fc
    .tuple(
      fc.oneof(fc.record({ envConfig }), fc.constant(FILE)),
      fc.record({
        env: listed,
        resource: fc.record({
          attributes: fc.constant({ team: "a,b=c", zone: "$(LATER)" }),
          k8sMetadata: enabled,
          serviceMetadata: enabled,
        }),
      }),
    )
    .map(([mode, rest]) => JSON.parse(JSON.stringify({ ...mode, ...rest })));
  const languages = fc.constantFrom(...INJECTION_LANGUAGES.filter((language) => language !== "go"));
  const LOADERS = /^(JAVA_TOOL_OPTIONS|NODE_OPTIONS|PYTHONPATH|LD_LIBRARY_PATH|CORECLR_|DOTNET_|OTEL_DOTNET_)/;
  const property = fc.property(languages, own, specs, (language, env, spec) => {
    const authored = podFor(language, { env }, { "resource.opentelemetry.io/note": "x,y" });
    const { arrived, pod } = admit(authored, spec, { declarativeLanguages: [language] });
    const request = {
      pod: authored,
      language,
      owners: cartOwners,
      declarativeLanguages: [language],
      delivery: "annotation",
    };
    const plan = planInjection({ ...request, instrumentation: object(spec) });
    const [expected, operators] = [applyInjection(authored, plan), arrived].map((one) => effectOf(one, "app"));
    const only = (record, pattern) => Object.fromEntries(Object.entries(record).filter(([key]) => pattern.test(key)));
    expect(effectOf(pod, "app")).toEqual({
      resource: expected.resource,
      variables: { ...expected.variables, ...only(operators.variables, LOADERS) },
      mounts: { ...only(operators.mounts, /^(?!.*-secret-)/), ...expected.mounts },
    });
    expect(pod.metadata.annotations).toMatchObject(plan.annotations ?? {});
    const mounted = [...pod.spec.containers, ...(pod.spec.initContainers ?? [])].flatMap(
      ({ volumeMounts = [] }) => volumeMounts,
    );
    expect((pod.spec.volumes ?? []).map(({ name }) => name).sort()).toEqual(
      [...new Set(mounted.map(({ name }) => name))].sort(),
    );
  });
  fc.assert(property, { seed: 10, numRuns: 600 });
});

describe.each(INJECTION_LANGUAGES)("%s", (language) => {
  const container = {
    env: variables({
      NODE_OPTIONS: "--a",
      JAVA_TOOL_OPTIONS: "",
      PYTHONPATH: "/a",
      LD_LIBRARY_PATH: "/lib",
      OTEL_SERVICE_NAME: "cart",
    }),
    volumeMounts: [{ name: "conf", mountPath: "/conf" }],
  };
  const authored = podFor(language, container);
  authored.spec.volumes = [{ name: "conf", configMap: { name: "conf" } }];

  test("is left as the operator made it if the object needs nothing of v1beta1", () => {
    const { arrived, pod, notices } = admit(authored, {
      envConfig: { exporter: { endpoint: "a" } },
      resource: { k8sMetadata: { enabled: true } },
    });
    expect([pod === arrived, notices]).toEqual([true, []]);
  });

  test("gets no injection at all if it cannot read a config", () => {
    const { pod, notices } = admit(authored, { ...FILE, env: variables({ A: "b" }) }, { declarativeLanguages: [] });
    expect(nonEmpty(pod.spec)).toEqual(nonEmpty(authored.spec));
    expect(notices).toEqual([expect.stringMatching(`^InjectionSkipped: container app gets no ${language} injection`)]);
  });
});

test("Go's sidecar is configured, and the application is not", () => {
  const { pod } = admit(podFor("go"), { ...GRPC, go: { env: variables({ OTEL_GO_AUTO_TARGET_EXE: "/other" }) } });
  expect(containerOf(pod, "app").env).toBeUndefined();
  expect(effectOf(pod, "opentelemetry-auto-instrumentation")).toMatchObject({
    variables: { OTEL_EXPORTER_OTLP_PROTOCOL: "grpc", OTEL_GO_AUTO_TARGET_EXE: "/app" },
    resource: { "k8s.container.name": "app", "service.version": "1.10" },
  });
});

test.each([
  ["java", "JAVA_TOOL_OPTIONS", /^mine -javaagent:\S+$/],
  ["python", "PYTHONPATH", /^\/otel-[^:]+:mine:\/otel-[^:]+$/],
  ["dotnet", "DOTNET_STARTUP_HOOKS", /^mine:\/otel-[^:]+$/],
])("a value from envConfig.env joins the %s agent's in %s", (language, name, pattern) => {
  const { pod } = admit(podFor(language), { envConfig: { env: [{ name, value: "mine" }] } });
  expect(effectOf(pod, "app").variables[name]).toMatch(pattern);
});

test("what other webhooks add stays, and a container put in front of the application does not take its place", () => {
  const adding =
    (record, more = []) =>
    (pod) => {
      const [app] = pod.spec.containers;
      return {
        ...pod,
        spec: { ...pod.spec, containers: [...more, { ...app, env: [...(app.env ?? []), ...variables(record)] }] },
      };
    };
  const before = adding({ OTEL_SERVICE_NAME: "early", OTEL_RESOURCE_ATTRIBUTES: "a=1" });
  const { pod } = admit(podFor("java"), GRPC, { before, after: adding({ LATE: "1" }, [{ name: "proxy" }]) });
  expect(containerOf(pod, "proxy")).toEqual({ name: "proxy" });
  expect(effectOf(pod, "app")).toMatchObject({
    variables: { LATE: "1", OTEL_EXPORTER_OTLP_PROTOCOL: "grpc" },
    resource: { a: "1", "service.name": "early" },
  });
});

test("of two agents in one container, the one that can read the config stays", () => {
  const { pod, notices } = admit(podFor("java", {}, { "inject-nodejs": "true", "container-names": "app" }), FILE);
  const names = Object.keys(effectOf(pod, "app").variables);
  expect(names).toEqual(["OTEL_NODE_IP", "OTEL_POD_IP", "OTEL_CONFIG_FILE", "JAVA_TOOL_OPTIONS"]);
  expect(pod.spec.initContainers.map(({ name }) => name)).toEqual(["opentelemetry-auto-instrumentation-java"]);
  expect(notices).toEqual([expect.stringContaining("gets no nodejs injection")]);
});

test("a language that is switched off in the operator does not hold up another", () => {
  const { pod, notices } = admit(podFor("java", {}, { "inject-go": "true" }), GRPC, { disabled: ["go"] });
  expect(effectOf(pod, "app").variables.OTEL_EXPORTER_OTLP_PROTOCOL).toBe("grpc");
  expect(notices).toEqual([expect.stringContaining("go is not switched on")]);
});

test("an owner that could not be read is reported, and the switches still hold", () => {
  const { pod, notices } = admit(
    podFor("java"),
    { resource: { k8sMetadata: { enabled: false } } },
    { owners: [], problems: ["no owner"] },
  );
  expect(Object.keys(effectOf(pod, "app").resource).join()).not.toContain("k8s");
  expect(notices).toEqual([
    expect.stringContaining("named cart-1, where the operator alone would name it cart"),
    "InjectionWarning: no owner",
  ]);
});

test("an invalid object is reported; its config is not run without, and its variables stay the operator's", () => {
  const file = admit(podFor("java"), { declarativeConfig: tracing({}) });
  const env = admit(podFor("java"), {
    envConfig: { ...GRPC.envConfig, sampler: { type: "traceidratio", argument: "2" } },
  });
  expect(nonEmpty(file.pod.spec)).toEqual(podFor("java").spec);
  expect(env.pod.spec).toEqual(env.arrived.spec);
  for (const { notices } of [file, env])
    expect(notices).toEqual([expect.stringMatching(/^InstrumentationInvalid: .*shop\/test is invalid: spec\./)]);
});

test("a copy of a configured pod is left alone, and a receipt that was copied without the rest does not count", () => {
  const { pod, context } = admit(podFor("java"), FILE);
  const copy = asSubmitted(pod, "2026-02-02T00:00:00Z");
  expect([injectPod(copy, context) === copy, podNotices(copy, context)]).toEqual([true, []]);
  const annotations = { "v1beta1-injection": JSON.stringify({ at: "2025-01-01T00:00:00Z" }) };
  expect(effectOf(admit(podFor("java", {}, annotations), FILE).pod, "app").variables).toHaveProperty(
    "OTEL_CONFIG_FILE",
  );
});

test("the report says when the operator or the mutating webhook did not do its part", () => {
  const { arrived, context } = admit(podFor("java"), FILE);
  expect(podNotices(asSubmitted(podFor("java")), context)).toMatchObject([
    { message: expect.stringContaining("the operator did not instrument it") },
  ]);
  expect(podNotices(arrived, context)).toMatchObject([
    { message: expect.stringContaining("The mutating webhook failed") },
  ]);
});

test("however many warnings there are, the receipt and the answer stay within their limits", () => {
  const env = Array.from({ length: 200 }, (_, index) => ({ name: `OTEL_${"É".repeat(300)}${index}`, value: "1" }));
  const { pod, notices, context } = admit(podFor("java"), { envConfig: { env } });
  expect(Buffer.byteLength(pod.metadata.annotations[`${PREFIX}v1beta1-injection`])).toBeLessThan(4096);
  expect(notices.at(-1)).toMatch(/and \d+ more/);
  const { warnings } = answerPodReport({ uid: "1", pod }, context).answer.response;
  expect(Math.max(...warnings.map(({ length }) => length))).toBeLessThanOrEqual(256);
});

test("a review of anything but a new pod is allowed without a patch", () => {
  const { arrived, context } = admit(podFor("java"), FILE);
  const answer = (request) => {
    const review = {
      apiVersion: "admission.k8s.io/v1",
      kind: "AdmissionReview",
      request: { uid: "1", operation: "CREATE", object: { ...arrived, kind: "Pod" }, ...request },
    };
    return answerPodInjection(readPodReview(review), context).response;
  };
  expect(answer({})).toMatchObject({ allowed: true, patchType: "JSONPatch" });
  for (const request of [
    { operation: "UPDATE" },
    { subResource: "binding" },
    { object: null },
    { object: { kind: "Pod" } },
  ])
    expect(answer(request)).toEqual({ uid: "1", allowed: true });
});
