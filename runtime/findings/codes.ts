/** Every finding's code, which is stable, with its severity. `npm run docs` makes each comment a row of the manual. */
export const SEVERITIES = {
  /** The file is not readable YAML or JSON, or is past a [limit](docs/reference/limits.md#input-files). */
  syntax: "error",
  /** Not an Instrumentation of a known version. */
  "unknown-kind": "error",
  /** The schema has no such field. */
  "unknown-field": "error",
  /** A required field is absent. Also a view that selects by nothing, which stops an agent. */
  "missing-field": "error",
  /** The value has another type than its field. */
  "wrong-type": "error",
  /** The value has the right type, but its field does not take it. Also histogram boundaries that do not rise. */
  "invalid-value": "error",
  /** A number, a length or a count is out of its bounds. */
  "out-of-range": "error",
  /** A choice holds no component, or several. */
  "exactly-one": "error",
  /** `declarativeConfig` beside `envConfig`. */
  "both-modes": "error",
  /** Another major version, no version, or one without quotes. */
  "file-format": "error",
  /** Such as `${1X}`, `${X:?text}` or an unclosed `${`. Write `$${` for literal text. */
  "malformed-reference": "error",
  /** The field would refuse the default in `${VAR:-default}`. */
  "invalid-default": "error",
  /** An attribute's value contradicts its `type`, which is `string` if left out. */
  "attribute-type": "error",
  /** A sampling ratio that is not from 0 to 1, or an argument that the released operator refuses. */
  "sampler-argument": "error",
  /** A manifest has no name. */
  "missing-name": "error",
  /** `volumeLimitSize` beside `volumeClaimTemplate`. */
  "volume-conflict": "error",
  /**
   * Past a [limit](docs/reference/limits.md#stored-objects) on size or nesting, or over 5,000 breaches of the schema. A
   * config that is too large is not checked further.
   */
  "too-large": "error",
  /**
   * The object was read through a version that [could not hold all of
   * it](docs/reference/conversion.md#objects-that-cannot-be-converted).
   */
  "not-converted": "error",
  /**
   * `migrate` or `convert`: [kustomize builds something else](docs/reference/repositories.md#kustomize) after the
   * rewrite.
   */
  "build-differs": "error",
  /**
   * `migrate` or `convert`: a value has no successor or depends on a reference, or [a patch cannot
   * follow](docs/reference/repositories.md#kustomize).
   */
  "cannot-migrate": "error",
  /**
   * `convert --declarative`: the result would [lose a signal or stop an
   * SDK](docs/guides/declarative.md#what-is-reported).
   */
  "lost-telemetry": "error",
  /**
   * `translate`: the old and the new name have different values, so [a rename was left
   * out](docs/reference/semconv.md#translation).
   */
  "rename-conflict": "error",
  /**
   * `translate`: a name has no single earlier one, so [a rename was left out](docs/reference/semconv.md#translation).
   */
  "ambiguous-rename": "error",
  /** [The agent](docs/guides/agents.md) was measured not to start with this, to stop part-way, or to lose a signal. */
  "agent-fails": "warning",
  /** The Java or Node agent in this image [reads no config file](docs/guides/agents.md#images). */
  "agent-image": "warning",
  /**
   * One of [the Java agent's own settings](docs/guides/agents.md#the-java-agents-own-settings) has a value that it will
   * not use.
   */
  "agent-option": "warning",
  /**
   * One of the specification's variables has a wrong word, number, list or header. With a config: a reference's
   * variable has a value that the field would refuse.
   */
  "variable-value": "warning",
  /** A batch is larger than its queue, counting the defaults. */
  "batch-size": "warning",
  /** Sampling rules do not end with one that takes every span. A span that matches none is dropped. */
  "no-catch-all": "warning",
  /** An object's config has no provider, so nothing is exported. */
  "no-provider": "warning",
  /** A `headers_list` has percent-escapes, which Python sends undecoded. */
  "escaped-header": "warning",
  /** A `file_format` with three numbers, such as `1.1.0`. */
  "file-format-patch": "warning",
  /**
   * A component, a top-level key, a variable, an annotation or an option of the Java agent that is close to a known
   * name.
   */
  "possible-typo": "warning",
  /** The `file_format` is a newer minor version than the pin, or a pre-release. */
  "file-format-newer": "warning",
  /**
   * The config uses something of [an earlier format](docs/reference/formats.md#stored-configs) that the pinned one has
   * changed.
   */
  "file-format-older": "warning",
  /** The schema marks the field as deprecated. */
  "deprecated-field": "warning",
  /**
   * A `$(VAR)` that nothing in sight defines. In a manifest, also a config's reference that has no default and no `env`
   * entry.
   */
  "undefined-variable": "warning",
  /**
   * A `$(VAR)` that stays as text, because the operator adds `VAR` later. It adds a language's `env` first, then
   * `spec.env`, then its own variables.
   */
  "variable-order": "warning",
  /** A prefix other than `env:` and `sys:`, often a default that lacks its `-`. */
  "unknown-prefix": "warning",
  /** `$(VAR)` in a config, where nothing expands it. */
  "kubernetes-reference": "warning",
  /** An `OTEL_*` variable that neither the config nor another variable uses, and that no agent reads beside a file. */
  "ignored-variable": "warning",
  /** `${VAR}` outside a config, where only `$(VAR)` expands. */
  "unexpanded-reference": "warning",
  /** A list has one variable twice. */
  "duplicate-variable": "warning",
  /** An endpoint without `http://` or `https://`. */
  "endpoint-scheme": "warning",
  /** One signal's OTLP/HTTP endpoint has no path or another signal's, or a base endpoint ends in a signal's path. */
  "endpoint-path": "warning",
  /** Certificates for an `http://` endpoint. */
  "tls-without-https": "warning",
  /** A config has a tracer provider and no propagator. */
  "no-propagator": "warning",
  /** A null in a manifest, which kubectl apply, kustomize or Helm can drop. */
  "null-dropped": "warning",
  /** An `imagePullPolicy` that Kubernetes does not know. */
  "pull-policy": "warning",
  /** gRPC on port 4318, or HTTP on 4317. With no protocol set, the default of each language in sight counts. */
  "protocol-port": "warning",
  /** A client certificate without its key, or the reverse. */
  "tls-pair": "warning",
  /**
   * HTTP for Apache or Nginx, with that `--language` or if its block has an image, variables, attributes or a volume.
   */
  "grpc-only": "warning",
  /**
   * A config with the operator's stock Python image, which [cannot read it](docs/guides/agents.md#images). Reported
   * with `--language python`, or if `spec.python` sets an image, variables or a volume.
   */
  "python-image": "warning",
  /**
   * The agent was measured to ignore this. With a language, also what upstream's table says that SDK lacks, where no
   * measurement tells.
   */
  "unsupported-by-sdk": "warning",
  /** A conversion annotation that cannot be read. */
  "damaged-annotation": "warning",
  /** kubectl reads this unquoted scalar differently, or lets this `<<` override a key above it. */
  "yaml-dialect": "warning",
  /** [The semantic conventions](docs/reference/semconv.md#checks) have renamed this attribute. */
  "renamed-attribute": "warning",
  /** The semantic conventions have deprecated this attribute. */
  "deprecated-attribute": "warning",
  /** A view selects a metric by its old name. */
  "renamed-metric": "warning",
  /** The semantic conventions give this attribute another type. */
  "convention-type": "warning",
  /** `migrate` or `convert`: the result differs in a way that needs your attention. */
  "migration-note": "warning",
  /** `migrate`, `convert` or `wrap`: something is not in the result, or was not rewritten. */
  "not-carried": "warning",
  /** A `semconv` block has no `version`. */
  "no-semconv-version": "warning",
  /** `translate`: a part has no known schema URL, and was left alone. */
  "unknown-schema": "warning",
  /** `translate`: a part is of an unknown signal, and was left alone. */
  "unknown-signal": "warning",
  /** `translate`: translating back would change this name. */
  irreversible: "warning",
  /** [An entity](docs/reference/semconv.md#entities) is in conflict with another. */
  "entity-conflict": "warning",
  /** An entity is malformed, for example in `OTEL_ENTITIES`. */
  "invalid-entity": "warning",
  /** The operator's annotation is on the workload instead of its pod template. */
  "misplaced-annotation": "warning",
  /** One of the operator's annotations has a value that is not text, such as `true` without quotes. */
  "annotation-value": "warning",
  /**
   * The pod asks for an agent and gets none. A container's name does not exist, several languages have no names, `true`
   * matches several objects, a loader variable comes from `valueFrom`, or the language reads no config.
   */
  "not-injected": "warning",
  /**
   * No field manager owns this setting, so it may be [left over from an
   * apply](docs/guides/applying.md#several-field-managers).
   */
  "unowned-field": "warning",
  /** `migrate` or `convert`: an ignore rule, a health check or a policy names a version or a field that changes. */
  "stale-reference": "warning",
  /** The operator's loader variable, such as `NODE_OPTIONS`, hides the one from a ConfigMap in `envFrom`. */
  "hidden-variable": "warning",
} as const;
