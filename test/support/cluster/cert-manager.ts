// Stands in for cert-manager: it issues each Certificate's Secret, and fills in the CA bundles that ask for it.
import { makeCertificate } from "../webhook.js";
import { CRDS } from "./client.js";
import { controlLoop, eventually } from "./processes.js";

const ADMISSION = "/apis/admissionregistration.k8s.io/v1";
const HOLDERS = [CRDS, `${ADMISSION}/mutatingwebhookconfigurations`, `${ADMISSION}/validatingwebhookconfigurations`];
const METADATA = { accept: "application/json;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1" };

export async function startCertManager(cluster) {
  for (const kind of ["Issuer", "Certificate"]) {
    const plural = `${kind.toLowerCase()}s`;
    const schema = { openAPIV3Schema: { type: "object", "x-kubernetes-preserve-unknown-fields": true } };
    const versions = [{ name: "v1", served: true, storage: true, schema }];
    const spec = { group: "cert-manager.io", scope: "Namespaced", names: { kind, plural }, versions };
    await cluster.ok("POST", CRDS, { metadata: { name: `${plural}.cert-manager.io` }, spec });
    await eventually(() => cluster.list(`/apis/cert-manager.io/v1/${plural}`));
  }

  const [issued, seen] = [new Map(), new Set()];
  async function issue({ metadata: { namespace, name }, spec }) {
    if (issued.has(`${namespace}/${name}`)) return;
    await cluster.ok("GET", `/apis/cert-manager.io/v1/namespaces/${namespace}/issuers/${spec.issuerRef.name}`);
    const { cert, key } = await makeCertificate(spec.dnsNames);
    const stringData = { "tls.crt": cert, "tls.key": key, "ca.crt": cert };
    await cluster.ok("POST", `/api/v1/namespaces/${namespace}/secrets`, {
      metadata: { name: spec.secretName },
      type: "kubernetes.io/tls",
      stringData,
    });
    issued.set(`${namespace}/${name}`, btoa(cert));
  }
  async function inject(collection, { name, annotations, resourceVersion }) {
    const caBundle = issued.get(annotations?.["cert-manager.io/inject-ca-from"]);
    if (!caBundle || seen.has(resourceVersion)) return;
    const object = await cluster.ok("GET", `${collection}/${name}`);
    const lacking = (object.webhooks ?? [object.spec.conversion.webhook]).filter(
      (hook) => hook && hook.clientConfig.caBundle !== caBundle,
    );
    for (const { clientConfig } of lacking) clientConfig.caBundle = caBundle;
    if (lacking.length > 0)
      await cluster.ok("PUT", `${collection}/${name}?fieldManager=cert-manager-cainjector`, object);
    seen.add(resourceVersion);
  }
  cluster.onStop(
    controlLoop(async () => {
      for (const certificate of await cluster.list("/apis/cert-manager.io/v1/certificates")) await issue(certificate);
      for (const collection of HOLDERS)
        for (const { metadata } of (await cluster.ok("GET", collection, undefined, METADATA)).items)
          await inject(collection, metadata);
    }),
  );
}
