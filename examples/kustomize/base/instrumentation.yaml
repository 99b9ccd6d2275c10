apiVersion: opentelemetry.io/v1alpha1
kind: Instrumentation
metadata:
  name: default
spec:
  exporter:
    endpoint: http://collector:4318
  sampler:
    type: parentbased_traceidratio
    argument: "1"
