"""What probe/observation.ts expects of an application. The agent is loaded before it."""
import logging
import sys
import urllib.request

from opentelemetry import baggage, metrics, propagate, trace


def run(url):
    headers = {}
    try:
        attributes = {"url.path": "/work", "long": "0123456789abcdef"}
        with trace.get_tracer("probe").start_as_current_span("probe-span", kind=trace.SpanKind.SERVER, attributes=attributes):
            metrics.get_meter("probe").create_counter("probe.count").add(1)
            metrics.get_meter("probe").create_histogram("probe.time").record(3)
            logging.getLogger("probe").setLevel(logging.INFO)
            logging.getLogger("probe").info("probe-log")
            propagate.inject(headers, baggage.set_baggage("k", "v"))
        urllib.request.urlopen(urllib.request.Request(url, headers=headers)).close()
    except Exception as error:
        print("PROBE-RAISED", error)
    if not hasattr(urllib.request.OpenerDirector.open, "__wrapped__"):
        print("PROBE-NO-LIBRARIES")


if __name__ == "__main__":
    run(sys.argv[1])
