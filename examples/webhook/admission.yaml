# Judges the object as it will be stored, and gives the warnings.
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingWebhookConfiguration
metadata:
  name: otel-crdgen
  annotations:
    cert-manager.io/inject-ca-from: opentelemetry-operator-system/otel-crdgen-webhook
webhooks:
  - name: validate.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    sideEffects: None
    failurePolicy: Fail
    timeoutSeconds: 10
    # Both versions, each as it was written: converting first would prune a misspelt field before it is seen.
    matchPolicy: Exact
    rules:
      - apiGroups: [opentelemetry.io]
        apiVersions: [v1alpha1, v1beta1]
        resources: [instrumentations]
        operations: [CREATE, UPDATE]
        scope: Namespaced
    clientConfig:
      service:
        name: otel-crdgen-webhook
        namespace: opentelemetry-operator-system
        port: 443
        path: /validate
---
# Runs before the schema is checked, so that a mistake gets a plain message, and by its name before the operator's
# webhook. It also removes what kubectl apply leaves behind when a manifest changes its version or its mode.
apiVersion: admissionregistration.k8s.io/v1
kind: MutatingWebhookConfiguration
metadata:
  name: 00-otel-crdgen
  annotations:
    cert-manager.io/inject-ca-from: opentelemetry-operator-system/otel-crdgen-webhook
webhooks:
  - name: mutate.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    sideEffects: None
    failurePolicy: Fail
    timeoutSeconds: 10
    matchPolicy: Exact
    rules:
      - apiGroups: [opentelemetry.io]
        apiVersions: [v1alpha1, v1beta1]
        resources: [instrumentations]
        operations: [CREATE, UPDATE]
        scope: Namespaced
    clientConfig:
      service:
        name: otel-crdgen-webhook
        namespace: opentelemetry-operator-system
        port: 443
        path: /mutate
