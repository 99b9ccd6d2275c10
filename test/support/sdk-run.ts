// Starts a real SDK from an injection plan, with a loopback OTLP receiver in place of the collector.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import protobuf from "protobufjs";
import { expect, onTestFinished } from "vitest";
import { planInjection } from "../../runtime/index.js";
import { root, scratch } from "./cli.js";
import { cartOwners, cartPod, containerEnvironment } from "./kubelet.js";

/** The field numbers of an OTLP trace request that the tests read. */
const Request = protobuf
  .parse(`syntax = "proto3";
  message Request { repeated Group resource_spans = 1; }
  message Group { Holder resource = 1; repeated Scope scope_spans = 2; }
  message Holder { repeated Pair attributes = 1; }
  message Scope { repeated Span spans = 2; }
  message Span { string name = 5; repeated Pair attributes = 9; }
  message Pair { string key = 1; Value value = 2; }
  message Value { oneof kind { string string_value = 1; bool bool_value = 2; int64 int_value = 3; double double_value = 4; } }
`)
  .root.lookupType("Request");

const toRecord = (pairs = []) => Object.fromEntries(pairs.map(({ key, value }) => [key, Object.values(value)[0]]));

export async function startReceiver() {
  const receiver = { url: "", spans: [], payloads: [] };
  const server = createServer(async (request, response) => {
    const raw = await buffer(request);
    const body = request.headers["content-encoding"] === "gzip" ? gunzipSync(raw) : raw;
    if (request.url === "/v1/traces") {
      const isJson = request.headers["content-type"].includes("json");
      const payload = isJson ? JSON.parse(body.toString()) : Request.toObject(Request.decode(body), { longs: Number });
      receiver.payloads.push(body.toString());
      for (const { resource, scopeSpans } of payload.resourceSpans) {
        for (const { name, attributes } of scopeSpans.flatMap(({ spans }) => spans)) {
          receiver.spans.push({
            name,
            attributes: toRecord(attributes),
            resource: toRecord(resource.attributes),
            headers: request.headers,
          });
        }
      }
    }
    response.writeHead(200, { "content-type": request.headers["content-type"] }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  receiver.url = `http://127.0.0.1:${server.address().port}`;
  return receiver;
}

export const nodeApp = { language: "nodejs", command: [process.execPath, join(root, "test/support/node-app.js")] };

/** Runs an app that ends one span, with only the variables and the file of the plan. Returns what it printed. */
export async function runApp(
  { language, command: [program, ...args] },
  instrumentation,
  { pod = cartPod(), secrets } = {},
) {
  const plan = planInjection({ instrumentation, pod, owners: cartOwners, language, declarativeLanguages: [language] });
  expect(plan.skipped).toBe(false);
  const env = { PATH: process.env.PATH, LANG: "C.UTF-8", ...containerEnvironment(plan.env, secrets) };
  if (plan.file) env.OTEL_CONFIG_FILE = join(scratch({ [plan.file.path]: plan.file.content }), env.OTEL_CONFIG_FILE);
  const child = spawn(program, args, { env, stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, output: stdout + stderr };
}
