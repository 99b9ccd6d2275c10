{{- /* The injector is ready only once it has listed the Instrumentations, which can need the other server. */}}
{{- range include "otel-crdgen.components" . | splitList " " }}
{{- $name := include "otel-crdgen.component" (list $ .) }}
{{- $injects := eq . "injector" }}
{{- $settings := include "otel-crdgen.settings" (list $ .) | fromJson }}
{{- $selector := dict "app.kubernetes.io/name" $name }}
{{- $image := $.Values.image }}
---
apiVersion: apps/v1
kind: Deployment
{{ include "otel-crdgen.metadata" (list $ . (dict) $settings.deploymentAnnotations) }}
spec:
  replicas: {{ int $settings.replicas }}
  {{- with $settings.strategy }}
  strategy: {{ toJson . }}
  {{- end }}
  selector:
    matchLabels: {{ toJson $selector }}
  template:
    metadata:
      {{- include "otel-crdgen.labelled" (list $ (merge (dict) $selector ($settings.podLabels | default dict)) $settings.podAnnotations) | indent 6 }}
    spec:
      {{- if $injects }}
      serviceAccountName: {{ $name }}
      {{- else }}
      automountServiceAccountToken: false
      {{- end }}
      {{- with $image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      {{- range $key := list "nodeSelector" "tolerations" "affinity" "priorityClassName" "securityContext" "hostNetwork" }}
      {{- with get $settings $key }}
      {{ $key }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      {{- if $settings.hostNetwork }}
      dnsPolicy: ClusterFirstWithHostNet
      {{- end }}
      terminationGracePeriodSeconds: 40 # --drain-delay plus --timeout
      topologySpreadConstraints:
        {{- with $settings.topologySpreadConstraints }} {{ toJson . }}
        {{- else }}
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{ toJson $selector }}
        {{- end }}
      containers:
        - name: webhook
          {{- if $image.digest }}
          image: {{ printf "%s@%s" $image.repository $image.digest | quote }}
          {{- else }}
          image: {{ printf "%s:%s" $image.repository ($image.tag | default $.Chart.AppVersion) | quote }}
          {{- end }}
          {{- with $image.pullPolicy }}
          imagePullPolicy: {{ . }}
          {{- end }}
          args:
            - serve
            {{- if $injects }}
            - --inject
            - --declarative-languages={{ join "," $.Values.injection.languages }}
            {{- end }}
            - --port={{ int $settings.port }}
            - --tls-cert=/tls/tls.crt
            - --tls-key=/tls/tls.key
            {{- range $settings.extraArgs }}
            - {{ toJson . }}
            {{- end }}
          {{- with $settings.extraEnv }}
          env: {{ toJson . }}
          {{- end }}
          ports:
            - name: https
              containerPort: {{ int $settings.port }}
          readinessProbe:
            httpGet: { path: /readyz, port: https, scheme: HTTPS }
          livenessProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            timeoutSeconds: 10
          resources: {{ toJson $settings.resources }}
          securityContext: {{ toJson $settings.containerSecurityContext }}
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
      volumes:
        - name: tls
          secret:
            secretName: {{ include "otel-crdgen.secretName" (list $ .) }}
---
apiVersion: v1
kind: Service
{{ include "otel-crdgen.metadata" (list $ . (merge (dict) $selector ($settings.serviceLabels | default dict)) $settings.serviceAnnotations) }}
spec:
  selector: {{ toJson $selector }}
  ports:
    - name: https
      port: 443
      targetPort: https
{{- /* With one replica, a budget would keep its node from being drained. */}}
{{- if gt (int $settings.replicas) 1 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "otel-crdgen.metadata" (list $ .) }}
spec:
  minAvailable: 1
  selector:
    matchLabels: {{ toJson $selector }}
{{- end }}
{{- end }}
