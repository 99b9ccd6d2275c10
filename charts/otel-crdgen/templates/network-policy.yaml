{{- range include "otel-crdgen.components" . | splitList " " }}
{{- $settings := include "otel-crdgen.settings" (list $ .) | fromJson }}
{{- if ($settings.networkPolicy).enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: {{ include "otel-crdgen.component" (list $ .) }}
  policyTypes: [Ingress, Egress]
  ingress:
    {{- with $settings.networkPolicy.ingress }} {{ toJson . }}
    {{- else }}
    - ports:
        - { port: {{ int $settings.port }}, protocol: TCP }
    {{- end }}
  {{- if $settings.networkPolicy.egress }}
  egress: {{ toJson $settings.networkPolicy.egress }}
  {{- else if eq . "injector" }}
  egress:
    - ports:
        - { port: 443, protocol: TCP }
        - { port: 6443, protocol: TCP }
        - { port: 53, protocol: TCP }
        - { port: 53, protocol: UDP }
  {{- end }}
{{- end }}
{{- end }}
