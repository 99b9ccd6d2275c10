// Stands in for the operator's chart, 0.122.0. OPERATOR_CHART names a copy of the real one to run the guides on instead.
import { readFileSync } from "node:fs";
import { scratch } from "../cli.js";
import { operatorCrd } from "../upstream.js";

/**
 * As in the real chart: one switch covers all CRDs, which are templates. The certificate's Secret is a hook, and is made
 * anew at each rendering unless `recreate` is off and the cluster has one. The collector's CRD names its authority.
 */
const TEMPLATE = `
{{- $secret := (lookup "v1" "Secret" .Release.Namespace "serving").data }}
{{- if or .Values.admissionWebhooks.autoGenerateCert.recreate (not $secret) }}
{{- $made := genCA "stand-in" 365 }}
{{- $secret = dict "ca.crt" (b64enc $made.Cert) "tls.crt" (b64enc $made.Cert) "tls.key" (b64enc $made.Key) }}
{{- end }}
apiVersion: v1
kind: Secret
type: kubernetes.io/tls
metadata:
  name: serving
  labels: { app.kubernetes.io/instance: {{ .Release.Name }}, app.kubernetes.io/component: webhook }
  annotations: { helm.sh/hook: "pre-install,pre-upgrade", helm.sh/hook-delete-policy: before-hook-creation }
data: {{ toJson $secret }}
{{- if .Values.crds.create }}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: opentelemetrycollectors.opentelemetry.io
spec:
  group: opentelemetry.io
  scope: Namespaced
  names: { kind: OpenTelemetryCollector, plural: opentelemetrycollectors }
  versions: [{ name: v1beta1, served: true, storage: true, schema: { openAPIV3Schema: { type: object } } }]
  conversion:
    strategy: Webhook
    webhook:
      conversionReviewVersions: [v1]
      clientConfig: { caBundle: {{ get $secret "ca.crt" }}, service: { name: operator, namespace: {{ .Release.Namespace }} } }
---
{{ .Files.Get "crd.yaml" }}
{{- end }}
`;

export const operatorChart = () =>
  scratch({
    "Chart.yaml": "apiVersion: v2\nname: operator\nversion: 1.0.0\n",
    "values.yaml": "crds: { create: true }\nadmissionWebhooks: { autoGenerateCert: { recreate: true } }\n",
    "crd.yaml": readFileSync(operatorCrd, "utf8"),
    "templates/all.yaml": TEMPLATE,
  });
