# The steps that lead to each file_format from the one before. `npm run test:upstream` checks them against `diff`:
# every property that a release removes or retypes must be named by a step.
#
# `at` is a path. * is any key or list entry, ** any depth, {a,b} each of a and b, and "" the top level.
#
#   move       the key `from` goes to the path `to`; `invert` flips a boolean; only `ifPresent` has that sibling
#   select     the key `from` is renamed after the value of its field `by`, which is then dropped
#   combine    the boolean `fields` (unset means false) are replaced by what the matching case sets
#   respell    a value gets its new spelling; `anyCase` lowers its case first, and lets a ${…} reference through
#   key        a name becomes a map with that one key
#   pairs      a map becomes a list of names and values; `typed` adds the type of a value that is not text
#   wrap       a list becomes the key `under` of a map
#   addPath    an OTLP/HTTP exporter's endpoint that has no path gets `path`, which SDKs used to add
#   omitEmpty  an empty list, which meant the same as none, is left out
#   report     there is no successor: the value stays, and the user is told the reason
#
# A step that cannot decide, because of a ${…} reference or an unlisted value, reports and changes nothing.
# A config that is still invalid may be in an older form than it states, so the earlier steps get a try, except addPath.
# After the steps, nulls that the schema no longer takes are left out and the result is validated.

"0.3":
  - { do: pairs, at: resource.attributes, typed: true }
  - do: pairs
    at: "{{tracer,logger}_provider.processors.*.{batch,simple},meter_provider.readers.*.periodic}.exporter.otlp.headers"
  - { do: wrap, at: meter_provider.views.*.stream.attribute_keys, under: included }
  - { do: addPath, at: "tracer_provider.processors.*.{batch,simple}.exporter.otlp", path: /v1/traces }
  - { do: addPath, at: meter_provider.readers.*.periodic.exporter.otlp, path: /v1/metrics }
  - { do: addPath, at: "logger_provider.processors.*.{batch,simple}.exporter.otlp", path: /v1/logs }

"0.4":
  - do: select
    at: "{{tracer,logger}_provider.processors.*.{batch,simple},meter_provider.readers.*.periodic}.exporter"
    from: otlp
    by: protocol
    cases:
      grpc: { to: otlp_grpc }
      grpc/protobuf: { to: otlp_grpc }
      http/protobuf: { to: otlp_http }
      http/json: { to: otlp_http, set: { encoding: json } }
  - do: combine
    at: "{{tracer,logger}_provider.processors.*.{batch,simple},meter_provider.readers.*.periodic}.exporter.otlp_http"
    fields: [insecure]
    cases:
      - { when: [false], set: {} }
  - do: move
    at: &otlp "{{tracer,logger}_provider.processors.*.{batch,simple},meter_provider.readers.*.periodic}.exporter.otlp_{http,grpc}"
    from: certificate
    to: certificate_file
  - { do: move, at: *otlp, from: client_key, to: client_key_file }
  - { do: move, at: *otlp, from: client_certificate, to: client_certificate_file }
  - do: respell
    at: meter_provider.readers.*.periodic.exporter.otlp_{http,grpc}.temporality_preference
    anyCase: true
    values: { lowmemory: low_memory }
  - { do: key, at: propagator.composite.* }
  - do: move
    at: resource
    from: detectors
    to: detection/development
    note: only the detectors listed in resource.detection/development.detectors run; add those that you need
  - { do: move, at: meter_provider.readers.*.pull.exporter, from: prometheus, to: prometheus/development }
  - { do: move, at: meter_provider.readers.*, from: producers, to: periodic.producers, ifPresent: periodic }
  - { do: move, at: meter_provider.readers.*, from: producers, to: pull.producers, ifPresent: pull }
  - { do: move, at: "", from: instrumentation, to: instrumentation/development }

"1.0-rc.2":
  - do: combine
    at: &prometheus meter_provider.readers.*.pull.exporter.prometheus/development
    fields: [without_units, without_type_suffix]
    cases:
      - { when: [false, false], set: {} }
      - { when: [true, true], set: { translation_strategy: UnderscoreEscapingWithoutSuffixes } }

"1.0-rc.3":
  - { do: move, at: *otlp, from: certificate_file, to: tls.ca_file }
  - { do: move, at: *otlp, from: client_key_file, to: tls.key_file }
  - { do: move, at: *otlp, from: client_certificate_file, to: tls.cert_file }
  - do: move
    at: "{{tracer,logger}_provider.processors.*.{batch,simple},meter_provider.readers.*.periodic}.exporter.otlp_grpc"
    from: insecure
    to: tls.insecure
  - { do: respell, at: log_level, anyCase: true, values: {} }
  - do: respell
    at: &strategy meter_provider.readers.*.pull.exporter.prometheus/development.translation_strategy
    values:
      UnderscoreEscapingWithSuffixes: underscore_escaping_with_suffixes
      UnderscoreEscapingWithoutSuffixes: underscore_escaping_without_suffixes
      NoUTF8EscapingWithSuffixes: no_utf8_escaping_with_suffixes
      NoTranslation: no_translation
  - { do: move, at: tracer_provider.sampler.**, from: jaeger_remote, to: jaeger_remote/development }
  - do: report
    at: tracer_provider.processors.*.{batch,simple}.exporter.zipkin
    reason: the Zipkin exporter has no successor; export over OTLP instead
  - do: omitEmpty
    at: "{{tracer,logger}_provider.processors.*.{batch,simple},meter_provider.readers.*.periodic}.exporter.otlp_{http,grpc}.headers"
  - {
      do: omitEmpty,
      at: "meter_provider.{views,readers.*.{periodic,pull}.producers,views.*.stream.attribute_keys.excluded}",
    }
  - {
      do: omitEmpty,
      at: meter_provider.readers.*.pull.exporter.prometheus/development.with_resource_constant_labels.excluded,
    }
  - {
      do: omitEmpty,
      at: "{propagator.composite,resource.{attributes,detection/development.{detectors,attributes.excluded}}}",
    }
  - {
      do: omitEmpty,
      at: "instrumentation/development.general.http.{client,server}.{request,response}_captured_headers",
    }
  - do: omitEmpty
    at: "{tracer_provider.tracer_configurator/development.tracers,meter_provider.meter_configurator/development.meters,logger_provider.logger_configurator/development.loggers}"

"1.0":
  - do: move
    at: "{tracer_provider.tracer,meter_provider.meter,logger_provider.logger}_configurator/development.{default_config,*.*.config}"
    from: disabled
    to: enabled
    invert: true
  - do: report
    at: propagator.composite.*.{jaeger,ottrace}
    reason: this propagator left the schema and has no successor; remove it, or add it back as a plugin if your SDK has one
  - do: report
    at: instrumentation/development.general.peer
    reason: the peer service mapping left the schema and has no successor
  - { do: move, at: *prometheus, from: without_target_info, to: without_target_info/development }
  - do: respell
    at: *strategy
    values:
      underscore_escaping_without_suffixes: underscore_escaping_without_suffixes/development
      no_utf8_escaping_with_suffixes: no_utf8_escaping_with_suffixes/development
      no_translation: no_translation/development
  - { do: omitEmpty, at: tracer_provider.sampler.**.rule_based.rules }

"1.1":
  - { do: move, at: *prometheus, from: without_scope_info, to: scope_info_enabled, invert: true }
  - {
      do: move,
      at: *prometheus,
      from: without_target_info/development,
      to: target_info_enabled/development,
      invert: true,
    }
  - { do: move, at: *prometheus, from: with_resource_constant_labels, to: resource_constant_labels }
