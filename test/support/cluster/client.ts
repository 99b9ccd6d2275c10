// Talks to an API server as its administrator, and to the etcd behind it.
import assert from "node:assert";
import { Agent } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import { call } from "../webhook.js";
import { eventually, freePort, startServer } from "./processes.js";

export const CRDS = "/apis/apiextensions.k8s.io/v1/customresourcedefinitions";
export const CRD = `${CRDS}/instrumentations.opentelemetry.io`;

/** The URL path of the Instrumentations of a version, or of one of them. */
export const path = (version, name = "", namespace = "default") =>
  `/apis/opentelemetry.io/${version}/namespaces/${namespace}/instrumentations${name && `/${name}`}`;

export async function startEtcd(folder) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const stop = await startServer("etcd", [`${folder}/etcd`, port], folder, () => fetch(`${url}/health`));
  /** The Instrumentations as they are stored, by name. */
  async function stored() {
    const prefix = "/registry/opentelemetry.io/instrumentations";
    const body = JSON.stringify({ key: btoa(`${prefix}/`), range_end: btoa(`${prefix}0`) });
    const { kvs = [] } = await (await fetch(`${url}/v3/kv/range`, { method: "POST", body })).json();
    const objects = kvs.map(({ value }) => JSON.parse(Buffer.from(value, "base64").toString()));
    return Object.fromEntries(objects.map((object) => [object.metadata.name, object]));
  }
  return { url, stop, stored };
}

/** `readCa` is called for each request, since a server writes its certificate as it starts. */
export function apiClient(url, token, readCa) {
  const agent = new Agent({ keepAlive: true });
  let ca;
  const client = {
    /** A request with the server's answer as it is: its status, its bytes and its warnings. */
    async request(method, target, body, headers = {}) {
      const type = method === "PATCH" ? "application/merge-patch+json" : "application/json";
      ca ||= readCa();
      const response = await call(url + target, {
        method,
        body,
        agent,
        ca,
        headers: { authorization: `Bearer ${token}`, "content-type": type, ...headers },
      });
      // While a changed CRD's storage starts, every Kubernetes client is told to wait and try again.
      return response.status === 429 ? sleep(200).then(() => client.request(method, target, body, headers)) : response;
    },
    async ok(...args) {
      const response = await client.request(...args);
      assert(response.status < 300, response.text);
      return response.json;
    },
    list: async (target) => (await client.ok("GET", target)).items,
    /** Creates an Instrumentation with strict field validation. */
    create: (object, query = "") =>
      client.request(
        "POST",
        `${path(object.apiVersion.split("/")[1], "", object.metadata.namespace)}?fieldValidation=Strict${query}`,
        object,
      ),
    dryRun: (object) => client.create(object, "&dryRun=All"),
    /** Waits until the CRD's last version is served. */
    established: () =>
      eventually(async () => {
        const { spec, status } = await client.ok("GET", CRD);
        assert(status.conditions.some((condition) => condition.type === "Established" && condition.status === "True"));
        await client.ok("GET", path(spec.versions.at(-1).name));
      }),
    close: () => agent.destroy(),
  };
  return client;
}
