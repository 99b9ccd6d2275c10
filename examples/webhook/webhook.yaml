# The webhook server. Apply this, and wait until it is ready, before the CRD: see docs/guides/cluster.md.
# cert-manager issues the certificate. docs/guides/package.md says how to build the image.
apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  name: otel-crdgen-webhook
  namespace: opentelemetry-operator-system
spec:
  selfSigned: {}
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  name: otel-crdgen-webhook
  namespace: opentelemetry-operator-system
spec:
  secretName: otel-crdgen-webhook
  subject:
    organizations: [otel-crdgen]
  dnsNames:
    - otel-crdgen-webhook.opentelemetry-operator-system.svc
  issuerRef:
    name: otel-crdgen-webhook
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: otel-crdgen-webhook
  namespace: opentelemetry-operator-system
spec:
  replicas: 2
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: otel-crdgen-webhook
  template:
    metadata:
      labels: *labels
    spec:
      automountServiceAccountToken: false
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
          args: [serve, --port=9443, --tls-cert=/tls/tls.crt, --tls-key=/tls/tls.key]
          ports:
            - name: https
              containerPort: 9443
          readinessProbe:
            httpGet: { path: /readyz, port: https, scheme: HTTPS }
          livenessProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            timeoutSeconds: 10
          resources:
            requests: { cpu: 50m, memory: 128Mi }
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
            secretName: otel-crdgen-webhook
---
apiVersion: v1
kind: Service
metadata:
  name: otel-crdgen-webhook
  namespace: opentelemetry-operator-system
  labels:
    app.kubernetes.io/name: otel-crdgen-webhook
spec:
  selector:
    app.kubernetes.io/name: otel-crdgen-webhook
  ports:
    - name: https
      port: 443
      targetPort: https
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: otel-crdgen-webhook
  namespace: opentelemetry-operator-system
spec:
  minAvailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: otel-crdgen-webhook
