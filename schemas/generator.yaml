# Settings of the generator. docs/internals/crd.md explains the limits.

# Where the API server finds the conversion webhook. The --webhook-* options override these.
webhook:
  service: otel-crdgen-webhook
  namespace: opentelemetry-operator-system
  port: 443
  path: /convert

# depth: how often a recursive type is inlined along one path. It is lowered if the CRD would pass maxBytes
# even without descriptions.
# maxBytes: the size as compact JSON. Client-side apply must fit the CRD into 262,144 bytes of annotations.
channels:
  standard: { depth: 3, maxBytes: 250000 }
  experimental: { depth: 2, maxBytes: 250000 }

# The recursive copies of a type have no descriptions in a CRD, except these, which people do look up.
describedCopies: [tracer_provider.sampler.parent_based.root]

# The columns of `kubectl get` for v1beta1 that differ from the released ones, as name: JSONPath. The API server shows
# the first match, so Endpoint is that of envConfig, or else of the first exporter of traces, metrics or logs.
columns:
  Endpoint: .spec['envConfig.exporter','declarativeConfig.tracer_provider.processors','declarativeConfig.meter_provider.readers','declarativeConfig.logger_provider.processors']..endpoint
  Format: .spec.declarativeConfig.file_format

# The length of a list whose entries have CEL rules. Without one the rules pass the API server's cost budget.
maxItems: 1000

# More properties that both channels keep untyped instead of pruning them, as Type.property. Only the experimental
# channel needs an entry, for a key that upstream has removed: schemas/formats/derived.yaml lists what is kept anyway.
retained: []

# The property of a config that states its schema version.
versionProperty: file_format

# Values for golden tests, by pattern, where the generator cannot make one up.
samples: {}

# Types that the schema lets be empty, and admission does not. A golden case that is about something else fills them.
nonEmpty: [ViewSelector]

# Where a config has the Java agent's options, as Type.key.
javaOptionsAt: ExperimentalInstrumentation.java

# Linked from doc comments and CRD descriptions.
referenceUrl: https://opentelemetry.io/docs/specs/otel-config/types/

# The experimental keys that the runtime reads or writes, as Type.key without the suffix, each with the paths below it
# that the runtime names too. Code gets a key's spelling from KEYS. Generation fails if upstream drops one of these.
usedKeys:
  DeclarativeConfig.instrumentation:
    [java, general.stability_opt_in_list, "general.http.semconv.{version,experimental,dual_emit}"]
  LogRecordExporter.otlp_file: [output_stream]
  PullMetricExporter.prometheus: [host, port]
  PushMetricExporter.otlp_file: [output_stream, temporality_preference, default_histogram_aggregation]
  Resource.detection: ["attributes.{included,excluded}", "detectors[].{host,process,service}"]
  Sampler.composite: ["rule_based.rules[].sampler.always_off"]
  Sampler.jaeger_remote: [endpoint, interval, initial_sampler]
  SpanExporter.otlp_file: [output_stream]

# The attributes that the runtime writes. Each becomes a constant; generation fails if upstream drops one.
writtenAttributes:
  - k8s.container.name
  - k8s.cronjob.name
  - k8s.cronjob.uid
  - k8s.daemonset.name
  - k8s.daemonset.uid
  - k8s.deployment.name
  - k8s.deployment.uid
  - k8s.job.name
  - k8s.job.uid
  - k8s.namespace.name
  - k8s.node.name
  - k8s.pod.name
  - k8s.pod.uid
  - k8s.replicaset.name
  - k8s.replicaset.uid
  - k8s.statefulset.name
  - k8s.statefulset.uid
  - service.instance.id
  - service.name
  - service.namespace
  - service.version
