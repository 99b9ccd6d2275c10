apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: vendor-token
spec:
  env:
    - name: VENDOR_TOKEN
      valueFrom:
        secretKeyRef: { name: vendor, key: token }
  declarativeConfig:
    file_format: "1.1"
    propagator:
      composite: [{ tracecontext: {} }, { baggage: {} }]
    tracer_provider:
      processors:
        - batch:
            exporter:
              otlp_http:
                endpoint: https://otlp.vendor.example/v1/traces
                headers:
                  - { name: authorization, value: "Bearer ${VENDOR_TOKEN}" }
