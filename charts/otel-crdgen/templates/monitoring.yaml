{{- $monitor := (.Values.prometheus).servicemonitor | default dict }}
{{- if $monitor.enabled }}
{{- range include "otel-crdgen.components" . | splitList " " }}
{{- $name := include "otel-crdgen.component" (list $ .) }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
{{ include "otel-crdgen.metadata" (list $ . $monitor.labels) }}
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ $name }}
  endpoints:
    - port: https
      scheme: https
      interval: {{ $monitor.interval | default "60s" | quote }}
      scrapeTimeout: {{ $monitor.scrapeTimeout | default "30s" | quote }}
      tlsConfig:
        serverName: {{ $name }}.{{ $.Release.Namespace }}.svc
        ca:
          secret: { name: {{ include "otel-crdgen.secretName" (list $ .) }}, key: ca.crt }
{{- if dig "alerts" true $monitor }}
{{- $series := printf "{job=%q, namespace=%q}" $name $.Release.Namespace }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "otel-crdgen.metadata" (list $ . $monitor.labels) }}
spec:
  groups:
    - name: {{ $name }}
      rules:
        - alert: OtelCrdgen{{ title . }}Down
          expr: {{ printf "absent(up%s == 1)" $series | quote }}
          for: 2m
          labels: { severity: critical }
          annotations:
            {{- if eq . "webhook" }}
            summary: No pod of {{ $name }} answers, so Instrumentations cannot be converted or written.
            {{- else }}
            summary: No pod of {{ $name }} answers, so new pods get nothing that only v1beta1 says.
        - alert: OtelCrdgenCacheOutOfDate
          expr: {{ printf "otel_crdgen_cache_current%s == 0" $series | quote }}
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: A pod of {{ $name }} cannot watch the cluster, so new pods may get old settings.
            {{- end }}
{{- end }}
{{- end }}
{{- end }}
