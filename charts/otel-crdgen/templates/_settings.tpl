{{/* One Deployment's settings as JSON: its own over those for both, and those over the defaults. */}}
{{- define "otel-crdgen.settings" -}}
{{- $values := (first .).Values -}}
{{- $injects := eq (index . 1) "injector" -}}
{{- $settings := fromYaml `
resources:
  requests: { cpu: 50m }
  limits: { memory: 1Gi }
containerSecurityContext:
  runAsNonRoot: true
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
  seccompProfile: { type: RuntimeDefault }
` -}}
{{- $_ := set $settings.resources.requests "memory" ($injects | ternary "256Mi" "128Mi") -}}
{{- $settings = mergeOverwrite $settings (omit $values "global" "madeCertificate" | deepCopy) ($injects | ternary $values.injection $values.webhook | deepCopy) -}}

{{- $port := $values.webhook.port -}}
{{- if $injects -}}
  {{- $other := include "otel-crdgen.settings" (list (first .) "webhook") | fromJson -}}
  {{- if and $settings.hostNetwork $other.hostNetwork -}}
    {{- $port = add1 $other.port -}}
    {{- if eq (int $settings.securePort) (int $other.port) -}}
      {{- fail "on the host's network the two Deployments need different ports; change injection.securePort" -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- $_ := set $settings "port" (int ($settings.securePort | default $port)) -}}

{{- if lt $settings.port 1024 -}}
  {{- if $settings.hostNetwork -}}
    {{- fail "on the host's network a pod that is not root cannot listen below port 1024; change webhook.port or securePort" -}}
  {{- end -}}
  {{- $context := $settings.securityContext | default dict -}}
  {{- $lowPorts := dict "name" "net.ipv4.ip_unprivileged_port_start" "value" (toString $settings.port) -}}
  {{- $_ := set $settings "securityContext" (set $context "sysctls" (append ($context.sysctls | default list) $lowPorts)) -}}
{{- end -}}
{{- if and $settings.hostNetwork (not $settings.strategy) -}}
  {{- $_ := set $settings "strategy" (dict "rollingUpdate" (dict "maxSurge" 0 "maxUnavailable" 1)) -}}
{{- end -}}
{{- $_ := set $settings "priorityClassName" ($settings.priorityClassName | default ($values.global).priorityClassName) -}}
{{- toJson $settings -}}
{{- end }}
