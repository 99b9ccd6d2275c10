from opentelemetry import trace
from opentelemetry.sdk._configuration import _OTelSDKConfigurator

# What opentelemetry-instrument does at start-up. The operator's Python image also selects the OTLP exporter.
_OTelSDKConfigurator().configure(trace_exporter_names=["otlp_proto_http"])
trace.get_tracer("app").start_span("work").end()
