{{/* The data of the chart's own Secret: what the cluster has, or else a new certificate, the same for every template. */}}
{{- define "otel-crdgen.certificate" -}}
{{- if not (hasKey .Values "madeCertificate") -}}
  {{- $name := include "otel-crdgen.name" . -}}
  {{- $data := (lookup "v1" "Secret" .Release.Namespace (print $name "-tls")).data -}}
  {{- if not $data -}}
    {{- $ca := genCA "otel-crdgen-ca" 3650 -}}
    {{- $hosts := list (printf "%s-webhook.%s.svc" $name .Release.Namespace) (printf "%s-injector.%s.svc" $name .Release.Namespace) -}}
    {{- $pair := genSignedCert "otel-crdgen" nil $hosts 3650 $ca -}}
    {{- $data = dict "ca.crt" (b64enc $ca.Cert) "tls.crt" (b64enc $pair.Cert) "tls.key" (b64enc $pair.Key) -}}
  {{- end -}}
  {{- $_ := set .Values "madeCertificate" $data -}}
{{- end -}}
{{- toJson .Values.madeCertificate -}}
{{- end }}

{{- define "otel-crdgen.secretName" -}}
{{- if eq (first .).Values.certificates.source "chart" -}}
{{ include "otel-crdgen.name" (first .) }}-tls
{{- else -}}
{{ include "otel-crdgen.component" . }}
{{- end -}}
{{- end }}

{{- define "otel-crdgen.caAnnotation" -}}
{{- if eq (first .).Values.certificates.source "cert-manager" -}}
cert-manager.io/inject-ca-from: {{ (first .).Release.Namespace }}/{{ include "otel-crdgen.component" . }}
{{- end -}}
{{- end }}
