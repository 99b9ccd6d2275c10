apiVersion: v2
name: otel-crdgen
description: The Instrumentation v1beta1 CRD and its webhooks, beside the OpenTelemetry Operator
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.30.0-0"
