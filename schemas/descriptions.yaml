# What each part of the SDK configuration, and of the Kubernetes types in the envelope, means.
# A key is Type, Type.field or Type=value, and a{b,c} stands for ab and ac. A field with no entry takes its type's.
# Say what it does, its unit, what leaving it out means and any trap. The type, the bounds and a stated default are added.
# An entry for something that the schema lacks is ignored, so that any release can be generated.

milliseconds:
  - Batch{Span,LogRecord}Processor.{schedule_delay,export_timeout}
  - Otlp{Http,Grpc}{,Metric}Exporter.timeout
  - PeriodicMetricReader.{interval,timeout}
  - ExperimentalJaegerRemoteSampler.interval

config:
  DeclarativeConfig: A whole SDK configuration file. It has no implicit parts, so a signal without a provider is off.
  DeclarativeConfig.file_format: The schema version that this config is written for, in quotes. An SDK refuses another major version.
  DeclarativeConfig.disabled: True turns all three signals off, and leaves the application running.
  DeclarativeConfig.log_level: How much the SDK says about itself. It does not filter the application's logs.
  DeclarativeConfig.tracer_provider: Turns tracing on. Without it no spans are recorded, and logs get no new trace IDs.
  DeclarativeConfig.meter_provider: Turns metrics on. Without it nothing is measured.
  DeclarativeConfig.logger_provider: Turns the export of logs on. Without it they stay in the application.
  DeclarativeConfig.propagator: The headers that carry a trace between services. Without it each service starts its own traces.
  Distribution: Settings that only one vendor's build of an SDK reads, under that build's name.
  SeverityNumber: How serious a log record is. Each level has four steps, and a higher step is more serious.
  SeverityNumber=trace{,2,3,4}: The finest detail, usually turned off.
  SeverityNumber=debug{,2,3,4}: Detail for finding a fault.
  SeverityNumber=info{,2,3,4}: Normal operation.
  SeverityNumber=warn{,2,3,4}: Something unusual that did not fail.
  SeverityNumber=error{,2,3,4}: An operation failed.
  SeverityNumber=fatal{,2,3,4}: The application cannot go on.

  # Limits
  AttributeLimits: Caps on the attributes of spans and logs. A provider's own limits win over these.
  SpanLimits: Caps on the size of one span. They win over attribute_limits, and what exceeds them is dropped.
  LogRecordLimits: Caps on the size of one log record. They win over attribute_limits.
  "{Attribute,Span,LogRecord}Limits.attribute_value_length_limit": Longer text values are cut to this many characters. Unset keeps them whole.
  "{Attribute,Span,LogRecord}Limits.attribute_count_limit": Attributes past this number are dropped.
  SpanLimits.event_count_limit: Events past this number are dropped. A recorded exception is an event.
  SpanLimits.link_count_limit: Links to other spans past this number are dropped.
  SpanLimits.event_attribute_count_limit: Attributes past this number are dropped from each event.
  SpanLimits.link_attribute_count_limit: Attributes past this number are dropped from each link.

  # Resource
  Resource: Attributes that say who sent the telemetry, such as service.name. Injection adds those of the pod.
  Resource.attributes: Fixed attributes. They win over attributes_list and over detected ones.
  Resource.attributes_list: More attributes as key=value,key=value with percent-encoding, which suits one variable.
  Resource.schema_url: Says which version of the semantic conventions the names follow. It renames nothing by itself.
  AttributeNameValue: One attribute of the resource.
  AttributeNameValue.name: The attribute's key, such as service.namespace.
  AttributeNameValue.value: What the attribute holds. Anything but text needs a matching type, and null leaves the attribute out.
  AttributeType: The type of the attribute's value. It is not inferred, so a number or a boolean needs it.
  AttributeType=string: Text.
  AttributeType=bool: True or false.
  AttributeType=int: A whole number of up to 64 bits.
  AttributeType=double: A number with a fraction.
  AttributeType=string_array: A list of texts.
  AttributeType=bool_array: A list of booleans.
  AttributeType=int_array: A list of whole numbers.
  AttributeType=double_array: A list of numbers with fractions.
  ExperimentalResourceDetection: Lets the SDK find attributes by itself at start-up. Unset finds none, though agents do without a file.
  ExperimentalResourceDetection.attributes: Which of the detected keys are kept. Unset keeps all of them.
  ExperimentalResourceDetection.detectors: What the SDK looks at. Some SDKs do not start if they lack one of these.
  ExperimentalResourceDetector: One source of detected attributes.
  ExperimentalContainerResourceDetector: Finds container.id. The Node SDK refuses it.
  ExperimentalHostResourceDetector: Finds host.* and os.*. In a pod, host.name is usually the pod's name.
  ExperimentalProcessResourceDetector: Finds process.*, which can include a command line with secrets in it.
  ExperimentalServiceResourceDetector: Takes service.name from OTEL_SERVICE_NAME, and makes up a service.instance.id.
  IncludeExclude: Picks names by pattern, where * is any text and ? is one character. Case matters.
  IncludeExclude.included: The names to keep, with * and ? as wildcards. Unset keeps every name.
  IncludeExclude.excluded: The names to drop, even if they are included. Unset drops none.

  # Propagation
  Propagator: The headers that carry a trace between services.
  Propagator.composite: The formats to read and write. Every one is written, so list the old and the new during a change.
  Propagator.composite_list: More formats as names with commas between them, which suits one variable.
  TextMapPropagator: One format of headers.
  TraceContextPropagator: The W3C traceparent and tracestate headers. Most services expect these.
  BaggagePropagator: The W3C baggage header, for the application's own pairs. It carries no trace, and reaches third parties too.
  B3Propagator: Zipkin's single b3 header.
  B3MultiPropagator: Zipkin's X-B3-* headers.

  # Traces and logs
  TracerProvider: How spans are sampled, limited and sent.
  TracerProvider.processors: Where finished spans go. Each entry gets every sampled span, so two entries send it twice.
  TracerProvider.sampler: Which traces are kept. Unset follows the caller's decision, and keeps every new trace.
  LoggerProvider: How log records are limited and sent.
  LoggerProvider.processors: Where log records go. Each entry gets every record, so two entries send it twice.
  SpanProcessor: One step that finished spans pass through.
  LogRecordProcessor: One step that log records pass through.
  Batch{Span,LogRecord}Processor: Queues the data and sends it in the background. Use this in production.
  Batch{Span,LogRecord}Processor.schedule_delay: Milliseconds to wait before a batch that is not full is sent.
  Batch{Span,LogRecord}Processor.export_timeout: Milliseconds before a batch is given up. 0 waits for ever.
  Batch{Span,LogRecord}Processor.max_queue_size: How many items may wait. More are dropped.
  Batch{Span,LogRecord}Processor.max_export_batch_size: How many items go into one request. Keep it within max_queue_size.
  Simple{Span,LogRecord}Processor: Sends each item at once, which can slow the application. It suits debugging.
  ExperimentalEventToSpanEventBridgeLogRecordProcessor: Copies a log record that is an event onto the current span.
  IdGenerator: How new trace and span IDs are made. Unset makes random ones.
  RandomIdGenerator: Random IDs, which sampling by ratio relies on.

  # Exporters
  SpanExporter: Where the spans are sent.
  LogRecordExporter: Where the log records are sent.
  PushMetricExporter: Where the metrics are sent.
  PullMetricExporter: How the metrics are offered to a scraper.
  OtlpHttp{,Metric}Exporter: Sends OTLP over HTTP, usually to port 4318.
  OtlpGrpc{,Metric}Exporter: Sends OTLP over gRPC, usually to port 4317.
  OtlpHttpExporter.endpoint: The full URL, used as written, so end it with /v1/traces or /v1/logs. Unset sends to localhost:4318.
  OtlpHttpMetricExporter.endpoint: The full URL, used as written, so end it with /v1/metrics.
  OtlpGrpc{,Metric}Exporter.endpoint: The receiver's URL, with no path. https:// encrypts, and http:// does not.
  Otlp{Http,Grpc}{,Metric}Exporter.headers: Sent with every request. They win over headers_list.
  Otlp{Http,Grpc}{,Metric}Exporter.headers_list: More headers as key=value,key=value, which suits a variable from a Secret.
  Otlp{Http,Grpc}{,Metric}Exporter.compression: Write gzip for smaller requests, or none.
  Otlp{Http,Grpc}{,Metric}Exporter.timeout: Milliseconds that one export may take. 0 waits for ever.
  NameStringValuePair: One header.
  NameStringValuePair.name: The header's name.
  NameStringValuePair.value: Its text. Use ${VAR} for a secret. Null leaves the header out.
  OtlpHttpEncoding: The format of a request's body.
  OtlpHttpEncoding=protobuf: Binary, which every receiver reads.
  OtlpHttpEncoding=json: Text, which is larger and which not every SDK writes.
  "{Http,Grpc}Tls": Certificates for an https:// endpoint. With http:// they are not used.
  "{Http,Grpc}Tls.ca_file": The path in the container of the CA to trust, as PEM. Unset trusts the system's.
  "{Http,Grpc}Tls.cert_file": The path of a client certificate, as PEM. It needs key_file.
  "{Http,Grpc}Tls.key_file": The path of the client's private key, as PEM. It needs cert_file.
  GrpcTls.insecure: True turns encryption off for an endpoint with no scheme. It does not skip verification.
  Console{,Metric}Exporter: Prints to standard output for debugging, in a form that each SDK chooses.
  ExperimentalOtlpFile{,Metric}Exporter: Writes OTLP as lines of JSON, for a collector that reads files or container logs.
  ExperimentalOtlpFile{,Metric}Exporter.output_stream: Write stdout, or a URL such as file:///var/log/otel.jsonl.

  # Sampling
  Sampler: Decides when a span starts whether it is kept.
  AlwaysOnSampler: Keeps every span, whatever the caller decided.
  AlwaysOffSampler: Keeps no span. Context is still passed on.
  TraceIdRatioBasedSampler: Keeps a share of traces and ignores the caller. Put it under parent_based.root for whole traces.
  ExperimentalProbabilitySampler: Keeps a share of traces, and notes that share in tracestate so that a backend can scale its counts.
  "{TraceIdRatioBased,ExperimentalProbability,ExperimentalComposableProbability}Sampler.ratio": The share to keep. 0.01 is one trace in a hundred.
  ParentBasedSampler: Follows the caller's decision, which keeps traces whole. Usually only root is set.
  ParentBasedSampler.root: Decides for a span that starts a new trace.
  ParentBasedSampler.remote_parent_sampled: Decides when another service kept the parent.
  ParentBasedSampler.remote_parent_not_sampled: Decides when another service dropped the parent.
  ParentBasedSampler.local_parent_sampled: Decides when this process kept the parent.
  ParentBasedSampler.local_parent_not_sampled: Decides when this process dropped the parent.
  ExperimentalJaegerRemoteSampler: Fetches its sampling rules from a Jaeger server, so that they change without a restart.
  ExperimentalJaegerRemoteSampler.endpoint: The URL of the server that has the rules.
  ExperimentalJaegerRemoteSampler.interval: Milliseconds between two fetches of the rules.
  ExperimentalJaegerRemoteSampler.initial_sampler: Decides until the first fetch succeeds, which is for ever if the server cannot be reached.
  ExperimentalComposableSampler: A sampler that is built from parts, such as rules, and still notes its share in tracestate.
  ExperimentalComposableAlwaysOnSampler: Keeps every span that gets here.
  ExperimentalComposableAlwaysOffSampler: Drops every span that gets here.
  ExperimentalComposableProbabilitySampler: Keeps a share of the traces that get here.
  ExperimentalComposableParentThresholdSampler: Follows the caller's decision, and passes on the share that it was made with.
  ExperimentalComposableParentThresholdSampler.root: Decides for a span that starts a new trace.
  ExperimentalComposableRuleBasedSampler: Chooses a sampler for each span by rules, for example to drop health checks.
  ExperimentalComposableRuleBasedSampler.rules: The first rule that fits decides. A span that fits none is dropped, so end with a rule that has no condition.
  ExperimentalComposableRuleBasedSamplerRule: A sampler, and the conditions that must all hold for it to decide.
  ExperimentalComposableRuleBasedSamplerRule.span_kinds: The span must be of one of these kinds. Unset takes any.
  ExperimentalComposableRuleBasedSamplerRule.parent: The span's parent must be in one of these places. Unset takes any.
  ExperimentalComposableRuleBasedSamplerRule.sampler: Decides for the spans that fit this rule.
  ExperimentalComposableRuleBasedSamplerRuleAttributeValues: An attribute must have one of some exact values when the span starts.
  ExperimentalComposableRuleBasedSamplerRuleAttributePatterns: An attribute must fit a pattern when the span starts.
  ExperimentalComposableRuleBasedSamplerRuleAttribute{Values,Patterns}.key: The attribute to look at, such as url.path. One that is set later is not seen.
  ExperimentalComposableRuleBasedSamplerRuleAttributeValues.values: The values that fit. They are compared as text, so put a number in quotes.
  ExperimentalComposableRuleBasedSamplerRuleAttributePatterns.included: The values that fit, with * and ? as wildcards. Unset takes any.
  ExperimentalComposableRuleBasedSamplerRuleAttributePatterns.excluded: The values that do not fit, even if they are included.
  SpanKind: The part that a span plays in a call.
  SpanKind=internal: Work inside one process.
  SpanKind=server: Answers a request.
  SpanKind=client: Makes a request and waits for the answer.
  SpanKind=producer: Hands over a message without waiting for its effect.
  SpanKind=consumer: Handles such a message.
  ExperimentalSpanParent: Where a span's parent is.
  ExperimentalSpanParent=none: The span starts a trace.
  ExperimentalSpanParent=remote: In another service.
  ExperimentalSpanParent=local: In this process.

  # Metrics
  MeterProvider: How measurements are aggregated and sent.
  MeterProvider.readers: Where metrics go. Each entry keeps its own copy of every series.
  MeterProvider.views: Rules that rename, drop or reshape metrics. An instrument that two views select is exported twice.
  MetricReader: One way for metrics to leave the process.
  PeriodicMetricReader: Sends all metrics on a timer.
  PeriodicMetricReader.interval: Milliseconds between two exports, and so the resolution of the metrics.
  PeriodicMetricReader.timeout: Milliseconds before an export is given up. 0 waits for ever.
  PeriodicMetricReader.max_export_batch_size/development: Splits an export into requests of this many points. Unset sends one request.
  PullMetricReader: Waits for a scraper to ask for the metrics.
  "{Periodic,Pull}MetricReader.producers": Other libraries whose metrics are exported along with the SDK's.
  MetricProducer: One source of metrics outside the SDK.
  OpenCensusMetricProducer: Metrics of code that still uses OpenCensus.
  CardinalityLimits: Caps the attribute combinations of each metric. The rest is summed into one overflow series.
  CardinalityLimits.default: The cap for every kind of instrument that has none of its own.
  CardinalityLimits.{counter,gauge,histogram,up_down_counter,observable_counter,observable_gauge,observable_up_down_counter}: The cap for this kind of instrument. Unset takes the one in default.
  ExemplarFilter: Which measurements may be kept as examples that link a metric to a trace.
  ExemplarFilter=always_on: Any measurement.
  ExemplarFilter=always_off: None, which saves memory.
  ExemplarFilter=trace_based: Those made inside a sampled span.
  ExporterTemporalityPreference: Whether a point is a running total or a change. Use what your backend expects.
  ExporterTemporalityPreference=cumulative: Totals since the start, as Prometheus expects.
  ExporterTemporalityPreference=delta: Changes since the last export, except for up-down counters.
  ExporterTemporalityPreference=low_memory: Changes for plain counters and histograms, and totals for the rest.
  ExporterDefaultHistogramAggregation: The buckets of a histogram that no view shapes.
  ExporterDefaultHistogramAggregation=explicit_bucket_histogram: Fixed bounds, which every backend reads.
  ExporterDefaultHistogramAggregation=base2_exponential_bucket_histogram: Bounds that adapt to the values. The backend must support them.
  ExperimentalPrometheusMetricExporter: Opens a port in the application for Prometheus to scrape.
  ExperimentalPrometheusMetricExporter.host: The address to listen on. A scraper outside the pod needs 0.0.0.0.
  ExperimentalPrometheusMetricExporter.port: The port to listen on. No other container of the pod may use it.
  ExperimentalPrometheusMetricExporter.scope_info_enabled: False leaves out the labels that name the library behind a metric.
  ExperimentalPrometheusMetricExporter.target_info_enabled/development: False leaves out target_info, the series that holds the resource.
  ExperimentalPrometheusMetricExporter.resource_constant_labels: The resource attributes to repeat as labels on every series. Unset repeats none.
  ExperimentalPrometheusTranslationStrategy: How a metric's name is spelt for Prometheus. A change breaks existing queries.
  ExperimentalPrometheusTranslationStrategy=underscore_escaping_with_suffixes: Dots become underscores, and endings such as _seconds and _total are added.
  ExperimentalPrometheusTranslationStrategy=underscore_escaping_without_suffixes/development: Dots become underscores, and nothing is added.
  ExperimentalPrometheusTranslationStrategy=no_utf8_escaping_with_suffixes/development: Dots stay, and the endings are added.
  ExperimentalPrometheusTranslationStrategy=no_translation/development: The name stays as it is.
  View: One rule that changes how some instruments are exported.
  ViewSelector: The instruments that the view is for. All that is set must fit, so an empty selector takes every one.
  ViewSelector.instrument_name: The metric's name, with * and ? as wildcards. Unset takes any.
  ViewSelector.unit: The metric's unit, such as s or By. Unset takes any.
  ViewSelector.meter_name: The library that made the instrument. Unset takes any.
  ViewSelector.meter_version: That library's exact version. Unset takes any.
  ViewSelector.meter_schema_url: The schema URL that the library states. Unset takes any.
  InstrumentType: The kind of instrument. In a selector, unset takes any.
  InstrumentType=counter: A total that only grows, and that the code adds to.
  InstrumentType=up_down_counter: A total that the code adds to and takes from.
  InstrumentType=gauge: A level that the code sets.
  InstrumentType=histogram: The spread of recorded values, such as durations.
  InstrumentType=observable_counter: A total that only grows, read at each collection.
  InstrumentType=observable_up_down_counter: A total that can fall, read at each collection.
  InstrumentType=observable_gauge: A level that is read at each collection.
  ViewStream: What the selected instruments are exported as. What is unset stays as it was.
  ViewStream.name: A new name. The selector must then take only one instrument, or the names collide.
  ViewStream.description: A new help text.
  ViewStream.aggregation_cardinality_limit: Caps this metric's attribute combinations. Unset takes the reader's cap.
  ViewStream.attribute_keys: The attributes to keep. Series that differ only in the others are merged. Unset keeps all.
  Aggregation: How measurements are turned into points.
  DefaultAggregation: What is usual for the kind of instrument.
  DropAggregation: Turns the metric off.
  SumAggregation: Adds the measurements up.
  LastValueAggregation: Keeps only the latest measurement.
  ExplicitBucketHistogramAggregation: Counts measurements in buckets whose bounds you choose.
  ExplicitBucketHistogramAggregation.boundaries: The buckets' upper bounds, rising, in the metric's unit. The default suits milliseconds, not seconds.
  Base2ExponentialBucketHistogramAggregation: Counts measurements in buckets that adapt to the values. The backend must support them.
  Base2ExponentialBucketHistogramAggregation.max_scale: The finest resolution. Each step up halves a bucket's width, and the SDK lowers it as needed.
  Base2ExponentialBucketHistogramAggregation.max_size: The most buckets on each side of zero. More are more exact, and cost memory.
  "{Explicit,Base2Exponential}BucketHistogramAggregation.record_min_max": False leaves out the smallest and the largest measurement.

  # Switching libraries on and off
  Experimental{Tracer,Meter,Logger}Configurator: Turns single libraries on or off for this signal. Unset leaves all of them on.
  Experimental{Tracer,Meter,Logger}Configurator.default_config: Applies to every library that the list does not name.
  Experimental{TracerConfigurator.tracers,MeterConfigurator.meters,LoggerConfigurator.loggers}: The libraries that differ from default_config.
  Experimental{Tracer,Meter,Logger}MatcherAndConfig: Settings for the libraries that have a certain name.
  Experimental{Tracer,Meter,Logger}MatcherAndConfig.name: The library's instrumentation scope, with * and ? as wildcards.
  Experimental{Tracer,Meter,Logger}Config: What such a library may record.
  Experimental{Tracer,Meter,Logger}Config.enabled: False discards all that the library records for this signal.
  ExperimentalLoggerConfig.minimum_severity: Less serious records are dropped, and those with no severity pass. Unset drops none.
  ExperimentalLoggerConfig.trace_based: True drops the records of traces that are not sampled. Those outside a trace pass.

  # Instrumentation libraries
  ExperimentalInstrumentation: Options for the libraries that produce telemetry. With a file, most agents read them here and not from variables.
  ExperimentalLanguageSpecificInstrumentation: Options for this language, by library. Nothing checks the keys, so take them from the agent's manual.
  ExperimentalGeneralInstrumentation: Options that mean the same in every language.
  ExperimentalGeneralInstrumentation.stability_opt_in_list: Domains that move to their stable names, such as http,database/dup. A domain's own semconv wins, and unset moves none.
  ExperimentalHttpInstrumentation: Options for HTTP clients and servers.
  ExperimentalCodeInstrumentation: Options for the code.* attributes, which name a function and its file.
  ExperimentalDbInstrumentation: Options for database clients.
  ExperimentalGenAiInstrumentation: Options for calls to generative models.
  ExperimentalMessagingInstrumentation: Options for queues and brokers.
  ExperimentalRpcInstrumentation: Options for remote calls such as gRPC.
  ExperimentalHttpClientInstrumentation: Options for the requests that the application makes.
  ExperimentalHttpServerInstrumentation: Options for the requests that the application answers.
  ExperimentalHttp{Client,Server}Instrumentation.request_captured_headers: Request headers to record on spans. Unset records none. Beware of those with credentials.
  ExperimentalHttp{Client,Server}Instrumentation.response_captured_headers: Response headers to record on spans. Unset records none. Beware of cookies.
  ExperimentalHttp{Client,Server}Instrumentation.known_methods: The methods that are recorded by name, while others become _OTHER. It replaces the standard list, so repeat GET and the rest.
  ExperimentalSemconvConfig: Which names this domain's attributes and metrics get. Unset follows stability_opt_in_list.
  ExperimentalSemconvConfig.version: The major version of the domain's conventions. Unset takes the newest stable one. A change can break dashboards.
  ExperimentalSemconvConfig.experimental: True also uses names that may still change.
  ExperimentalSemconvConfig.dual_emit: True also writes the names of the version before, for the time of a migration.
  ExperimentalSanitization: What is hidden before it is recorded.
  ExperimentalUrlSanitization: What is hidden in URLs.
  ExperimentalUrlSanitization.sensitive_query_parameters: The query parameters whose values are hidden. It replaces the built-in list of signature parameters.

