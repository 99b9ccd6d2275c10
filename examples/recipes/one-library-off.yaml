apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: one-library-off
spec:
  declarativeConfig:
    file_format: "1.1"
    propagator:
      composite: [{ tracecontext: {} }, { baggage: {} }]
    tracer_provider:
      processors:
        - batch:
            exporter:
              otlp_http: { endpoint: "http://collector:4318/v1/traces" }
    distribution:
      javaagent:
        instrumentation:
          disabled: [http_url_connection]
