// What every SDK must do with rendered output.
import { expect, test } from "vitest";
import { cartPod } from "./kubelet.js";
import { beta, tracing } from "./objects.js";
import { startReceiver } from "./receiver.js";
import { runApp } from "./sdk-run.js";

const AWKWARD = "a=b,c %41 + é ${HOME} $(OTEL_RESOURCE_ATTRIBUTES_POD_NAME) $$\nnext: line";
const pod = cartPod(
  {},
  {
    annotations: {
      "resource.opentelemetry.io/note": AWKWARD,
      "resource.opentelemetry.io/flag": "true",
      "resource.opentelemetry.io/home": "${HOME}",
    },
  },
);
const resource = { attributes: { team: "no" } };
const secret = (name, key) => ({ name, valueFrom: { secretKeyRef: { name: "s", key } } });
const secrets = { key: "12345", headers: "x-api-key=12345" };

const EXPECTED = {
  "service.name": "cart",
  "service.version": "1.10",
  "service.namespace": "shop",
  "service.instance.id": "shop.cart-1-x7.app",
  "k8s.pod.name": "cart-1-x7",
  "k8s.node.name": "node-1",
  "k8s.deployment.name": "cart",
  team: "no",
  flag: "true",
  home: "${HOME}",
  note: AWKWARD,
};

const modes = {
  env: (url, ratio) =>
    beta({
      resource,
      env: [secret("OTEL_EXPORTER_OTLP_HEADERS", "headers")],
      envConfig: {
        exporter: { endpoint: url.replace("127.0.0.1", "$(OTEL_NODE_IP)"), protocol: "http/protobuf" },
        sampler: { type: "parentbased_traceidratio", argument: ratio },
        propagators: ["tracecontext"],
      },
    }),
  declarative: (url, ratio) =>
    beta({
      resource,
      env: [secret("API_KEY", "key"), { name: "RATIO", value: ratio }],
      declarativeConfig: tracing(
        {
          otlp_http: {
            endpoint: `${url}/v1/traces`,
            timeout: "${T:-2500}",
            tls: { ca_file: "${UNSET}" },
            headers: [{ name: "x-api-key", value: "${API_KEY}" }],
          },
        },
        { sampler: { parent_based: { root: { trace_id_ratio_based: { ratio: "${RATIO}" } } } } },
      ),
    }),
};

export function sdkSuite(app) {
  for (const [mode, instrumentation] of Object.entries(modes)) {
    test(`${app.language}, ${mode} mode: the span has the resource and the header, and the sampler decides`, async () => {
      const receiver = await startReceiver();
      const sampled = await runApp(app, instrumentation(receiver.url, "1"), { pod, secrets });
      expect(receiver.spans, sampled.output).toMatchObject([
        { name: "work", resource: EXPECTED, headers: { "x-api-key": "12345" } },
      ]);
      const dropped = await runApp(app, instrumentation(receiver.url, "0"), { pod, secrets });
      expect([dropped.status, receiver.spans.length]).toEqual([0, 1]);
      expect(dropped.output).not.toMatch(/error|could not/i);
    });
  }
}
