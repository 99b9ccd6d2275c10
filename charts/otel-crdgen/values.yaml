# The comment above a key becomes its row in docs/reference/chart-values.md. `npm run generate` also makes values.schema.json from
# this file: a key has the type of its default, @schema adds to that, and @shared lets `webhook` and `injection` repeat it.
# `helm upgrade --reuse-values` ignores new defaults, so the templates must work when a key is missing.

# `standard` stores the experimental parts of a config as they are written. `experimental` gives them types.
# @schema {"enum": ["standard", "experimental"]}
channel: standard

crd:
  # `false` starts only the webhooks, so that they are ready before the CRD depends on them. It removes no CRD.
  install: true

# @schema {"additionalProperties": true}
global:
  # Labels for every object of the release.
  commonLabels: {}
  # The priority class of pods for which `priorityClassName` is not set.
  priorityClassName: ""

image:
  # No image is published. Build one as docs/guides/package.md says.
  # @schema {"minLength": 1}
  repository: otel-crdgen
  # Empty means the chart's appVersion.
  tag: ""
  # A digest such as `sha256:…`, which wins over the tag.
  # @schema {"pattern": "^$|^[a-z0-9]+:[a-f0-9]{32,}$"}
  digest: ""
  # Empty means Kubernetes' default.
  # @schema {"enum": ["", "Always", "IfNotPresent", "Never"]}
  pullPolicy: ""
  # The names of Secrets for the registry.
  # @schema {"items": {"type": "string"}}
  pullSecrets: []

certificates:
  # `cert-manager`, or `chart` for a certificate that lasts ten years and is kept across upgrades.
  # @schema {"enum": ["cert-manager", "chart"]}
  source: cert-manager
  # The `name`, `kind` and `group` of an issuer of yours, which must fill in `ca.crt`. Empty means a self-signed one.
  issuerRef: {}

# The Deployment that converts and checks Instrumentations.
webhook:
  # The port of both Deployments' pods. A private GKE cluster lets its API server reach only 443 and 10250.
  # @schema {"minimum": 1, "maximum": 65535}
  port: 9443
  # The port of this Deployment alone. 0 means `webhook.port`.
  # @schema {"minimum": 0, "maximum": 65535}
  securePort: 0
  # How long the API server waits for the admission of an Instrumentation.
  # @schema {"minimum": 1, "maximum": 30}
  timeoutSeconds: 10

# The Deployment of the pod webhook.
injection:
  # Without the pod webhook, no pod gets a `declarativeConfig` from the released operator.
  enabled: true
  # The languages whose agents read a config file.
  # @schema {"minItems": 1, "uniqueItems": true, "items": {"enum": ["java", "nodejs", "python", "dotnet", "go", "apacheHttpd", "nginx", "sdk"]}}
  languages: [java, python]
  # The port of this Deployment alone. 0 means `webhook.port`, or the one after the other's if both use the host's network.
  # @schema {"minimum": 0, "maximum": 65535}
  securePort: 0
  # How long the API server waits for each pod webhook before it goes on without it.
  # @schema {"minimum": 1, "maximum": 30}
  timeoutSeconds: 5
  # Calls the pod webhooks only where a pod or its namespace has an `inject-` label, so that a hung injector delays no
  # other pod. A pod that opts in by an annotation alone then gets only what the operator gives it.
  onlyLabelled: false
  # Narrows the namespaces whose pods are seen. `kube-system` and the release's namespace are always left out.
  namespaceSelector: {}
  # Narrows the pods that are seen, by their labels.
  objectSelector: {}

prometheus:
  servicemonitor:
    # Adds a ServiceMonitor for each Deployment. It needs the Prometheus Operator.
    enabled: false
    # How often the pods are scraped.
    interval: 60s
    # How long a scrape may take.
    scrapeTimeout: 30s
    # Labels by which your Prometheus picks the ServiceMonitors and the alerts.
    labels: {}
    # Adds a PrometheusRule that fires when a webhook is down or the pod webhook's view is out of date.
    alerts: true

# The number of pods.
# @shared
# @schema {"minimum": 1}
replicas: 2
# Merged over requests of 50m and 128Mi (256Mi for the pod webhook) and a limit of 1Gi.
# @shared
resources: {}
# The nodes that the pods may run on.
# @shared
nodeSelector: {}
# The taints that the pods tolerate.
# @shared
tolerations: []
# The pods' affinity.
# @shared
affinity: {}
# Empty means that the pods spread over nodes where they can.
# @shared
topologySpreadConstraints: []
# The pods' priority class.
# @shared
priorityClassName: ""
# For a cluster whose API server cannot reach pods, such as EKS with another CNI. The port must be 1024 or more.
# @shared
hostNetwork: false
# The Deployment's strategy. On the host's network, empty means that an old pod goes before a new one needs its port.
# @shared
strategy: {}
# The pods' security context.
# @shared
securityContext: {}
# Merged over a context that meets the restricted Pod Security Standard, with a read-only root file system.
# @shared
containerSecurityContext: {}
# More arguments for `serve`.
# @shared
# @schema {"items": {"type": "string"}}
extraArgs: []
# More variables, in the form of a container's `env`.
# @shared
extraEnv: []
# Labels for the pods.
# @shared
podLabels: {}
# Annotations for the pods.
# @shared
podAnnotations: {}
# Annotations for the Deployment.
# @shared
deploymentAnnotations: {}
# Labels for the Service.
# @shared
serviceLabels: {}
# Annotations for the Service.
# @shared
serviceAnnotations: {}
# @shared
networkPolicy:
  # Adds a NetworkPolicy.
  enabled: false
  # Its rules for incoming traffic. Empty means the server's port from anywhere, since an API server's address varies.
  ingress: []
  # Its rules for outgoing traffic. Empty means none, but DNS and the ports 443 and 6443 for the pod webhook.
  egress: []
