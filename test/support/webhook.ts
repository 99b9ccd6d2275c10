import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { generate } from "selfsigned";
import { bin } from "./cli.js";

/** Writes a new certificate for loopback and for the webhook's Service, and returns it. */
export async function writeCertificate(folder) {
  const altNames = [
    { type: 2, value: "otel-crdgen-webhook.opentelemetry-operator-system.svc" },
    { type: 7, ip: "127.0.0.1" },
  ];
  const extensions = [
    { name: "basicConstraints", cA: true },
    { name: "subjectAltName", altNames },
  ];
  const pems = await generate([{ name: "commonName", value: "test" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions,
  });
  writeFileSync(join(folder, "tls.crt"), pems.cert);
  writeFileSync(join(folder, "tls.key"), pems.private);
  return pems.cert;
}

/** Starts `otel-crdgen serve` on a free loopback port, with the certificate in `folder`. */
export async function startWebhook(folder, flags = []) {
  const files = ["--tls-cert", join(folder, "tls.crt"), "--tls-key", join(folder, "tls.key")];
  const child = spawn(process.execPath, [bin, "serve", "--host", "127.0.0.1", "--port", "0", ...files, ...flags]);
  const exited = once(child, "exit");
  const logs = [];
  const lines = createInterface(child.stderr).on("line", (line) => logs.push(line));
  const [first] = await once(lines, "line");
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return exited;
  };
  return { port: JSON.parse(first).port, logs, stop };
}

/** One HTTPS request. `body` is sent as it is if it is text or bytes, and as JSON otherwise. */
export function call(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(url, { method: body === undefined ? "GET" : "POST", agent: false, ...options }, (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
      response.on("end", () => {
        const text = Buffer.concat(chunks).toString();
        const json = response.headers["content-type"]?.includes("json") ? JSON.parse(text) : undefined;
        resolve({ status: response.statusCode, text, json, warnings: response.headersDistinct.warning ?? [] });
      });
    });
    sent.on("error", reject).end(typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body));
  });
}

export const conversionReview = (version, objects) => ({
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "ConversionReview",
  request: { uid: "1", desiredAPIVersion: `opentelemetry.io/${version}`, objects },
});

export const admissionReview = (object, oldObject = null) => ({
  apiVersion: "admission.k8s.io/v1",
  kind: "AdmissionReview",
  request: { uid: "1", operation: oldObject ? "UPDATE" : "CREATE", object, oldObject },
});
