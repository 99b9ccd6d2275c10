// Serves the stand-in's three webhooks, and registers them under the released operator's names and rules.
import assert from "node:assert";
import { once } from "node:events";
import { createServer } from "node:https";
import { json } from "node:stream/consumers";
import { path } from "../cluster/client.js";
import { eventually } from "../cluster/processes.js";
import { makeCertificate } from "../webhook.js";
import { refusal, withDefaults } from "./defaulter.js";
import { operatorPod } from "./pods.js";

const OWNERS = { ReplicaSet: ["apps", "replicasets"], Job: ["batch", "jobs"] };

function patched(before, after) {
  const changed = ["metadata", "spec", "status"].filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
  const patch = JSON.stringify(changed.map((key) => ({ op: "add", path: `/${key}`, value: after[key] })));
  return changed.length > 0 ? { patchType: "JSONPatch", patch: Buffer.from(patch).toString("base64") } : {};
}

/** What the operator would have in its caches when a pod arrives. */
async function readWorld(cluster, { object, namespace }) {
  const found = async (target) => (await cluster.request("GET", target)).json;
  const owners = [];
  for (const { kind, name } of object.metadata.ownerReferences ?? []) {
    const [group, plural] = OWNERS[kind] ?? [];
    if (group)
      owners.push(
        ...((await found(`/apis/${group}/v1/namespaces/${namespace}/${plural}/${name}`)).metadata.ownerReferences ??
          []),
      );
  }
  const instrumentations = (await found(path("v1alpha1").replace("/namespaces/default", ""))).items ?? [];
  const secrets = (await cluster.list(`/api/v1/namespaces/${namespace}/secrets`)).map(({ metadata }) => metadata.name);
  return {
    namespace: (await found(`/api/v1/namespaces/${namespace}`)).metadata,
    owners,
    instrumentations,
    isMissing: ({ secretName }) => secretName && !secrets.includes(secretName),
  };
}

/** `operator.disabled` lists the languages that are switched off, and `operator.readWorld` can be replaced. */
export async function startOperator(cluster) {
  const operator = { disabled: [], readWorld: (request) => readWorld(cluster, request), register };
  const handlers = {
    "/default": ({ object }) => patched(object, withDefaults(object)),
    "/validate"({ object }) {
      assert(!refusal(object), refusal(object));
    },
    "/pod": async (request) =>
      patched(
        request.object,
        operatorPod(request.object, { ...(await operator.readWorld(request)), disabled: operator.disabled }),
      ),
  };
  const { cert, key } = await makeCertificate();
  const server = createServer({ cert, key }, async (incoming, outgoing) => {
    const { request, ...envelope } = await json(incoming);
    const [, prefix, route] = /^\/([\w-]+)(\/\w+)/.exec(incoming.url);
    operator.calledAs = prefix;
    let response;
    try {
      response = { allowed: true, ...(await handlers[route](request)) };
    } catch ({ message }) {
      response = { allowed: route === "/pod", status: { code: 403, message } };
    }
    outgoing
      .setHeader("content-type", "application/json")
      .end(JSON.stringify({ ...envelope, response: { uid: request.uid, ...response } }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cluster.onStop(() => server.close().closeAllConnections());

  const hook = (name, route, rule, failurePolicy) => ({
    name,
    failurePolicy,
    admissionReviewVersions: ["v1"],
    sideEffects: "None",
    matchPolicy: "Equivalent",
    rules: [rule],
    clientConfig: { url: `https://127.0.0.1:${server.address().port}${route}`, caBundle: btoa(cert) },
  });
  const objects = {
    apiGroups: ["opentelemetry.io"],
    apiVersions: ["v1alpha1"],
    resources: ["instrumentations"],
    operations: ["CREATE", "UPDATE"],
  };
  const pods = { apiGroups: [""], apiVersions: ["v1"], resources: ["pods"], operations: ["CREATE"] };
  // The prefix in the path tells a call through one registration from a call through the last.
  const configurations = (prefix) => ({
    mutating: [
      hook("minstrumentation.kb.io", `/${prefix}/default`, objects, "Fail"),
      hook("mpod.kb.io", `/${prefix}/pod`, pods, "Ignore"),
    ],
    validating: [hook("vinstrumentationcreateupdate.kb.io", `/${prefix}/validate`, objects, "Fail")],
  });

  /** The API server calls configurations in the order of their names, so `prefix` decides the operator's turn. */
  async function register(prefix = "opentelemetry-operator", reinvocationPolicy = "Never") {
    for (const [kind, webhooks] of Object.entries(configurations(prefix))) {
      const collection = `/apis/admissionregistration.k8s.io/v1/${kind}webhookconfigurations`;
      await cluster.ok("DELETE", `${collection}?labelSelector=stand-in`);
      await cluster.ok("POST", collection, {
        metadata: { name: `${prefix}-${kind}-webhook-configuration`, labels: { "stand-in": "operator" } },
        webhooks: webhooks.map((one) => (kind === "mutating" ? { ...one, reinvocationPolicy } : one)),
      });
    }
    const probe = { metadata: { name: "probe" }, spec: { containers: [{ name: "probe", image: "probe" }] } };
    await cluster.request("POST", "/api/v1/namespaces/default/serviceaccounts", { metadata: { name: "default" } });
    await eventually(async () => {
      await cluster.ok("POST", "/api/v1/namespaces/default/pods?dryRun=All", probe);
      assert.equal(operator.calledAs, prefix);
    });
  }
  await register();
  return operator;
}
