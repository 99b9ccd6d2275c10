# A config from before the first stable schema.
file_format: "0.3"
propagator:
  composite: [tracecontext, baggage]
tracer_provider:
  processors:
    - batch:
        exporter:
          otlp:
            protocol: http/protobuf
            endpoint: https://collector:4318/v1/traces
            certificate: /etc/tls/ca.pem # the cluster's CA
