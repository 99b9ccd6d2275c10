/** A loopback receiver for all three signals, over OTLP/HTTP and gRPC, which also scrapes a Prometheus exporter. */
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type RequestListener } from "node:http";
import * as http2 from "node:http2";
import * as https from "node:https";
import type { AddressInfo, Server } from "node:net";
import { buffer } from "node:stream/consumers";
import { unzipSync } from "node:zlib";
import protobuf from "protobufjs";
import { type Observation, SIGNALS } from "./observation.js";

/** The field numbers of an OTLP metrics request that tell a metric's kind. */
const MetricsRequest = protobuf
  .parse(`syntax = "proto3";
    message Request { repeated Group groups = 1; }
    message Group { repeated Scope scopes = 2; }
    message Scope { repeated Metric metrics = 2; }
    message Metric { string name = 1; Data gauge = 5; Data sum = 7; Data histogram = 9; Data exponential = 10; }
    message Data { int32 temporality = 2; }`)
  .root.lookupType("Request");
type Metric = { name: string } & Record<string, { temporality?: number }>;

export interface Receiver {
  http: string;
  grpc: string;
  /** The same two with TLS. They do not ask for a client's certificate. */
  secure: { http: string; grpc: string };
  /** A free port for a Prometheus exporter. */
  scrapePort: number;
  /** What has arrived since the last call. */
  take(): Observation;
  close(): void;
}

const nothing = (): Observation => ({
  exported: "",
  requests: {},
  metrics: {},
  call: {},
  output: "",
  usedVariables: false,
});

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

export async function startReceiver(tls: { cert: string; key: string }): Promise<Receiver> {
  let seen = nothing();
  /** Returns whether the path is that of a signal. */
  const record = (path: string, headers: IncomingHttpHeaders, raw: Buffer, isCompressed: boolean): boolean => {
    const signal = SIGNALS.find(
      (one) => path.endsWith(`/v1/${one}`) || path.includes(`.${one.replace("ces", "ce")}.v1.`),
    );
    if (!signal) return false;
    const body = isCompressed ? unzipSync(raw) : raw;
    seen.exported += body.toString("latin1");
    seen.requests[signal] = { headers, isCompressed };
    seen.usedVariables ||= path.startsWith("/variables/");
    if (signal !== "metrics" || headers["content-type"]?.includes("json")) return true;
    const { groups = [] } = MetricsRequest.toObject(MetricsRequest.decode(body));
    for (const { name, ...kinds } of (groups as { scopes?: { metrics?: Metric[] }[] }[]).flatMap(({ scopes = [] }) =>
      scopes.flatMap(({ metrics = [] }) => metrics),
    ))
      for (const [kind, { temporality }] of Object.entries(kinds))
        seen.metrics[name] = `${kind} ${temporality === 1 ? "delta" : "cumulative"}`;
    return true;
  };

  const spare = createServer();
  const scrapePort = await listen(spare);
  const overHttp: RequestListener = async (request, response) => {
    const { url = "", headers } = request;
    const raw = await buffer(request);
    if (url === "/call") {
      seen.call = headers;
      const scraped = fetch(`http://127.0.0.1:${scrapePort}/metrics`, { headers: { connection: "close" } });
      const text = await scraped.then((answer) => answer.text()).catch(() => "");
      seen.exported += text;
    } else if (!record(url, headers, raw, headers["content-encoding"] !== undefined)) response.statusCode = 404;
    const type = headers["content-type"] ?? "text/plain";
    response.setHeader("content-type", type).end(type.includes("json") ? "{}" : "");
  };
  // A message has five bytes in front: whether it is compressed, and its length.
  const overGrpc = async (request: http2.Http2ServerRequest, response: http2.Http2ServerResponse): Promise<void> => {
    const raw = await buffer(request).catch(() => Buffer.alloc(0));
    const isKnown = record(request.url, request.headers, raw.subarray(5), raw[0] === 1);
    response
      .writeHead(200, { "content-type": "application/grpc" })
      .addTrailers({ "grpc-status": isKnown ? "0" : "12" });
    response.end(Buffer.alloc(isKnown ? 5 : 0));
  };
  const web = [createServer(overHttp), https.createServer(tls, overHttp)];
  const servers = [...web, http2.createServer(overGrpc), http2.createSecureServer(tls, overGrpc)];
  const [http, secureHttp, grpc, secureGrpc] = await Promise.all(servers.map(listen));
  spare.close();
  return {
    http: `http://127.0.0.1:${http}`,
    grpc: `http://127.0.0.1:${grpc}`,
    // Not every gRPC client takes an address as a certificate's name.
    secure: { http: `https://localhost:${secureHttp}`, grpc: `https://localhost:${secureGrpc}` },
    scrapePort,
    take() {
      const taken = seen;
      seen = nothing();
      return taken;
    },
    close() {
      for (const server of servers) server.close();
      for (const server of web) server.closeAllConnections();
    },
  };
}
