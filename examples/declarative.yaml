# yaml-language-server: $schema=../generated/instrumentation.schema.json
apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: declarative
spec:
  env:
    - name: API_KEY
      valueFrom:
        secretKeyRef:
          name: telemetry
          key: api-key
  resource:
    attributes:
      deployment.environment.name: production
  declarativeConfig:
    file_format: "1.1"
    propagator:
      composite:
        - tracecontext: {}
        - baggage: {}
    tracer_provider:
      sampler:
        parent_based:
          root:
            trace_id_ratio_based:
              ratio: ${SAMPLING_RATIO:-0.25}
      processors:
        - batch:
            exporter:
              otlp_http:
                endpoint: http://collector:4318/v1/traces
                headers:
                  - name: x-api-key
                    value: ${API_KEY}
