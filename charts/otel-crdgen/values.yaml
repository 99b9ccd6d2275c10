# standard stores the experimental parts of a config as they are written. experimental gives them types.
channel: standard

crd:
  # false starts only the webhooks, so that they are ready before the CRD depends on them.
  install: true

injection:
  # The pod webhook, without which no pod gets a declarativeConfig from the released operator.
  enabled: true
  # The languages whose agents read a config file.
  languages: [java, python]

# For each of the two Deployments.
replicas: 2

image:
  # No image is published. Build one as docs/package.md says.
  repository: otel-crdgen
  # Empty means the chart's appVersion.
  tag: ""
  pullSecrets: []

webhook:
  # The port of the pods. A private GKE cluster lets its API server reach only 443 and 10250.
  port: 9443

certificates:
  # cert-manager, or chart: one that lasts ten years, made at the first install and kept across upgrades.
  source: cert-manager
