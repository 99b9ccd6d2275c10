# How v1alpha1 and v1beta1 convert. Every field of either version must appear here, or generation fails.
# The annotation names and their keys are stored in clusters: add to them, never rename them.

# v1alpha1 field: v1beta1 field. Both must have the same shape.
moves:
  spec.exporter.endpoint: spec.envConfig.exporter.endpoint
  spec.exporter.tls: spec.envConfig.exporter.tls
  spec.propagators: spec.envConfig.propagators
  spec.sampler: spec.envConfig.sampler
  spec.resource.resourceAttributes: spec.resource.attributes
  spec.resource.addK8sUIDAttributes: spec.resource.k8sMetadata.includeUIDs
  spec.nodejs.resourceRequirements: spec.nodejs.resources
  spec.python.resourceRequirements: spec.python.resources
  spec.dotnet.resourceRequirements: spec.dotnet.resources
  spec.go.resourceRequirements: spec.go.resources
  spec.apacheHttpd.resourceRequirements: spec.apacheHttpd.resources
  spec.nginx.resourceRequirements: spec.nginx.resources

# Fields with the same path and shape in both versions. {a,b} stands for each of a and b.
same:
  - spec.{env,imagePullPolicy,initContainerSecurityContext}
  - spec.{java,nodejs,python,dotnet,go,apacheHttpd,nginx}.{image,env,volumeClaimTemplate}
  - spec.java.{resources,extensions}
  - spec.go.securityContext
  - spec.apacheHttpd.{version,configPath,attrs}
  - spec.nginx.{configFile,attrs}
  - status

# Switches that agree only when true. Each version's false is kept in its annotation.
whenTrue:
  spec.defaults.useLabelsForResourceAttributes: spec.resource.serviceMetadata.enabled

# Blocks that stand for each other: an empty one converts to an empty one.
blocks:
  spec.exporter: spec.envConfig.exporter

# What the other version lacks, as annotation key: field.
v1alpha1:
  annotation: instrumentation.opentelemetry.io/v1alpha1-fields
  kept:
    javaVolumeSizeLimit: spec.java.volumeLimitSize
    nodejsVolumeSizeLimit: spec.nodejs.volumeLimitSize
    pythonVolumeSizeLimit: spec.python.volumeLimitSize
    dotnetVolumeSizeLimit: spec.dotnet.volumeLimitSize
    goVolumeSizeLimit: spec.go.volumeLimitSize
    apacheHttpdVolumeSizeLimit: spec.apacheHttpd.volumeLimitSize
    nginxVolumeSizeLimit: spec.nginx.volumeLimitSize
    useLabelsForResourceAttributes: spec.defaults.useLabelsForResourceAttributes
  # A kept field is not restored once the other version has put something into this field beside it.
  yieldsTo:
    volumeLimitSize: volumeClaimTemplate
  # Keys that the operator's own conversion writes. They are read, never written.
  alsoRead:
    apacheHttpdAttrs: spec.apacheHttpd.attrs
    nginxAttrs: spec.nginx.attrs

v1beta1:
  annotation: instrumentation.opentelemetry.io/v1beta1-fields
  kept:
    declarativeConfig: spec.declarativeConfig
    certificates: spec.certificates
    exporterProtocol: spec.envConfig.exporter.protocol
    envConfigEnv: spec.envConfig.env
    k8sMetadataEnabled: spec.resource.k8sMetadata.enabled
    serviceMetadataEnabled: spec.resource.serviceMetadata.enabled
