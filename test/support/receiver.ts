// A loopback OTLP receiver in place of the collector.
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createGrpcServer, createSecureServer } from "node:http2";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import protobuf from "protobufjs";
import { onTestFinished } from "vitest";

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

const GRPC_PATH = "/opentelemetry.proto.collector.trace.v1.TraceService/Export";

/** Takes OTLP/HTTP, or gRPC. With `tls`, a key pair, it takes gRPC only from a client that shows the same certificate. */
export async function startReceiver(tls = undefined, { grpc = false } = {}) {
  const receiver = { url: "", spans: [], payloads: [], requests: [] };
  function record(body, headers) {
    const isJson = headers["content-type"].includes("json");
    const payload = isJson ? JSON.parse(body.toString()) : Request.toObject(Request.decode(body), { longs: Number });
    receiver.payloads.push(body.toString());
    for (const { resource, scopeSpans } of payload.resourceSpans) {
      for (const { name, attributes } of scopeSpans.flatMap(({ spans }) => spans))
        receiver.spans.push({
          name,
          attributes: toRecord(attributes),
          resource: toRecord(resource.attributes),
          headers,
        });
    }
  }
  async function overHttp(request, response) {
    const raw = await buffer(request);
    if (/\/(?:v1\/traces|spans)$/.test(request.url))
      record(request.headers["content-encoding"] === "gzip" ? gunzipSync(raw) : raw, request.headers);
    response.writeHead(200, { "content-type": request.headers["content-type"] ?? "text/plain" }).end();
  }
  /** A message has five bytes in front: whether it is compressed, and its length. */
  async function overGrpc(request, response) {
    const raw = await buffer(request);
    if (request.url === GRPC_PATH) record(raw[0] ? gunzipSync(raw.subarray(5)) : raw.subarray(5), request.headers);
    response.writeHead(200, { "content-type": "application/grpc" }).addTrailers({ "grpc-status": "0" });
    response.end(Buffer.alloc(5));
  }

  const server = tls
    ? createSecureServer({ ...tls, ca: tls.cert, requestCert: true }, overGrpc)
    : grpc
      ? createGrpcServer(overGrpc)
      : createServer(overHttp);
  server.on("request", ({ url, headers }) => receiver.requests.push({ path: url, headers }));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  receiver.url = `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`;
  return receiver;
}
