// What the released operator's webhooks were seen to do. The files are not part of the project.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../paths.js";

const folder = resolve(root, process.env.OPERATOR_RECORDINGS_DIR ?? "../shared/operator");
if (!existsSync(folder))
  throw new Error(`No operator recordings in ${folder}. Set OPERATOR_RECORDINGS_DIR (docs/internals/testing.md).`);

const read = (name) => JSON.parse(readFileSync(join(folder, name), "utf8"));

/** Pods before (`pod`) and after (`expectedPod`) its pod webhook, each with its object, owners and namespace. */
export const podRecordings = read("pods.json");

/** An object that held only an endpoint, after its defaulting webhook. */
export const defaultedRecording = read("defaulted.json");

/** What a recording's pod webhook saw around the pod. */
export const worldOf = ({ instrumentation, owners, namespace, namespaceAnnotations }) => ({
  namespace: { name: namespace, annotations: namespaceAnnotations },
  owners,
  instrumentations: [instrumentation],
});
