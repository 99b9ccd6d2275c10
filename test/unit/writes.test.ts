// What the webhooks do to a write that has not been checked yet. test/cluster/beside-operator.test.ts has the real server.
import fc from "fast-check";
import { expect, test } from "vitest";
import { isRecord } from "../../helpers/data/data.js";
import { convert, parseJson, validate } from "../../runtime/index.js";
import { handleAdmissionReview, handleConversionReview, handleMutatingReview } from "../../runtime/webhook/index.js";
import { withoutUnapplied } from "../../runtime/webhook/server-side-apply.js";
import { instrumentations } from "../support/arbitraries.js";
import { ALPHA_FIELDS, alpha, beta, tracing } from "../support/objects.js";
import { admissionReview, conversionReview } from "../support/webhook.js";

const MARK = "instrumentation.opentelemetry.io/not-converted";
const viaWebhook = (version, ...objects) =>
  handleConversionReview(conversionReview(version, objects)).response.convertedObjects;
const isAllowed = (...objects) => handleAdmissionReview(admissionReview(...objects)).response.allowed;
const declarativeConfig = tracing();

test.each([
  [beta({ declarativeConfig, resource: { k8sMetadata: { enabled: "false" } } }), "v1alpha1", "v1beta1"],
  [beta({ envConfig: { exporter: { protocol: "http" }, env: [{ name: "A" }] } }), "v1alpha1", "v1beta1"],
  [beta({ java: "foo" }), "v1alpha1", "v1beta1"],
  [beta("foo"), "v1alpha1", "v1beta1"],
  [alpha({ java: { volumeLimitSize: {} }, python: { volumeLimitSize: 1 } }), "v1beta1", "v1alpha1"],
])("a mistake comes back from the other version as it was (%#)", (object, there, back) => {
  const [converted] = viaWebhook(there, object);
  expect(isAllowed(converted)).toBe(false);
  expect(viaWebhook(back, converted)).toEqual([{ ...object, metadata: { ...object.metadata, annotations: {} } }]);
});

test.each([
  ["a config that is too large", { text: "x".repeat(300_000) }, {}],
  ["annotations that are full", {}, { note: "x".repeat(256 * 1024 - 4) }],
  ["a config that is too deep", { deep: parseJson(`${"[".repeat(9000)}9007199254740993${"]".repeat(9000)}`) }, {}],
])("with %s an object is listed with a mark, and is not written back", (_name, plugin, annotations) => {
  const [marked, other] = viaWebhook(
    "v1alpha1",
    beta({ declarativeConfig: tracing({ plugin }), java: { image: "a" } }, { annotations }),
    beta({}),
  );
  expect([marked.spec, other]).toEqual([{ java: { image: "a" } }, alpha({})]);
  expect(Object.entries(marked.metadata.annotations).flat().join("").length).toBeLessThan(256 * 1024);
  expect(marked.metadata.annotations).toHaveProperty([MARK]);
  expect([isAllowed(marked, marked), isAllowed(...viaWebhook("v1beta1", marked))]).toEqual([false, false]);
});

test("a claim that is set through v1beta1 displaces the saved size, and an object that had both keeps both", () => {
  const volumeClaimTemplate = { spec: { storageClassName: "fast" } };
  const annotations = { [ALPHA_FIELDS]: '{"javaVolumeSizeLimit":"1Gi"}' };
  expect(convert(beta({ java: { volumeClaimTemplate } }, { annotations }), "v1alpha1")).toEqual(
    alpha({ java: { volumeClaimTemplate } }),
  );
  const both = alpha({ java: { volumeClaimTemplate, volumeLimitSize: "1Gi" } });
  expect(convert(convert(both, "v1beta1"), "v1alpha1")).toEqual(both);
});

const applied = (manifest, live = manifest) => ({
  ...live,
  metadata: {
    ...live.metadata,
    annotations: { "kubectl.kubernetes.io/last-applied-configuration": JSON.stringify(manifest) },
  },
});

/** The spec that the mutating webhook writes, `unchanged`, or `refused`. */
function mutate(object, oldObject) {
  const { allowed, patch } = handleMutatingReview(admissionReview(object, oldObject)).response;
  return !allowed
    ? "refused"
    : patch
      ? JSON.parse(atob(patch)).find(({ path }) => path === "/spec").value
      : "unchanged";
}

