// No attribute that the runtime writes has been renamed yet, so this gives one a history.
import { expect, test, vi } from "vitest";
import { planInjection } from "../../runtime/index.js";
import { cartPod } from "../support/kubelet.js";
import { beta } from "../support/objects.js";

vi.mock("../../generated/semconv/written.js", async (original) => ({
  ...(await original()),
  formerNames: [
    { name: "k8s.pod.name", before: "1.30.0", was: "middle.name" },
    { name: "k8s.pod.name", before: "1.20.0", was: "first.name" },
  ],
}));

test.each([
  ["1.19.0", "first.name"],
  ["1.20.0", "middle.name"],
  ["1.30.0", "k8s.pod.name"],
  ["9.0.0", "k8s.pod.name"],
])("a resource of %s gets %s", (version, name) => {
  const declarativeConfig = {
    file_format: "1.1",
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
