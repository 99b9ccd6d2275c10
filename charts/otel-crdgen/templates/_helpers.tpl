{{/* A template that takes a list gets the chart's root, and then "webhook" or "injector". */}}

{{/* Starts with a letter and has no dot, as a Service's name must, and leaves room for "-injector". */}}
{{- define "otel-crdgen.name" -}}
{{- $name := hasPrefix "otel-crdgen" .Release.Name | ternary .Release.Name (print "otel-crdgen-" .Release.Name) -}}
{{- regexReplaceAll "-+$" ($name | replace "." "-" | trunc 54) "" -}}
{{- end }}

{{- define "otel-crdgen.component" -}}
{{- include "otel-crdgen.name" (first .) }}-{{ index . 1 -}}
{{- end }}

{{- define "otel-crdgen.metadata" -}}
metadata:
  name: {{ include "otel-crdgen.component" . }}
  namespace: {{ (first .).Release.Namespace | quote }}
{{- end }}

{{/* The third entry is the path. */}}
{{- define "otel-crdgen.clientConfig" -}}
{{- $root := first . -}}
clientConfig:
  {{- if eq $root.Values.certificates.source "chart" }}
  caBundle: {{ get (include "otel-crdgen.certificate" $root | fromJson) "ca.crt" }}
  {{- end }}
  service:
    name: {{ include "otel-crdgen.component" . }}
    namespace: {{ $root.Release.Namespace | quote }}
    port: 443
    path: {{ index . 2 }}
{{- end }}
