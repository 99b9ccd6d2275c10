// Starts the image's SDK once for each config file that is named on standard input.
const fromImage = require("node:module").createRequire(process.env.PROBE_PACKAGES);
const { once } = require("node:events");
const { createInterface } = require("node:readline");
const { context, diag, metrics, propagation, trace } = fromImage("@opentelemetry/api");
const { logs } = fromImage("@opentelemetry/api-logs");
const { startNodeSDK } = fromImage("@opentelemetry/sdk-node");
const { run } = require("./work.cjs");

(async () => {
  console.log("PROBE-DONE");
  for await (const file of createInterface(process.stdin)) {
    process.env.OTEL_CONFIG_FILE = file;
    const sdk = startNodeSDK({});
    await run(process.argv[2]);
    // As the image does, it flushes once nothing else is left to do.
    process.stdin.unref();
    await once(process, "beforeExit");
    process.stdin.ref();
    await sdk.shutdown().catch((error) => console.log(error.message));
    for (const api of [context, diag, logs, metrics, propagation, trace]) api.disable();
    console.log("PROBE-DONE");
  }
})();
