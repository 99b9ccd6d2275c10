apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: shop
spec:
  python:
    image: python-agent:1
  declarativeConfig:
    file_format: "1.1"
    propagator: { composite_list: tracecontext }
    tracer_provider:
      processors:
        - batch:
            exporter:
              otlp_http:
                encoding: json
                endpoint: http://collector:4318/v1/traces
