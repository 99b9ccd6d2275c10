import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { generate } from "selfsigned";
import { bin } from "./paths.js";

/** A self-signed certificate for loopback and these names. */
export async function makeCertificate(dnsNames = []) {
  const altNames = [...dnsNames.map((value) => ({ type: 2, value })), { type: 7, ip: "127.0.0.1" }];
  const extensions = [
    { name: "basicConstraints", cA: true },
    { name: "subjectAltName", altNames },
  ];
  const pems = await generate([{ name: "commonName", value: "test" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions,
  });
  return { cert: pems.cert, key: pems.private };
}

/** Writes a new certificate for loopback and for the webhook's Service, and returns it. */
export async function writeCertificate(folder) {
  const { cert, key } = await makeCertificate(["otel-crdgen-webhook.opentelemetry-operator-system.svc"]);
  writeFileSync(join(folder, "tls.crt"), cert);
  writeFileSync(join(folder, "tls.key"), key);
  return cert;
}

/** Any free loopback port. */
export const ON_LOOPBACK = ["--host", "127.0.0.1", "--port", "0"];

/** The command with the certificate that `writeCertificate` put into `folder`. */
export const serveArgs = (folder) => [
  "serve",
  "--tls-cert",
  join(folder, "tls.crt"),
  "--tls-key",
  join(folder, "tls.key"),
];

/** Starts `otel-crdgen serve` on a free loopback port, with the certificate in `folder`. */
export function startWebhook(folder, flags = [], env = {}) {
  return startServe([...serveArgs(folder), ...flags], env);
}

/** The environment is only `env`, which keeps a proxy setting or a real kubeconfig away. */
export function startServe(args, env, program = bin) {
  return onceListening(spawn(process.execPath, [program, ...args, ...ON_LOOPBACK], { env }));
}

/** Waits until a process of `serve` has logged its port. */
export async function onceListening(child) {
  const exited = once(child, "exit");
  const logs = [];
  const listening = new Promise((resolve) =>
    createInterface(child.stderr).on("line", (line) => {
      logs.push(line);
      if (line.includes('"listening"')) resolve(JSON.parse(line).port);
    }),
  );
  const port = await Promise.race([listening, once(child, "close").then(() => undefined)]);
  if (!port) throw new Error(logs.join("\n"));
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return exited;
  };
  return { port, pid: child.pid, logs, stop };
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
