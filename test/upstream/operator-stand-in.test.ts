// The stand-in that the cluster suite runs must do what the released operator was recorded to do.
import { expect, test } from "vitest";
import { withDefaults } from "../support/operator/defaulter.js";
import { operatorPod } from "../support/operator/pods.js";
import { defaultedRecording, podRecordings, worldOf } from "../support/operator/recordings.js";

/** Without what only shows that Go wrote the JSON. */
const essence = ({ status: _status, ...pod }) =>
  JSON.parse(JSON.stringify(pod), (key, value) => {
    const isZero =
      key === "resources" || key === "annotations" ? Object.keys(value).length === 0 : key === "value" && value === "";
    return isZero ? undefined : value;
  });

test("there are 91 recordings", () => {
  expect(podRecordings).toHaveLength(91);
});

test.each(podRecordings)("the pod of $name", (recording) => {
  const world = {
    ...worldOf(recording),
    instrumentations: [withDefaults(recording.instrumentation)],
    isMissing: () => recording.missingTlsObjects,
  };
  expect(essence(operatorPod(recording.pod, world))).toEqual(essence(recording.expectedPod));
});

test("the defaults", () => {
  const { apiVersion, kind, metadata, spec } = defaultedRecording;
  const object = { apiVersion, kind, metadata: { name: metadata.name }, spec: { exporter: spec.exporter } };
  expect(withDefaults(object)).toEqual(defaultedRecording);
});
