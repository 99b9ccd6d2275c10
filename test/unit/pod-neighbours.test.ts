// The pod webhook beside other webhooks, and beside an operator that does not do what the annotations suggest.
import fc from "fast-check";
import { expect, test } from "vitest";
import { toV1alpha1 } from "../../runtime/index.js";
import { injectPod, podNotices } from "../../runtime/pod-amendment/inject-pod.js";
import { admit, FILE, GRPC, object, podFor, variables } from "../support/admission.js";
import { operatorPod } from "../support/operator/pods.js";
import { asSubmitted, containerOf, effectOf } from "../support/pods.js";

const editing = (edit) => (original) => {
  const pod = structuredClone(original);
  const app = containerOf(pod, "app");
  app.env ??= [];
  edit(app, pod);
  return pod;
};
const extending = (name, join) =>
  editing(({ env }) => {
    const present = env.findLast((variable) => variable.name === name);
    if (present) present.value = join(present.value);
    else env.push({ name, value: join("").replace(/^[ :,]|[ :,]$/, "") });
  });
const NEIGHBOURS = {
  hook: extending("DOTNET_STARTUP_HOOKS", (value) => `${value}:/other/hook.dll`),
  node: extending("NODE_OPTIONS", (value) => `${value} --require /other/init.js`),
  java: extending("JAVA_TOOL_OPTIONS", (value) => `${value} -Dother=1`),
  pythonFirst: extending("PYTHONPATH", (value) => `/first:${value}`),
  pythonLast: extending("PYTHONPATH", (value) => `${value}:/last`),
  library: extending("LD_LIBRARY_PATH", (value) => `${value}:/other/lib`),
  attribute: extending("OTEL_RESOURCE_ATTRIBUTES", (value) => `${value},cost.centre=7,zone=z`),
  secondEntry: editing(({ env }) => {
    const isSet = env.some(({ name }) => name === "OTEL_RESOURCE_ATTRIBUTES");
    env.push({ name: "OTEL_RESOURCE_ATTRIBUTES", value: `${isSet ? "$(OTEL_RESOURCE_ATTRIBUTES)," : ""}mesh=m` });
  }),
  variable: editing(({ env }) => env.push({ name: "AWS_ROLE_ARN", value: "role" })),
  digest: editing((app) => Object.assign(app, { image: `${app.image}@sha256:${"0".repeat(64)}` })),
  digestAlone: editing((app) =>
    Object.assign(app, { image: app.image.replace(/:[^/]*$/, `@sha256:${"1".repeat(64)}`) }),
  ),
  proxy: editing((_app, { spec }) => spec.containers.unshift({ name: "proxy" })),
};
const all = (names) => (pod) => names.reduce((now, name) => NEIGHBOURS[name](now), pod);

test("a neighbour between the operator and us leaves what it would after both", () => {
  const names = fc.shuffledSubarray(Object.keys(NEIGHBOURS), { maxLength: 5 });
  const specs = [GRPC, FILE, { resource: { k8sMetadata: { enabled: false }, serviceMetadata: { enabled: false } } }];
  const own = fc.subarray(
    variables({
      NODE_OPTIONS: "--a",
      PYTHONPATH: "/a",
      DOTNET_STARTUP_HOOKS: "/a.dll",
      OTEL_RESOURCE_ATTRIBUTES: "a=1",
    }),
  );
  const languages = fc.constantFrom("java", "nodejs", "python", "dotnet", "nginx", "sdk");
  const property = fc.property(
    languages,
    fc.constantFrom(...specs),
    own,
    names,
    fc.nat(5),
    (language, spec, env, chosen, split) => {
      // The operator would take a container that is put in front before its turn, and reads only the first of two entries.
      const early = chosen.slice(0, split).filter((name) => !/proxy|secondEntry|digest/.test(name));
      const late = chosen.filter(
        (name) => !early.includes(name) && (name !== "digestAlone" || !chosen.includes("digest")),
      );
      const authored = podFor(language, { env });
      const { pod, notices } = admit(authored, spec, { before: all(early), after: all(late) });
      const alone = admit(authored, spec, { before: all(early) });
      const [got, wanted] = [pod, all(late)(alone.pod)].map((one) => {
        const { variables: values, resource, mounts } = effectOf(one, "app");
        // The version is that of the image as we see it.
        const { "service.version": version, ...rest } = resource;
        return [values, rest, mounts, version === undefined];
      });
      expect([got, notices]).toEqual([wanted, alone.notices]);
      expect(JSON.stringify(got)).not.toContain("$(");
    },
  );
  fc.assert(property, { seed: 24, numRuns: 600 });
});

test("a container's own service name is no cause for an event", () => {
  expect(admit(podFor("java", { env: variables({ OTEL_SERVICE_NAME: "mine" }) }), FILE).notices).toEqual([]);
});

test.each([
  ["an endpoint", { envConfig: { exporter: { endpoint: "http://old:4318" } } }, "OTEL_EXPORTER_OTLP_ENDPOINT"],
  [
    "a sampler that is gone",
    { envConfig: { ...GRPC.envConfig, sampler: { type: "always_off" } } },
    "OTEL_TRACES_SAMPLER",
  ],
  ["an attribute", { ...GRPC, resource: { attributes: { "k8s.tier": "old" } } }, "OTEL_RESOURCE_ATTRIBUTES"],
  ["a variable that is gone", { ...GRPC, env: variables({ OLD: "1" }) }, "OLD"],
])("if the operator has read an earlier object with %s, an event says so", (_name, old, variable) => {
  const metadata = { ...object({}).metadata, generation: 2, managedFields: [{ time: "2026-01-01T00:00:00Z" }] };
  const { pod, notices } = admit(podFor("java"), GRPC, {
    world: { instrumentations: [toV1alpha1(object(old))] },
    instrumentations: [{ ...object(GRPC), metadata }],
  });
  expect(notices).toEqual([expect.stringMatching(`container app: ${variable} did not come from .* another version`)]);
  expect(JSON.stringify(effectOf(pod, "app"))).not.toContain("$(");
});

test.each(["second", "not a name"])(
  "without multi-instrumentation, the container that has the agent gets the config, not %j",
  (names) => {
    const authored = podFor("java", {}, { "java-container-names": names });
    authored.spec.containers.push({ name: "second" });
    const { pod, notices } = admit(authored, FILE, { world: { isMulti: false } });
    expect([effectOf(pod, "app").variables.OTEL_CONFIG_FILE, containerOf(pod, "second")]).toEqual([
      expect.any(String),
      { name: "second" },
    ]);
    expect(notices).toEqual(names === "second" ? [expect.stringContaining("has instrumented app instead")] : []);
  },
);

test("the collector's sidecar is not taken for the application", () => {
  const authored = podFor("sdk", {}, { "sidecar.opentelemetry.io/inject": "true" });
  const { arrived, pod, notices } = admit(authored, GRPC, { disabled: ["sdk"] });
  expect([containerOf(arrived, "otc-container").image, pod, notices]).toEqual([
    "collector",
    arrived,
    [expect.stringContaining("container app gets no")],
  ]);
});

test("an operator that is called again does not put a removed agent back", () => {
  const { pod, world } = admit(podFor("nodejs"), FILE);
  expect(operatorPod(pod, world)).toEqual(pod);
});

test("a copy that has lost its annotations is told that its file is empty", () => {
  const { pod, context } = admit(podFor("java"), FILE);
  const copy = asSubmitted({ metadata: { name: "debug" }, spec: pod.spec });
  expect(podNotices(injectPod(copy, context), context)).toMatchObject([
    { message: expect.stringContaining("--keep-annotations") },
  ]);
});
