resources:
  - instrumentation.yaml
