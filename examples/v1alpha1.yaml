# The checkout team's settings.
apiVersion: opentelemetry.io/v1alpha1
kind: Instrumentation
metadata:
  name: checkout
spec:
  # One collector for the whole cluster.
  exporter:
    endpoint: http://collector:4318
  sampler:
    type: parentbased_traceidratio
    argument: "0.1" # one trace in ten
  resource:
    resourceAttributes:
      team: checkout
  python:
    volumeLimitSize: 300Mi # the agent outgrew the default
    resourceRequirements:
      limits:
        memory: 64Mi
