import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  convert,
  isV1alpha1Instrumentation,
  isV1beta1Instrumentation,
  parseJson,
  stringifyJson,
  toV1alpha1,
  toV1beta1,
} from "../../runtime/index.js";
import { deepFreeze, instrumentations } from "../support/arbitraries.js";
import { ALPHA_FIELDS, alpha, BETA_FIELDS, beta, tracing } from "../support/objects.js";

const saved = (object, name) => JSON.parse(object.metadata.annotations[name]);
const limits = { limits: { cpu: 1 } };

describe.each([
  ["v1alpha1", "v1beta1"],
  ["v1beta1", "v1alpha1"],
])("%s to %s and back", (from, to) => {
  test("is exact for arbitrary objects, and changes none", () => {
    const property = fc.property(instrumentations(from), (object) => {
      const there = convert(deepFreeze(object), to);
      const back = convert(JSON.parse(JSON.stringify(there)), from);
      expect(back).toStrictEqual(object);
      expect(convert(back, to)).toStrictEqual(there);
      if (to === "v1alpha1") expect(isV1alpha1Instrumentation(there)).toBe(true);
      else expect(isV1beta1Instrumentation(there)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test.each([
    "",
    "{",
    "null",
    "[]",
    '"text"',
    '{"javaVolumeSizeLimit":{}}',
    '{"declarativeConfig":7}',
    '{"newerKey":1}',
    `{"declarativeConfig":{"a":${"[".repeat(9000)}${"]".repeat(9000)}}}`,
  ])("keeps a damaged annotation (%#)", (text) => {
    const property = fc.property(instrumentations(from), fc.constantFrom(ALPHA_FIELDS, BETA_FIELDS), (object, name) => {
      const damaged = { ...object, metadata: { annotations: { [name]: text } } };
      expect(convert(convert(damaged, to), from)).toStrictEqual(damaged);
    });
    fc.assert(property, { seed: 2, numRuns: 50 });
  });
});

test("a key of the metadata that is named __proto__ stays a key", () => {
  const metadata = JSON.parse('{"name":"a","__proto__":{"namespace":"b"}}');
  const converted = convert({ ...alpha({ java: { volumeLimitSize: "1Gi" } }), metadata }, "v1beta1").metadata;
  expect([Object.keys(converted), converted.namespace]).toEqual([["name", "__proto__", "annotations"], undefined]);
});

test("fields move as the operator's v1beta1 proposal has it, with no annotation", () => {
  const exporter = { endpoint: "http://c", tls: { secretName: "s" } };
  const before = alpha({
    exporter,
    sampler: { argument: "1" },
    propagators: ["b3"],
    resource: { resourceAttributes: { a: "b" }, addK8sUIDAttributes: false },
    defaults: { useLabelsForResourceAttributes: true },
    java: { resources: limits },
    nginx: { resourceRequirements: limits, attrs: [{ name: "A" }] },
  });
  const after = beta({
    envConfig: { exporter, sampler: { argument: "1" }, propagators: ["b3"] },
    resource: { attributes: { a: "b" }, k8sMetadata: { includeUIDs: false }, serviceMetadata: { enabled: true } },
    java: { resources: limits },
    nginx: { resources: limits, attrs: [{ name: "A" }] },
  });
  expect([toV1beta1(before), toV1alpha1(after)]).toStrictEqual([after, before]);
});

test("not using labels never switches service attributes off", () => {
  expect(toV1beta1(alpha({ defaults: { useLabelsForResourceAttributes: false } })).spec).toEqual({});
  expect(toV1alpha1(beta({ resource: { serviceMetadata: { enabled: false } } })).spec).toEqual({});
});

test("the annotation has the operator's keys, and the operator's own is read", () => {
  expect(saved(toV1beta1(alpha({ apacheHttpd: { volumeLimitSize: "1Gi" } })), ALPHA_FIELDS)).toEqual({
    apacheHttpdVolumeSizeLimit: "1Gi",
  });
  const annotations = {
    [ALPHA_FIELDS]: '{"goVolumeSizeLimit":"1Gi","apacheHttpdAttrs":[{"name":"A"}],"nginxAttrs":[{"name":"stale"}]}',
  };
  expect(toV1alpha1(beta({ go: {}, nginx: { attrs: [{ name: "N" }] } }, { annotations }))).toStrictEqual(
    alpha({
      go: { volumeLimitSize: "1Gi" },
      apacheHttpd: { attrs: [{ name: "A" }] },
      nginx: { attrs: [{ name: "N" }] },
    }),
  );
});

test.each([
  [
    "switching labels on",
    beta({ resource: { serviceMetadata: { enabled: false } } }),
    { defaults: { useLabelsForResourceAttributes: true } },
    { resource: { serviceMetadata: { enabled: true } } },
  ],
  ["removing the exporter", beta({ envConfig: { exporter: { endpoint: "a", protocol: "grpc" } } }), {}, {}],
  [
    "changing the endpoint",
    beta({ envConfig: { exporter: { protocol: "grpc" } } }),
    { exporter: { endpoint: "b" } },
    { envConfig: { exporter: { endpoint: "b", protocol: "grpc" } } },
  ],
  ["removing a language", alpha({ java: { image: "a", volumeLimitSize: 1 } }), {}, {}],
  [
    "enabling labels",
    alpha({ defaults: { useLabelsForResourceAttributes: false } }),
    { resource: { serviceMetadata: { enabled: true } } },
    { defaults: { useLabelsForResourceAttributes: true } },
  ],
  ["dropping an empty spec", beta({ declarativeConfig: tracing() }), undefined, { declarativeConfig: tracing() }],
])("%s through the other version", (_name, stored, editedSpec, expected) => {
  const [own, other] = stored.apiVersion.endsWith("beta1") ? ["v1beta1", "v1alpha1"] : ["v1alpha1", "v1beta1"];
  expect(convert({ ...convert(stored, other), spec: editedSpec }, own)).toStrictEqual({ ...stored, spec: expected });
});

test("a Go client's empty blocks do not set envConfig beside a declarativeConfig", () => {
  const written = { ...toV1alpha1(beta({ declarativeConfig: tracing() })), spec: { exporter: {}, sampler: {} } };
  expect(toV1beta1(written).spec).toEqual({ declarativeConfig: tracing() });
  expect(toV1alpha1(toV1beta1(written))).toStrictEqual(written);
});

test("annotations in the stored format open whole", () => {
  const fields =
    '{"declarativeConfig":{"file_format":"1.1"},"k8sMetadataEnabled":false,"empty":["spec.resource.serviceMetadata"],"replaced":"{"}';
  expect(toV1beta1(alpha({}, { annotations: { [BETA_FIELDS]: fields } }))).toStrictEqual(
    beta(
      { declarativeConfig: { file_format: "1.1" }, resource: { k8sMetadata: { enabled: false }, serviceMetadata: {} } },
      { annotations: { [BETA_FIELDS]: "{" } },
    ),
  );
  const env = '{"exporterProtocol":"grpc","envConfigEnv":[{"name":"A"}],"serviceMetadataEnabled":false}';
  expect(toV1beta1(alpha({ exporter: {} }, { annotations: { [BETA_FIELDS]: env } })).spec).toEqual({
    envConfig: { exporter: { protocol: "grpc" }, env: [{ name: "A" }] },
    resource: { serviceMetadata: { enabled: false } },
  });
});

test("a long integer is found wherever it stands", () => {
  for (let offset = 0; offset < 40; offset++) {
    for (const before of ["", "1234,"])
      expect(parseJson(`[${before}${" ".repeat(offset)}9007199254740993]`).at(-1)).toBe(9007199254740993n);
  }
  expect(parseJson("9007199254740993")).toBe(9007199254740993n);
});

test("JSON keeps every digit, and leaves digits in text alone", () => {
  const text =
    '{"a":[9007199254740993,-9223372036854775808,1.0000000000000002,9007199254740991],"b":":12345678901234567890\\"","__proto__":1}';
  expect(parseJson(text).a).toEqual([9007199254740993n, -9223372036854775808n, 1.0000000000000002, 9007199254740991]);
  expect(stringifyJson(parseJson(text))).toBe(text);
  const object = beta({ declarativeConfig: { id: 2n ** 63n - 1n } });
  expect(toV1beta1(toV1alpha1(object))).toEqual(object);
});
