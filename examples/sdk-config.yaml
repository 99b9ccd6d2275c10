# yaml-language-server: $schema=../generated/config.schema.json
# A bare SDK config file, as OTEL_CONFIG_FILE names it.
file_format: "1.1"
tracer_provider:
  sampler:
    always_on: # keep everything
  processors:
    - batch:
        schedule_delay: ${DELAY:-250}
        exporter:
          otlp_grpc:
            endpoint: http://collector:4317
propagator:
  composite_list: tracecontext,baggage
