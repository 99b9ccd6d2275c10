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
{{- $namespaces := deepCopy (.Values.injection.namespaceSelector | default dict) }}
{{- $leftOut := dict "key" "kubernetes.io/metadata.name" "operator" "NotIn" "values" (list "kube-system" .Release.Namespace) }}
{{- $_ := set $namespaces "matchExpressions" (prepend ($namespaces.matchExpressions | default list) $leftOut) }}
{{- range $kind, $verb := dict "Mutating" "inject" "Validating" "report" }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: {{ $kind }}WebhookConfiguration
metadata:
  name: {{ $name }}
  {{- include "otel-crdgen.labelled" (list $ (dict) (include "otel-crdgen.caAnnotation" (list $ "injector") | fromYaml)) | indent 2 }}
webhooks:
  - name: {{ $verb }}.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    {{- if eq $kind "Mutating" }}
    sideEffects: None
    reinvocationPolicy: IfNeeded
    {{- else }}
    sideEffects: NoneOnDryRun
    {{- end }}
    failurePolicy: Ignore
    timeoutSeconds: {{ $.Values.injection.timeoutSeconds | default 5 }}
    namespaceSelector: {{ toJson $namespaces }}
    {{- with $.Values.injection.objectSelector }}
    objectSelector: {{ toJson . }}
    {{- end }}
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE], scope: Namespaced }
    {{- include "otel-crdgen.clientConfig" (list $ "injector" (print "/" $verb)) | nindent 4 }}
{{- end }}
{{- end }}