test("an empty envConfig gives way to a config only if it was there before", () => {
  const envConfig = { exporter: {}, sampler: {} };
  expect(mutate(beta({ envConfig, declarativeConfig }), beta({ envConfig }))).toEqual({ declarativeConfig });
  expect(mutate(beta({ envConfig, declarativeConfig }))).toBe("refused");
  expect(mutate(beta({ envConfig }), beta({ envConfig }))).toBe("unchanged");
});

test("what the last manifest set in the other version is removed, unless someone has changed it since", () => {
  const [old, manifest] = [alpha({ exporter: { endpoint: "a" } }), beta({ declarativeConfig })];
  const update = (endpoint, last = old) => {
    const envConfig = { exporter: { endpoint } };
    return mutate(applied(manifest, beta({ envConfig, declarativeConfig })), applied(last, beta({ envConfig })));
  };
  expect([update("a"), update("b"), update("a", beta({})), update("a", "junk")]).toEqual([
    { declarativeConfig },
    "refused",
    "refused",
    "refused",
  ]);
});

test("a config over the limit is not looked into, and the list of an object's mistakes is bounded", () => {
  const processors = Array(20_000).fill({ batch: { delay: 1 } });
  expect(validate(beta({ declarativeConfig: tracing(undefined, { processors }) })).map(({ code }) => code)).toEqual([
    "too-large",
  ]);
  const findings = validate(beta({ env: Array(20_000).fill({ name: 1 }) }));
  expect([findings.length, findings.at(-1).message]).toEqual([5001, expect.stringContaining("more mistakes")]);
});

test("an object whose metadata is only a conversion annotation comes back with metadata", () => {
  const annotations = { [ALPHA_FIELDS]: '{"javaVolumeSizeLimit":"1Gi"}' };
  const [{ metadata, spec }] = viaWebhook("v1alpha1", { ...beta({ java: null }), metadata: { annotations } });
  expect([metadata, spec]).toEqual([{}, { java: { volumeLimitSize: "1Gi" } }]);
});

test("a field that has left a server-side manifest goes, unless another manager owns it", () => {
  const entry = (manager, version, fields) => ({
    manager,
    operation: "Apply",
    apiVersion: `opentelemetry.io/${version}`,
    fieldsV1: { "f:spec": fields },
  });
  const config = (...keys) => ({
    "f:declarativeConfig": Object.fromEntries(["file_format", ...keys].map((key) => [`f:${key}`, {}])),
  });
  const live = (...managedFields) =>
    beta({ declarativeConfig: { file_format: "1.0", disabled: true } }, { managedFields });
  const applied = (...others) => {
    const review = admissionReview(
      live(entry("a", "v1beta1", config()), ...others),
      live(entry("a", "v1beta1", config("disabled")), ...others),
    );
    const { patch = btoa("[]") } = handleMutatingReview({
      ...review,
      request: { ...review.request, options: { fieldManager: "a" } },
    }).response;
    return JSON.parse(atob(patch))[0]?.value;
  };
  expect(applied(entry("b", "v1alpha1", { "f:java": {} }))).toEqual({ declarativeConfig: { file_format: "1.0" } });
  expect(applied(entry("b", "v1beta1", config("disabled")))).toBeUndefined();
});

test.each([
  ["v1alpha1", "v1beta1"],
  ["v1beta1", "v1alpha1"],
])("a manager that applies its %s manifest again as %s loses nothing", (from, to) => {
  const claimOf = (value) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [`f:${key}`, claimOf(inner)]))
      : {};
  const applied = (manifest) => {
    const entry = { manager: "a", operation: "Apply", apiVersion: manifest.apiVersion, fieldsV1: claimOf(manifest) };
    return convert({ ...manifest, metadata: { ...manifest.metadata, managedFields: [entry] } }, "v1beta1");
  };
  const property = fc.property(instrumentations(from), (manifest) => {
    const now = applied(convert(manifest, to));
    expect(withoutUnapplied(now, applied(manifest), "a")).toBe(now);
  });
  fc.assert(property, { seed: 23, numRuns: 200 });
});
