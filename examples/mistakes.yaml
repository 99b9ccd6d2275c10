# An Instrumentation with mistakes that people often make. See docs/reference/findings.md.
apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: mistakes
spec:
  declarativeConfig:
    file_format: "1.1"
    propagator:
      composite_list: tracecontext
    tracer_provider:
      processors:
        - batch:
            schedule_delay: 5s
            exporter:
              otlp_http:
                endpoint: http://collector:4318
