{{/* A template that takes a list gets the chart's root, and then "webhook" or "injector". */}}

{{/* Starts with a letter and has no dot, as a Service's name must, and leaves room for "-injector". */}}
{{- define "otel-crdgen.name" -}}
{{- $name := hasPrefix "otel-crdgen" .Release.Name | ternary .Release.Name (print "otel-crdgen-" .Release.Name) -}}
{{- regexReplaceAll "-+$" ($name | replace "." "-" | trunc 54) "" -}}
{{- end }}

{{- define "otel-crdgen.component" -}}
{{- include "otel-crdgen.name" (first .) }}-{{ index . 1 -}}
{{- end }}

{{- define "otel-crdgen.components" -}}
webhook{{ if .Values.injection.enabled }} injector{{ end }}
{{- end }}

{{/* Takes the root, labels and annotations. Their values are text, whatever they look like in the values. */}}
{{- define "otel-crdgen.labelled" -}}
{{- $labels := merge (dict) (index . 1 | default dict) (((first .).Values.global).commonLabels | default dict) -}}
{{- range $field, $map := dict "labels" $labels "annotations" (index . 2) }}
{{- with $map }}
{{ $field }}:
  {{- range $key, $value := . }}
  {{ quote $key }}: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
  {{- end }}
{{- end }}
{{- end }}
{{- end }}

{{/* The third and the fourth entry, if there are any, are labels and annotations. */}}
{{- define "otel-crdgen.metadata" -}}
{{- $entries := concat . (list (dict) (dict)) -}}
metadata:
  name: {{ include "otel-crdgen.component" . }}
  namespace: {{ (first .).Release.Namespace | quote }}
  {{- include "otel-crdgen.labelled" (list (first .) (index $entries 2) (index $entries 3)) | indent 2 }}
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
