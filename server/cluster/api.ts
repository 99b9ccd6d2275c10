/** Requests to the API server. The client library finds it and signs in; bodies are read here, to keep 64-bit integers. */
import { once } from "node:events";
import { type IncomingMessage, request as plainRequest } from "node:http";
import { type RequestOptions, request as secureRequest } from "node:https";
import { text } from "node:stream/consumers";
import { reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { parseJson } from "../../runtime/webhook/index.js";

export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;

  constructor(status: number, path: string) {
    super(`the API server answered ${status} to ${path.split("?")[0]}`);
    this.status = status;
  }
}

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof ApiError && error.status === status;

export interface Call {
  /** Makes it a POST. */
  body?: object;
  /** Asks for `metadata` alone. */
  metadataOnly?: boolean;
  /** How long the server may stay silent. */
  idleMs: number;
  signal?: AbortSignal;
}

export interface Api {
  /** The response, once its headers say that it succeeded. */
  open(path: string, call: Call): Promise<IncomingMessage>;
  json(path: string, call: Call): Promise<unknown>;
}

const METADATA = "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1";

/** Uses `KUBECONFIG` or else the pod's service account, and never a default that could be some other cluster. */
export async function connect(): Promise<Api> {
  const { KUBECONFIG, KUBERNETES_SERVICE_HOST } = process.env;
  if (!KUBECONFIG && !KUBERNETES_SERVICE_HOST)
    throw new UsageError("--inject needs a cluster: set KUBECONFIG, or run in a pod that has a service account");
  const { KubeConfig } = await import("@kubernetes/client-node").catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new UsageError("--inject needs the package @kubernetes/client-node; install it beside this one");
  });
  const config = new KubeConfig();
  let server: string;
  try {
    if (KUBECONFIG) config.loadFromDefault();
    else config.loadFromCluster();
    server = config.getCurrentCluster()?.server.replace(/\/$/, "") ?? "";
    if (!URL.canParse(server)) throw new Error("it has no current context with a server");
    await config.applyToHTTPSOptions({});
  } catch (error) {
    // A parser's further lines quote the file, which holds credentials.
    throw new UsageError(`${KUBECONFIG || "the service account"}: cannot use it: ${reasonOf(error).split("\n")[0]}`);
  }

  const open: Api["open"] = async (path, { body, metadataOnly, idleMs, signal }) => {
    const headers = {
      accept: metadataOnly ? METADATA : "application/json",
      "content-type": "application/json",
      "user-agent": "otel-crdgen",
    };
    const options: RequestOptions = { method: body ? "POST" : "GET", headers };
    // For each request anew, since tokens expire.
    await config.applyToHTTPSOptions(options);
    const sent = (server.startsWith("http:") ? plainRequest : secureRequest)(server + path, {
      ...options,
      signal,
      timeout: idleMs,
    });
    sent.on("timeout", () => sent.destroy(new Error(`the API server was silent for ${idleMs} ms`)));
    // After the headers, the response reports an error too.
    sent.on("error", () => {}).end(body && JSON.stringify(body));
    const [response] = (await once(sent, "response")) as [IncomingMessage];
    if ((response.statusCode ?? 0) < 300) return response;
    response.destroy();
    throw new ApiError(response.statusCode ?? 0, path);
  };
  return { open, json: async (path, call) => parseJson(await text(await open(path, call))) };
}
