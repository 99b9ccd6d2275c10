// Sends `serve` more than it can hold at once, while probes and small admissions keep arriving.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { parse } from "yaml";
import { exampleText, stored } from "./inputs.js";
import { peakMebibytes } from "./measure.js";
import { startServe } from "./servers.js";

const MIB = 2 ** 20;
const object = stored(parse(exampleText("declarative.yaml")));

function conversion(bytes) {
  const objects = Array(Math.floor(bytes / (JSON.stringify(object).length + 1))).fill(object);
  const request = { uid: "1", desiredAPIVersion: "opentelemetry.io/v1alpha1", objects };
  return Buffer.from(JSON.stringify({ apiVersion: "apiextensions.k8s.io/v1", kind: "ConversionReview", request }));
}

function admission(spec) {
  const request = { uid: "1", operation: "CREATE", object: { ...object, spec } };
  return Buffer.from(JSON.stringify({ apiVersion: "admission.k8s.io/v1", kind: "AdmissionReview", request }));
}

const repeated = (entry, bytes) => Array(Math.floor(bytes / (JSON.stringify(entry).length + 1))).fill(entry);
const wrongConfig = (bytes) => ({
  declarativeConfig: { file_format: "1.1", tracer_provider: { processors: repeated({ batch: { delay: 1 } }, bytes) } },
});

export const LOADS = {
  "thirty 8 MiB conversions": () => Array(30).fill(["/convert", conversion(8 * MIB)]),
  "one 123 MiB conversion": () => [["/convert", conversion(123 * MIB)]],
  "four 123 MiB conversions": () => Array(4).fill(["/convert", conversion(123 * MIB)]),
  "thirty 8 MiB admissions": () => Array(30).fill(["/validate", admission(wrongConfig(8 * MIB))]),
  "a 1.7 MiB config of mistakes": () => [["/validate", admission(wrongConfig(1.7 * MIB))]],
  "1.7 MiB of wrong variables": () => [["/validate", admission({ env: repeated({ name: 1, valeu: "a" }, 1.7 * MIB) })]],
};

/** Returns the time that the load took, the slowest small answer meanwhile, and the server's peak memory. */
export async function measureLoad(requests) {
  const serve = await startServe();
  // On a thread of their own, since sending the load keeps this one busy.
  const prober = new Worker("./bench/prober.js", {
    workerData: { port: serve.port, ca: serve.ca, small: admission(object.spec) },
  });
  await once(prober, "message");
  try {
    const start = performance.now();
    await Promise.all(requests.map(([path, body]) => serve.post(body, path)));
    const seconds = (performance.now() - start) / 1000;
    prober.postMessage("stop");
    const [slowest] = await once(prober, "message");
    return { seconds, slowest, mebibytes: peakMebibytes(serve.pid) };
  } finally {
    await prober.terminate();
    serve.stop();
  }
}
