apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: example-cloud
spec:
  declarativeConfig:
    file_format: "1.1"
    propagator:
      composite:
        - tracecontext: {}
    tracer_provider:
      processors:
        - batch:
            exporter:
              example_cloud:
                region: eu
                retention_days: ${RETENTION_DAYS:-7}
                tags: [shop, checkout]
    instrumentation/development:
      java:
        example_profiler:
          enabled: true
