# Instrumentation v1beta1. A field has a description and one of:
#   fields: its own fields     like: the v1alpha1 field whose shape it takes
#   schema: an OpenAPI schema  config: true, for the whole SDK configuration
# `describe` adds descriptions to the fields of a shape given by `like` or `schema`, or to those of its entries.

# Type names for the Kubernetes shapes that both versions share, and where v1alpha1 has each.
core:
  EnvVar: spec.env[]
  PersistentVolumeClaimTemplate: spec.java.volumeClaimTemplate
  Quantity: spec.java.volumeLimitSize
  ResourceRequirements: spec.java.resources
  SecurityContext: spec.initContainerSecurityContext

description: Says how OpenTelemetry SDKs are configured in the pods that ask for instrumentation.
fields:
  spec:
    description: The desired SDK configuration, and how each language's agent is installed.
    exclusive: [declarativeConfig, envConfig]
    fields:
      declarativeConfig:
        description: An SDK configuration file, mounted into the container. Cannot be set together with envConfig.
        config: true
      envConfig:
        description: SDK settings passed as OTEL_* variables. Cannot be set together with declarativeConfig.
        fields:
          exporter:
            description: Where and how telemetry is sent over OTLP.
            fields:
              endpoint:
                { like: spec.exporter.endpoint, description: "The receiver's URL, such as http://collector:4318." }
              protocol:
                description: The OTLP transport. Unset leaves the choice to each language.
                schema: { type: string, enum: [grpc, http/protobuf, http/json] }
              tls:
                like: spec.exporter.tls
                description: Certificates for the connection, from a Secret or ConfigMap in the pod's namespace.
                describe:
                  ca_file: The trusted CA. A key of the ConfigMap, or else of the Secret, or an absolute path.
                  cert_file: The client certificate. A key of the Secret, or an absolute path.
                  key_file: The client's private key. A key of the Secret, or an absolute path.
                  configMapName: A ConfigMap to mount for ca_file.
                  secretName: A Secret to mount for the files.
          propagators: { like: spec.propagators, description: The formats in which context crosses process boundaries. }
          sampler:
            like: spec.sampler
            description: Which traces are recorded.
            describe:
              type: The value of OTEL_TRACES_SAMPLER.
              argument: The value of OTEL_TRACES_SAMPLER_ARG. For a ratio sampler, a number from 0 to 1.
          env: { like: spec.env, description: More variables. They rank below spec.env and above the generated ones. }
      certificates:
        description: >-
          Secrets and ConfigMaps of the pod's namespace to mount, so that a declarativeConfig can name their files.
          One that is missing leaves its folder empty, and an agent that lacks its CA file exports no signal at all.
        schema:
          type: array
          maxItems: 16
          x-kubernetes-list-type: atomic
          items:
            type: object
            minProperties: 1
            properties:
              configMapName: &name
                type: string
                maxLength: 253
                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
              secretName: *name
        describe:
          secretName: A Secret whose keys become the files of /otel-auto-instrumentation-secret-NAME.
          configMapName: A ConfigMap whose keys become the files of /otel-auto-instrumentation-configmap-NAME.
      resource:
        description: The resource attributes that are added in either mode.
        fields:
          attributes:
            like: spec.resource.resourceAttributes
            description: Fixed attributes. Derived ones and pod annotations rank above them.
          k8sMetadata:
            description: The k8s.* attributes of the pod, its container and its owners.
            fields:
              enabled: { schema: { type: boolean }, description: False leaves them out. Unset means true. }
              includeUIDs:
                like: spec.resource.addK8sUIDAttributes
                description: True adds the UIDs of the pod and its owners.
          serviceMetadata:
            description: The service.* attributes that are derived from the workload.
            fields:
              enabled:
                schema: { type: boolean }
                description: >-
                  Unset derives them without the app.kubernetes.io/* labels, true with those labels,
                  and false derives none.
      env:
        like: spec.env
        description: Variables for every language. The container's own and the language's rank above them.
      imagePullPolicy: { like: spec.imagePullPolicy, description: The pull policy of the agents' images. }
      initContainerSecurityContext:
        like: spec.initContainerSecurityContext
        description: The security context of the init containers that install agents.
      java:
        description: How the Java agent is installed.
        fields:
          <<: &language
            image: { like: spec.java.image, description: The image that holds the agent. }
            env: { like: spec.java.env, description: Variables for this language. They rank above spec.env. }
            resources: { like: spec.java.resources, description: CPU and memory for the agent's container. }
            volumeClaimTemplate:
              like: spec.java.volumeClaimTemplate
              description: A claim for the volume that the agent is copied to. Unset uses an emptyDir.
          extensions: { like: spec.java.extensions, description: Images and folders that hold agent extensions. }
      nodejs: { description: How the Node.js agent is installed., fields: *language }
      python: { description: How the Python agent is installed., fields: *language }
      dotnet: { description: How the .NET agent is installed., fields: *language }
      go:
        description: How the Go sidecar is run.
        fields:
          <<: *language
          securityContext: { like: spec.go.securityContext, description: The security context of the sidecar. }
      apacheHttpd:
        description: How the Apache HTTP Server module is installed.
        fields:
          <<: *language
          version: { like: spec.apacheHttpd.version, description: "The server's version, such as 2.4." }
          configPath: { like: spec.apacheHttpd.configPath, description: The folder of the server's configuration. }
          attrs: { like: spec.apacheHttpd.attrs, description: Directives for the module. }
      nginx:
        description: How the Nginx module is installed.
        fields:
          <<: *language
          configFile: { like: spec.nginx.configFile, description: The path of the server's configuration file. }
          attrs: { like: spec.nginx.attrs, description: Directives for the module. }
  status:
    like: status
    description: What the operator has observed.
    describe:
      upgradeBlockedVersions: For each language whose agent is not upgraded automatically, the reason.
