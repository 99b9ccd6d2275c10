# The standard channel, with the annotation that has cert-manager fill in the conversion webhook's caBundle.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../../crds/standard
commonAnnotations:
  cert-manager.io/inject-ca-from: opentelemetry-operator-system/otel-crdgen-webhook
