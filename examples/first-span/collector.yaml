# A collector that prints the spans that it receives.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: collector
spec:
  selector:
    matchLabels: { app: collector }
  template:
    metadata:
      labels: { app: collector }
    spec:
      containers:
        - name: collector
          image: otel/opentelemetry-collector:0.158.0
          args: ["--config=env:CONFIG"]
          env:
            - name: CONFIG
              value: |
                receivers: { otlp: { protocols: { http: { endpoint: "0.0.0.0:4318" } } } }
                exporters: { debug: { verbosity: detailed } }
                service: { pipelines: { traces: { receivers: [otlp], exporters: [debug] } } }
---
apiVersion: v1
kind: Service
metadata:
  name: collector
spec:
  selector: { app: collector }
  ports:
    - port: 4318
