import { trace } from "@opentelemetry/api";
import { NodeSDK, resources, startNodeSDK } from "@opentelemetry/sdk-node";

const { envDetector, hostDetector, osDetector, processDetector } = resources;
const resourceDetectors = [hostDetector, osDetector, processDetector, envDetector];

// NodeSDK is what the operator's image starts; only startNodeSDK reads a config file.
const sdk = process.env.OTEL_CONFIG_FILE ? startNodeSDK({}) : new NodeSDK({ resourceDetectors });
sdk.start?.();
const tracer = trace
  .getTracerProvider()
  .getTracer("app", "1.0", { schemaUrl: "https://opentelemetry.io/schemas/1.20.0" });
tracer.startSpan("work", { attributes: { "http.method": "GET" } }).end();
await sdk.shutdown();
