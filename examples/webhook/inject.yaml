# The pod webhooks: see docs/internals/pod-webhooks.md. They have a Deployment of their own, because they are ready only once they have
# listed the Instrumentations, and that list can need the conversion webhook of webhook.yaml.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: otel-crdgen-injector
  namespace: opentelemetry-operator-system
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: otel-crdgen-injector
rules:
  - { apiGroups: [opentelemetry.io], resources: [instrumentations], verbs: [list, watch] }
  - { apiGroups: [""], resources: [namespaces], verbs: [list, watch] }
  # To find a pod's Deployment or CronJob.
  - { apiGroups: [apps], resources: [replicasets], verbs: [get] }
  - { apiGroups: [batch], resources: [jobs], verbs: [get] }
  - { apiGroups: [""], resources: [events], verbs: [create] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: otel-crdgen-injector
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: otel-crdgen-injector }
subjects:
  - { kind: ServiceAccount, name: otel-crdgen-injector, namespace: opentelemetry-operator-system }
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: otel-crdgen-injector
  namespace: opentelemetry-operator-system
spec:
  secretName: otel-crdgen-injector
  subject:
    organizations: [otel-crdgen]
  dnsNames:
    - otel-crdgen-injector.opentelemetry-operator-system.svc
  issuerRef:
    name: otel-crdgen-webhook
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: otel-crdgen-injector
  namespace: opentelemetry-operator-system
spec:
  replicas: 2
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: otel-crdgen-injector
  template:
    metadata:
      labels: *labels
    spec:
      serviceAccountName: otel-crdgen-injector
      terminationGracePeriodSeconds: 40 # --drain-delay plus --timeout
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: *labels
      containers:
        - name: webhook
          image: otel-crdgen:0.2.0
          args:
            - serve
            - --inject
            - --declarative-languages=java,python
            - --port=9443
            - --tls-cert=/tls/tls.crt
            - --tls-key=/tls/tls.key
          ports:
            - name: https
              containerPort: 9443
          readinessProbe:
            httpGet: { path: /readyz, port: https, scheme: HTTPS }
          livenessProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            timeoutSeconds: 10
          resources:
            requests: { cpu: 50m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
      volumes:
        - name: tls
          secret:
            secretName: otel-crdgen-injector
---
apiVersion: v1
kind: Service
metadata:
  name: otel-crdgen-injector
  namespace: opentelemetry-operator-system
  labels:
    app.kubernetes.io/name: otel-crdgen-injector
spec:
  selector:
    app.kubernetes.io/name: otel-crdgen-injector
  ports:
    - name: https
      port: 443
      targetPort: https
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: otel-crdgen-injector
  namespace: opentelemetry-operator-system
spec:
  minAvailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: otel-crdgen-injector
---
# Writes what labels ask for as annotations, which is all that the operator reads. Its name puts it before the operator.
# Selectors have no "or". So there is an entry for a namespace with each label, and one for a labelled pod in any other.
apiVersion: admissionregistration.k8s.io/v1
kind: MutatingWebhookConfiguration
metadata:
  name: 00-otel-crdgen-injector
  annotations:
    cert-manager.io/inject-ca-from: opentelemetry-operator-system/otel-crdgen-injector
webhooks:
  - <<: &label
      admissionReviewVersions: [v1]
      sideEffects: None
      failurePolicy: Ignore
      timeoutSeconds: 5
      rules:
        - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE], scope: Namespaced }
      clientConfig:
        service: { name: otel-crdgen-injector, namespace: opentelemetry-operator-system, port: 443, path: /label }
    name: java.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - &ours { key: kubernetes.io/metadata.name, operator: NotIn, values: [kube-system, opentelemetry-operator-system] }
        - { key: instrumentation.opentelemetry.io/inject-java, operator: Exists }
  - <<: *label
    name: nodejs.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - &no-java { key: instrumentation.opentelemetry.io/inject-java, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-nodejs, operator: Exists }
  - <<: *label
    name: python.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - &no-nodejs { key: instrumentation.opentelemetry.io/inject-nodejs, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-python, operator: Exists }
  - <<: *label
    name: dotnet.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - *no-nodejs
        - &no-python { key: instrumentation.opentelemetry.io/inject-python, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-dotnet, operator: Exists }
  - <<: *label
    name: go.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - *no-nodejs
        - *no-python
        - &no-dotnet { key: instrumentation.opentelemetry.io/inject-dotnet, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-go, operator: Exists }
  - <<: *label
    name: apache-httpd.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - *no-nodejs
        - *no-python
        - *no-dotnet
        - &no-go { key: instrumentation.opentelemetry.io/inject-go, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-apache-httpd, operator: Exists }
  - <<: *label
    name: nginx.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - *no-nodejs
        - *no-python
        - *no-dotnet
        - *no-go
        - &no-apache-httpd { key: instrumentation.opentelemetry.io/inject-apache-httpd, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-nginx, operator: Exists }
  - <<: *label
    name: sdk.label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - *no-nodejs
        - *no-python
        - *no-dotnet
        - *no-go
        - *no-apache-httpd
        - &no-nginx { key: instrumentation.opentelemetry.io/inject-nginx, operator: DoesNotExist }
        - { key: instrumentation.opentelemetry.io/inject-sdk, operator: Exists }
  - <<: *label
    name: label.instrumentation.opentelemetry.io
    namespaceSelector:
      matchExpressions:
        - *ours
        - *no-java
        - *no-nodejs
        - *no-python
        - *no-dotnet
        - *no-go
        - *no-apache-httpd
        - *no-nginx
        - &no-sdk { key: instrumentation.opentelemetry.io/inject-sdk, operator: DoesNotExist }
    matchConditions:
      - name: labelled
        expression: has(object.metadata.labels) && object.metadata.labels.exists(key, key.startsWith("instrumentation.opentelemetry.io/inject-"))
---
# Adds what only v1beta1 says.
apiVersion: admissionregistration.k8s.io/v1
kind: MutatingWebhookConfiguration
metadata:
  name: otel-crdgen-injector
  annotations:
    cert-manager.io/inject-ca-from: opentelemetry-operator-system/otel-crdgen-injector
webhooks:
  - name: inject.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    sideEffects: None
    # It acts after the operator's webhook. If that runs later, this one is called again.
    reinvocationPolicy: IfNeeded
    failurePolicy: Ignore
    timeoutSeconds: 5
    namespaceSelector:
      matchExpressions:
        - { key: kubernetes.io/metadata.name, operator: NotIn, values: [kube-system, opentelemetry-operator-system] }
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE], scope: Namespaced }
    clientConfig:
      service: { name: otel-crdgen-injector, namespace: opentelemetry-operator-system, port: 443, path: /inject }
---
# Sees the finished pod, and records what was skipped as events. It never refuses.
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingWebhookConfiguration
metadata:
  name: otel-crdgen-injector
  annotations:
    cert-manager.io/inject-ca-from: opentelemetry-operator-system/otel-crdgen-injector
webhooks:
  - name: report.instrumentation.opentelemetry.io
    admissionReviewVersions: [v1]
    sideEffects: NoneOnDryRun
    failurePolicy: Ignore
    timeoutSeconds: 5
    namespaceSelector:
      matchExpressions:
        - { key: kubernetes.io/metadata.name, operator: NotIn, values: [kube-system, opentelemetry-operator-system] }
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE], scope: Namespaced }
    clientConfig:
      service: { name: otel-crdgen-injector, namespace: opentelemetry-operator-system, port: 443, path: /report }
