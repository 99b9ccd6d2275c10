{{- if eq .Values.certificates.source "chart" }}
{{- /* cert-manager owns each caBundle, so Helm would switch the pods and then fail to switch their callers. */}}
{{- $name := include "otel-crdgen.name" . }}
{{- $live := lookup "admissionregistration.k8s.io/v1" "ValidatingWebhookConfiguration" "" $name }}
{{- if dig "metadata" "annotations" "cert-manager.io/inject-ca-from" "" $live }}
{{- fail (printf "this release uses cert-manager, and nothing was changed. To switch, run: kubectl annotate validatingwebhookconfiguration %s cert-manager.io/inject-ca-from- and then upgrade with --force-conflicts" $name) }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}-tls
  namespace: {{ .Release.Namespace | quote }}
  {{- include "otel-crdgen.labelled" (list . (dict) (dict)) | indent 2 }}
type: kubernetes.io/tls
data: {{ include "otel-crdgen.certificate" . }}
{{- else }}
{{- if not .Values.certificates.issuerRef }}
apiVersion: cert-manager.io/v1
kind: Issuer
{{ include "otel-crdgen.metadata" (list . "webhook") }}
spec:
  selfSigned: {}
{{- end }}
{{- range include "otel-crdgen.components" . | splitList " " }}
---
apiVersion: cert-manager.io/v1
kind: Certificate
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  secretName: {{ include "otel-crdgen.secretName" (list $ .) }}
  subject:
    organizations: [otel-crdgen]
  dnsNames:
    - {{ include "otel-crdgen.component" (list $ .) }}.{{ $.Release.Namespace }}.svc
  issuerRef: {{ $.Values.certificates.issuerRef | default (dict "name" (include "otel-crdgen.component" (list $ "webhook"))) | toJson }}
{{- end }}
{{- end }}
