apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: health-checks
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
      sampler:
        parent_based:
          root:
            rule_based_routing:
              span_kind: SERVER
              rules:
                - { action: DROP, attribute: url.path, pattern: ^/health }
              fallback_sampler: { always_on: {} }
