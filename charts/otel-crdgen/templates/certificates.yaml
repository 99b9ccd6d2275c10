{{- if eq .Values.certificates.source "chart" }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "otel-crdgen.name" . }}-tls
  namespace: {{ .Release.Namespace | quote }}
type: kubernetes.io/tls
data: {{ include "otel-crdgen.certificate" . }}
{{- else }}
apiVersion: cert-manager.io/v1
kind: Issuer
{{ include "otel-crdgen.metadata" (list . "webhook") }}
spec:
  selfSigned: {}
{{- range .Values.injection.enabled | ternary (list "webhook" "injector") (list "webhook") }}
---
apiVersion: cert-manager.io/v1
kind: Certificate
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  secretName: {{ include "otel-crdgen.secretName" (list $ .) }}
  dnsNames:
    - {{ include "otel-crdgen.component" (list $ .) }}.{{ $.Release.Namespace }}.svc
  issuerRef:
    name: {{ include "otel-crdgen.component" (list $ "webhook") }}
{{- end }}
{{- end }}
