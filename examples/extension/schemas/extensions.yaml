extensions:
  - at: [SpanExporter, LogRecordExporter]
    key: example_cloud
    schema: example-cloud-exporter.schema.json
  - at: ExperimentalInstrumentation.java
    key: example_profiler
    schema: example-profiler.schema.yaml
