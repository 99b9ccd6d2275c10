{{- /* The injector is ready only once it has listed the Instrumentations, which can need the other server. */}}
{{- range .Values.injection.enabled | ternary (list "webhook" "injector") (list "webhook") }}
{{- $name := include "otel-crdgen.component" (list $ .) }}
{{- $injects := eq . "injector" }}
---
apiVersion: apps/v1
kind: Deployment
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  replicas: {{ $.Values.replicas }}
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ $name }}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: {{ $name }}
    spec:
      {{- if $injects }}
      serviceAccountName: {{ $name }}
      {{- else }}
      automountServiceAccountToken: false
      {{- end }}
      {{- with $.Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      {{- if lt (int $.Values.webhook.port) 1024 }}
      securityContext:
        sysctls:
          - { name: net.ipv4.ip_unprivileged_port_start, value: {{ $.Values.webhook.port | quote }} }
      {{- end }}
      terminationGracePeriodSeconds: 40 # --drain-delay plus --timeout
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: {{ $name }}
      containers:
        - name: webhook
          image: {{ printf "%s:%s" $.Values.image.repository ($.Values.image.tag | default $.Chart.AppVersion) | quote }}
          args:
            - serve
            {{- if $injects }}
            - --inject
            - --declarative-languages={{ join "," $.Values.injection.languages }}
            {{- end }}
            - --port={{ $.Values.webhook.port }}
            - --tls-cert=/tls/tls.crt
            - --tls-key=/tls/tls.key
          ports:
            - name: https
              containerPort: {{ $.Values.webhook.port }}
          readinessProbe:
            httpGet: { path: /readyz, port: https, scheme: HTTPS }
          livenessProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            timeoutSeconds: 10
          resources:
            requests: { cpu: 50m, memory: {{ $injects | ternary "256Mi" "128Mi" }} }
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
            secretName: {{ include "otel-crdgen.secretName" (list $ .) }}
---
apiVersion: v1
kind: Service
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  selector:
    app.kubernetes.io/name: {{ $name }}
  ports:
    - port: 443
      targetPort: https
{{- /* With one replica, a budget would keep its node from being drained. */}}
{{- if gt (int $.Values.replicas) 1 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  minAvailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ $name }}
{{- end }}
{{- end }}
