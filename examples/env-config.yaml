# yaml-language-server: $schema=../generated/instrumentation.schema.json
apiVersion: opentelemetry.io/v1beta1
kind: Instrumentation
metadata:
  name: env-config
spec:
  envConfig:
    exporter:
      endpoint: http://$(OTEL_NODE_IP):4318
      protocol: http/protobuf
    propagators: [tracecontext, baggage]
    sampler:
      type: parentbased_traceidratio
      argument: "0.25"
  resource:
    serviceMetadata:
      enabled: true # the app.kubernetes.io/* labels name the service
