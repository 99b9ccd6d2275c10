{{- /* examples/webhook/inject.yaml explains these. */}}
{{- if .Values.injection.enabled }}
{{- $name := include "otel-crdgen.component" (list . "injector") }}
apiVersion: v1
kind: ServiceAccount
{{ include "otel-crdgen.metadata" (list . "injector") }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: {{ $name }}
  {{- include "otel-crdgen.labelled" (list . (dict) (dict)) | indent 2 }}
rules:
  - { apiGroups: [opentelemetry.io], resources: [instrumentations], verbs: [list, watch] }
  - { apiGroups: [""], resources: [namespaces], verbs: [list, watch] }
  - { apiGroups: [apps], resources: [replicasets], verbs: [get] }
  - { apiGroups: [batch], resources: [jobs], verbs: [get] }
  - { apiGroups: [""], resources: [events], verbs: [create] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: {{ $name }}
  {{- include "otel-crdgen.labelled" (list . (dict) (dict)) | indent 2 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: {{ $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ .Release.Namespace | quote }} }
{{- $onlyLabelled := .Values.injection.onlyLabelled }}
{{- range list (list "Mutating" "label" true) (list "Mutating" "inject" $onlyLabelled) (list "Validating" "report" $onlyLabelled) }}
{{- $verb := index . 1 }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: {{ first . }}WebhookConfiguration
metadata:
  name: {{ if eq $verb "label" }}00-{{ end }}{{ $name }}
  {{- include "otel-crdgen.labelled" (list $ (dict) (include "otel-crdgen.caAnnotation" (list $ "injector") | fromYaml)) | indent 2 }}
webhooks:
  {{- /* Selectors have no "or". So there is an entry for a namespace with each label, and one for a pod in any other. */}}
  {{- $isFiltered := index . 2 }}
  {{- $namespaces := $.Values.injection.namespaceSelector | default dict }}
  {{- $leftOut := dict "key" "kubernetes.io/metadata.name" "operator" "NotIn" "values" (list "kube-system" $.Release.Namespace) }}
  {{- $expressions := prepend ($namespaces.matchExpressions | default list) $leftOut }}
  {{- range $word := append (splitList " " "java nodejs python dotnet go apache-httpd nginx sdk") "" }}
  {{- if or $isFiltered (not $word) }}
  {{- $key := print "instrumentation.opentelemetry.io/inject-" $word }}
  {{- $own := $word | eq "" | ternary $expressions (append $expressions (dict "key" $key "operator" "Exists")) }}
  {{- $expressions = append $expressions (dict "key" $key "operator" "DoesNotExist") }}
  - name: {{ with $word }}{{ . }}.{{ end }}{{ $verb }}.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    sideEffects: {{ eq $verb "report" | ternary "NoneOnDryRun" "None" }}
    {{- if eq $verb "inject" }}
    reinvocationPolicy: IfNeeded
    {{- end }}
    failurePolicy: Ignore
    timeoutSeconds: {{ $.Values.injection.timeoutSeconds | default 5 }}
    namespaceSelector: {{ set (deepCopy $namespaces) "matchExpressions" $own | toJson }}
    {{- with $.Values.injection.objectSelector }}
    objectSelector: {{ toJson . }}
    {{- end }}
    {{- if and $isFiltered (not $word) }}
    matchConditions:
      - name: labelled
        expression: has(object.metadata.labels) && object.metadata.labels.exists(key, key.startsWith({{ quote $key }}))
    {{- end }}
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE], scope: Namespaced }
    {{- include "otel-crdgen.clientConfig" (list $ "injector" (print "/" $verb)) | nindent 4 }}
  {{- end }}
  {{- end }}
{{- end }}
{{- end }}
