// The operator has Node load this file before the application. Without a config it does what the stock image does.
if (process.env.OTEL_CONFIG_FILE) {
  const { getNodeAutoInstrumentations } = require("@opentelemetry/auto-instrumentations-node");
  const { registerInstrumentations } = require("@opentelemetry/instrumentation");
  const { startNodeSDK } = require("@opentelemetry/sdk-node");

  const sdk = startNodeSDK({});
  // Only after the SDK has started, or their metrics would go nowhere.
  registerInstrumentations({ instrumentations: getNodeAutoInstrumentations() });

  const flush = () => sdk.shutdown().catch((error) => console.error("OpenTelemetry could not flush:", error));
  process.once("beforeExit", flush);
  process.once("SIGTERM", async () => {
    // An application with a handler of its own ends by itself. Any other must still end.
    const isAlone = process.listenerCount("SIGTERM") === 0;
    await flush();
    if (isAlone) process.exit(143);
  });
} else {
  require("@opentelemetry/auto-instrumentations-node/register");
}