# schemas/v1beta1.yaml describes the fields that lead to these types.
kubernetes:
  V1{alpha1,beta1}Instrumentation.apiVersion: The API group and version that this object is written in.
  V1{alpha1,beta1}Instrumentation.kind: The kind of resource.
  V1{alpha1,beta1}Instrumentation.metadata: The object's name, namespace, labels and annotations.
  ObjectMeta.name: The name by which a pod's annotation picks this object.
  ObjectMeta.generateName: A prefix from which the API server makes up a name.
  ObjectMeta.namespace: Where the object lives. A pod elsewhere names it as namespace/name.
  ObjectMeta.labels: Pairs that selectors can match.
  ObjectMeta.annotations: Pairs for tools. Conversion keeps here what the other version lacks.
  ObjectMeta.uid: Tells this object from an earlier one of the same name. The API server sets it.
  ObjectMeta.resourceVersion: Changes with each write. An update that has an old one is refused.
  ObjectMeta.generation: Counts the changes to spec.
  ObjectMeta.finalizers: Deletion waits until these have been removed.
  ObjectMeta.ownerReferences: The objects whose deletion also deletes this one.
  OwnerReference.{apiVersion,kind,name,uid}: Identifies the owner.
  OwnerReference.controller: True for the one owner that manages this object.
  OwnerReference.blockOwnerDeletion: True makes a foreground deletion of the owner wait for this object.
  V1beta1JavaExtensions.image: The image that holds the extensions.
  V1beta1JavaExtensions.dir: The folder in that image that has the JAR files.

  EnvVar.name: The variable's name.
  EnvVar.value: Its text. $(OTHER) inserts another variable, and $$ is one dollar.
  EnvVar.valueFrom: Takes the text from one other place when the container starts.
  EnvVarValueFrom.secretKeyRef: One key of a Secret in the pod's namespace.
  EnvVarValueFrom.configMapKeyRef: One key of a ConfigMap in the pod's namespace.
  EnvVarValueFrom.fieldRef: A field of the pod.
  EnvVarValueFrom.resourceFieldRef: A request or a limit of a container.
  EnvVarValueFrom.fileKeyRef: One line of a file that an init container wrote.
  EnvVarValueFrom{Secret,ConfigMap}KeyRef.name: The object's name.
  EnvVarValueFrom{Secret,ConfigMap,File}KeyRef.key: The key whose value is taken.
  EnvVarValueFrom{Secret,ConfigMap,File}KeyRef.optional: True lets the container start without it.
  EnvVarValueFromFileKeyRef.volumeName: The volume that has the file.
  EnvVarValueFromFileKeyRef.path: The file's path in that volume.
  EnvVarValueFromFieldRef.fieldPath: The field, such as status.hostIP.
  EnvVarValueFromFieldRef.apiVersion: The Pod version that the path is for. Unset means v1.
  EnvVarValueFromResourceFieldRef.resource: The amount, such as limits.memory.
  EnvVarValueFromResourceFieldRef.containerName: Whose amount it is. Unset means this container's.
  EnvVarValueFromResourceFieldRef.divisor: The unit of the result, such as 1Mi.

  ResourceRequirements.requests: What the scheduler reserves, such as cpu and memory.
  ResourceRequirements.limits: The most that the container may use. Past its memory it is killed.
  ResourceRequirements.claims: The pod's claims on devices that this container uses.
  ResourceRequirementsClaims.name: An entry of the pod's resourceClaims.
  ResourceRequirementsClaims.request: One request of that claim. Unset takes all of them.

  SecurityContext.runAsUser: The user ID of the process. Unset takes the pod's, or the image's.
  SecurityContext.runAsGroup: Its main group ID.
  SecurityContext.runAsNonRoot: True refuses to start the container as root.
  SecurityContext.privileged: True gives the container the powers of root on the node.
  SecurityContext.allowPrivilegeEscalation: False keeps a process from gaining rights, as through setuid.
  SecurityContext.readOnlyRootFilesystem: True leaves only volumes writable.
  SecurityContext.procMount: Unmasked shows the parts of /proc that are usually hidden.
  SecurityContext.capabilities: Linux capabilities beyond or below the runtime's usual set.
  SecurityContext.seccompProfile: Limits the system calls.
  SecurityContext.appArmorProfile: Confines the container with AppArmor.
  SecurityContext.seLinuxOptions: The container's SELinux label.
  SecurityContext.windowsOptions: Settings that only Windows nodes read.
  SecurityContextCapabilities.add: Those to grant, such as SYS_PTRACE.
  SecurityContextCapabilities.drop: Those to take away, or ALL.
  SecurityContext{Seccomp,AppArmor}Profile.type: RuntimeDefault, Localhost or Unconfined.
  SecurityContext{Seccomp,AppArmor}Profile.localhostProfile: With Localhost, the profile on the node.
  SecurityContextSeLinuxOptions.{user,role,type,level}: That part of the label.
  SecurityContextWindowsOptions.runAsUserName: The Windows user of the process.
  SecurityContextWindowsOptions.hostProcess: True runs it directly on the node.
  SecurityContextWindowsOptions.gmsaCredentialSpecName: The group managed service account to use.
  SecurityContextWindowsOptions.gmsaCredentialSpec: That account's specification, which a webhook fills in.

  PersistentVolumeClaimTemplate.metadata: Labels and annotations for the claim that each pod gets.
  PersistentVolumeClaimTemplate.spec: The volume to ask for. It is deleted with the pod.
  PersistentVolumeClaimTemplateMetadata.{labels,annotations}: Copied to the claim.
  PersistentVolumeClaimTemplateMetadata.{name,namespace,finalizers}: Leave this unset. A pod's template may not have it.
  PersistentVolumeClaimTemplateSpec.accessModes: How it is mounted, usually ReadWriteOnce.
  PersistentVolumeClaimTemplateSpec.resources: Its size.
  PersistentVolumeClaimTemplateSpec.storageClassName: The kind of storage. Unset takes the cluster's default.
  PersistentVolumeClaimTemplateSpec.volumeAttributesClassName: A class of settings such as throughput.
  PersistentVolumeClaimTemplateSpec.volumeMode: Filesystem or Block. An agent needs the first, which is the default.
  PersistentVolumeClaimTemplateSpec.volumeName: One existing volume, which only one pod can then get.
  PersistentVolumeClaimTemplateSpec.selector: Picks among existing volumes by label.
  PersistentVolumeClaimTemplateSpec.dataSource: A snapshot or a claim to copy at first.
  PersistentVolumeClaimTemplateSpec.dataSourceRef: Any object that a populator can fill the volume from.
  PersistentVolumeClaimTemplateSpecDataSource{,Ref}.{apiGroup,kind,name}: Identifies the source.
  PersistentVolumeClaimTemplateSpecDataSourceRef.namespace: The source's namespace. Unset means the pod's.
  PersistentVolumeClaimTemplateSpecResources.requests: The least that it must have, as storage.
  PersistentVolumeClaimTemplateSpecResources.limits: The most that it may have.
  PersistentVolumeClaimTemplateSpecSelector.matchLabels: Labels that the volume must have.
  PersistentVolumeClaimTemplateSpecSelector.matchExpressions: More conditions, which must all hold.
  PersistentVolumeClaimTemplateSpecSelectorMatchExpressions.key: The label to look at.
  PersistentVolumeClaimTemplateSpecSelectorMatchExpressions.operator: In, NotIn, Exists or DoesNotExist.
  PersistentVolumeClaimTemplateSpecSelectorMatchExpressions.values: The values for In and NotIn.
