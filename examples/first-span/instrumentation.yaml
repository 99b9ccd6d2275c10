# yaml-language-server: $schema=../../generated/instrumentation.schema.json
apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: first-span
spec:
  resource:
    attributes:
      deployment.environment.name: demo
  declarativeConfig:
    file_format: "1.1"
    propagator:
      composite:
        - tracecontext: {}
    tracer_provider:
      processors:
        - batch:
            schedule_delay: 500
            exporter:
              otlp_http:
                endpoint: http://collector:4318/v1/traces
