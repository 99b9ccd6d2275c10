{{- /* examples/webhook/admission.yaml explains both. */}}
{{- range $kind, $verb := dict "Mutating" "mutate" "Validating" "validate" }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: {{ $kind }}WebhookConfiguration
metadata:
  name: {{ if eq $kind "Mutating" }}00-{{ end }}{{ include "otel-crdgen.name" $ }}
  {{- include "otel-crdgen.labelled" (list $ (dict) (include "otel-crdgen.caAnnotation" (list $ "webhook") | fromYaml)) | indent 2 }}
webhooks:
  - name: {{ $verb }}.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    sideEffects: None
    failurePolicy: Fail
    timeoutSeconds: {{ $.Values.webhook.timeoutSeconds | default 10 }}
    matchPolicy: Exact
    rules:
      - apiGroups: [opentelemetry.io]
        apiVersions: [v1alpha1, v1beta1]
        resources: [instrumentations]
        operations: [CREATE, UPDATE]
        scope: Namespaced
    {{- include "otel-crdgen.clientConfig" (list $ "webhook" (print "/" $verb)) | nindent 4 }}
{{- end }}
