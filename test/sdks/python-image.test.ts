import { expect, onTestFinished, test } from "vitest";
import { AGENTS } from "../../probe/agents.js";
import { Bench } from "../../probe/bench.js";
import { renderConfig } from "../../runtime/index.js";
import { tracing } from "../support/objects.js";
import { mustRun } from "../support/programs.js";
import { cached } from "../support/sdk-run.js";

const agent = AGENTS.find(({ language }) => language === "python");

test("every package has all that it depends on, and every instrumentation loads or lacks only its library", async () => {
  const program = `import importlib.metadata as m
from packaging.requirements import Requirement
for one in m.distributions():
    for needed in map(Requirement, one.requires or []):
        if not needed.marker or needed.marker.evaluate({"extra": ""}): m.distribution(needed.name)
for point in m.entry_points(group="opentelemetry_instrumentor"):
    try: point.load()
    except ImportError as error:
        if (error.name or "").startswith("opentelemetry"): raise
    print(point.name)`;
  const env = { PYTHONPATH: cached("python-image") };
  const names = await mustRun([cached("bare-python/bin/python"), "-B", "-c", program], { env });
  expect(names.trim().split("\n").length).toBeGreaterThan(45);
});

test("a log record of the standard library is exported with its span's trace, and can be printed with it", async () => {
  const bench = await Bench.open(agent);
  onTestFinished(() => bench.close());
  const logs = { otlp_http: { endpoint: `${bench.receiver.http}/v1/logs` } };
  const config = { ...tracing(), logger_provider: { processors: [{ batch: { exporter: logs } }] } };
  const { exported, output } = await bench.runReal(renderConfig(config), { OTEL_PYTHON_LOG_CORRELATION: "true" });
  const [, trace] = /trace_id=(\w+).* probe-log/.exec(output);
  expect(exported).toContain("probe-log");
  expect(exported).toContain(Buffer.from(trace, "hex").toString("latin1"));
  expect(output).toContain(`"trace_id": "0x${trace}"`);
});
