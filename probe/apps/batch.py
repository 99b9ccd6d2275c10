"""Loads the image's packages once, and starts the agent in a child for each config file that is named on standard input."""
import atexit
import contextlib
import os
import sys

import opentelemetry.configuration
import work
from opentelemetry.instrumentation.auto_instrumentation import initialize
from opentelemetry.util._importlib_metadata import entry_points

for group in sorted(name for name in entry_points().groups if name.startswith("opentelemetry_")):
    for point in entry_points(group=group):
        print("PROBE-PLUGIN", group, point.name)
        if group.endswith(("_exporter", "_instrumentor")):
            with contextlib.suppress(Exception):
                point.load()

while True:
    print("PROBE-DONE", flush=True)
    file = sys.stdin.readline().strip()
    if not file:
        break
    if os.fork() == 0:
        os.environ["OTEL_CONFIG_FILE"] = file
        initialize()
        work.run(sys.argv[1])
        atexit._run_exitfuncs()
        sys.stdout.flush()
        os._exit(0)
    os.wait()
