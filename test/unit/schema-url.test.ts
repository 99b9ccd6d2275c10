// No attribute that the runtime writes has been renamed yet, so this gives one a history.
import { afterAll, expect, test, vi } from "vitest";
import { cartPod } from "../support/kubelet.js";
import { beta, tracing } from "../support/objects.js";

vi.doMock("../../generated/semconv/written.js", async (original) => ({
  ...(await original()),
  formerNames: [
    { name: "k8s.pod.name", before: "1.30.0", was: "middle.name" },
    { name: "k8s.pod.name", before: "1.20.0", was: "first.name" },
  ],
}));

// Test files share their modules, so this one gets copies of its own.
vi.resetModules();
const { planInjection } = await import("../../runtime/index.js");
afterAll(() => {
  vi.doUnmock("../../generated/semconv/written.js");
  vi.resetModules();
});

test.each([
  ["1.19.0", "first.name"],
  ["1.20.0", "middle.name"],
  ["1.30.0", "k8s.pod.name"],
  ["9.0.0", "k8s.pod.name"],
])("a resource of %s gets %s", (version, name) => {
  const declarativeConfig = {
    ...tracing(),
    resource: { schema_url: `https://opentelemetry.io/schemas/${version}` },
  };
  const { file, warnings } = planInjection({
    instrumentation: beta({ declarativeConfig }),
    pod: cartPod(),
    language: "java",
  });
  expect(file.content.match(/(?:first|middle|k8s\.pod)\.name/g)).toEqual([name]);
  expect(warnings).toHaveLength(version === "9.0.0" ? 1 : 0);
});
