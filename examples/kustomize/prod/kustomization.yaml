resources:
  - ../base
patches:
  - target:
      version: v1alpha1
      kind: Instrumentation
    patch: |-
      - op: replace
        path: /spec/sampler/argument
        value: "0.01"
