// An `inject-` label means what the annotation does, and wins over it.
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { INJECTION_LANGUAGES, selectInjections, toV1alpha1 } from "../../runtime/index.js";
import { podNotices } from "../../runtime/pod-amendment/inject-pod.js";
import { translateLabels } from "../../runtime/pod-amendment/labels.js";
import { PREFIX } from "../support/admission.js";
import { cli, scratch } from "../support/cli.js";
import { beta, example, readYaml } from "../support/objects.js";
import { operatorPod } from "../support/operator/pods.js";
import { asSubmitted, effectOf } from "../support/pods.js";

const KEY = `${PREFIX}inject-java`;
const holding = (value) => (value === undefined ? {} : { [KEY]: value });
const objects = (...names) =>
  names.map((name) => beta({ envConfig: { exporter: { endpoint: name } } }, { name, namespace: "shop" }));
const requestOf = ([podLabel, podAnnotation, label, annotation], instrumentations) => ({
  pod: asSubmitted({
    metadata: { namespace: "shop", labels: holding(podLabel), annotations: holding(podAnnotation) },
    spec: { containers: [{ name: "app", image: "app" }] },
  }),
  namespace: { metadata: { name: "shop", labels: holding(label), annotations: holding(annotation) } },
  instrumentations,
});
const throughOperator = ({ pod, namespace, instrumentations }) =>
  operatorPod(pod, { namespace: namespace.metadata, owners: [], instrumentations: instrumentations.map(toV1alpha1) });
const endpointOf = (pod) => effectOf(pod, "app").variables.OTEL_EXPORTER_OTLP_ENDPOINT;

test.each([[["a"]], [["a", "b"]]])(
  "with the objects %j, the operator does after the translation what it would for annotations in the labels' place",
  (names) => {
    const values = [undefined, "true", "false", "a", "b"];
    const combinations = Array.from({ length: 5 ** 4 }, (_none, count) =>
      [0, 1, 2, 3].map((place) => values[Math.floor(count / 5 ** place) % 5]),
    );
    for (const written of combinations) {
      const request = requestOf(written, objects(...names));
      const wanted = endpointOf(
        throughOperator(
          requestOf(
            [undefined, written[0] ?? written[1], undefined, written[2] ?? written[3]],
            request.instrumentations,
          ),
        ),
      );
      const pod = throughOperator({ ...request, pod: translateLabels(request) });
      const selected = selectInjections(request).targets[0]?.instrumentation.metadata.name;
      expect([endpointOf(pod), selected], String(written)).toEqual([wanted, wanted]);
      expect(JSON.stringify(podNotices(pod, request)), String(written)).not.toContain("translates labels");
    }
  },
);

test.each([[["a"]], [["false", "a"]], [["b", "a"]], [[undefined, undefined, "a"]]])(
  "if %j is translated after the operator, an event says so",
  (written) => {
    const request = requestOf(written, objects("a", "b"));
    const pod = translateLabels({ ...request, pod: throughOperator(request) });
    expect(podNotices(pod, request)).toMatchObject([
      { message: expect.stringContaining("called after the operator's") },
    ]);
  },
);

test("the shipped hook has an entry for each language's label", () => {
  const { webhooks } = readYaml(example("webhook/inject.yaml")).find(({ metadata }) => metadata.name.startsWith("00-"));
  const keys = webhooks.flatMap(({ namespaceSelector }) =>
    namespaceSelector.matchExpressions.filter(({ operator }) => operator === "Exists"),
  );
  expect(keys.map(({ key }) => key)).toEqual(
    INJECTION_LANGUAGES.map((one) => `${PREFIX}inject-${one.replace("Httpd", "-httpd")}`),
  );
});

test("render and validate follow labels", () => {
  const workload = (labels, outer = {}) =>
    stringify({
      apiVersion: "apps/v1",
      kind: "Deployment",
      metadata: { name: "w", labels: outer },
      spec: { template: { metadata: { labels }, spec: { containers: [{ name: "app" }] } } },
    });
  const cwd = scratch({ "i.yaml": stringify(objects("a")[0]), "w.yaml": workload(holding("a")) });
  expect(JSON.parse(cli(["render", "i.yaml", "--pod", "w.yaml", "--format", "json"], { cwd }).stdout)).toMatchObject([
    { language: "java" },
  ]);
  const codes = (input) =>
    JSON.parse(cli(["validate", "-", "--format", "json"], { input }).stdout).map(({ code }) => code);
  const inputs = [
    workload(holding("a"), holding("a")),
    workload({}, holding("a")),
    workload(holding("x/a")),
    workload(holding(true)),
    workload({ [`${KEY}a`]: "a" }),
  ];
  expect(inputs.map(codes)).toEqual([
    [],
    ["misplaced-annotation"],
    ["annotation-value"],
    ["annotation-value"],
    ["possible-typo"],
  ]);
});
