/** What the schema cannot say about `spec`, in its v1beta1 form. Each check passes over values of the wrong type. */
import { hasContent } from "../../generated/annotations.js";
import { textAt, valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { didYouMean } from "../findings/suggest.js";
import { LANGUAGES } from "../objects/instrumentation.js";
import { checkBasePath, checkPort, checkScheme, checkTls, portOf } from "./endpoint-checks.js";
import { isMeantFor } from "./operator-defaults.js";
import { checkBraces, variablesOf } from "./variable-checks.js";

const GRPC_ONLY = ["apacheHttpd", "nginx"] as const;
const PULL_POLICIES = ["Always", "IfNotPresent", "Never"];

/** Takes the whole object, and reports paths below its `spec`. */
export function checkEnvConfig(object: unknown, language: string | undefined, report: Report): void {
  const spec = valueAt(object, ["spec"]);
  const path = ["envConfig", "exporter"];
  const endpoint = textAt(spec, [...path, "endpoint"]);
  const protocolFor = (name: string): string | undefined =>
    variablesOf(spec, name).find((variable) => variable.name === "OTEL_EXPORTER_OTLP_PROTOCOL")?.value ??
    textAt(spec, [...path, "protocol"]);

  const protocol = protocolFor(language ?? "") ?? (language === "python" ? "http/protobuf" : undefined);
  if (protocol !== undefined) checkPort(endpoint, protocol, [...path, "endpoint"], report);
  for (const check of [checkScheme, checkBasePath, checkBraces]) check(endpoint, [...path, "endpoint"], report);
  checkTls(endpoint, valueAt(spec, [...path, "tls"]), [...path, "tls"], report);
  for (const server of GRPC_ONLY) {
    if (language === undefined ? !isMeantFor(object, server) : language !== server) continue;
    const stated = protocolFor(server);
    if (stated === undefined ? portOf(endpoint ?? "") !== "4318" : stated === "grpc") continue;
    report(
      "grpc-only",
      [...path, stated ? "protocol" : "endpoint"],
      `the ${server} module exports only over gRPC, but this is HTTP`,
    );
  }
}

export function checkPullPolicy(spec: unknown, report: Report): void {
  const policy = textAt(spec, ["imagePullPolicy"]);
  if (policy === undefined || PULL_POLICIES.includes(policy)) return;
  const hint = didYouMean(policy, PULL_POLICIES) || `; expected one of ${PULL_POLICIES.join(", ")}`;
  report("pull-policy", ["imagePullPolicy"], `the API server will refuse every pod that gets this policy${hint}`);
}

/** Takes the v1alpha1 `spec`: only that version has `volumeLimitSize`. */
export function checkVolumes(spec: unknown, report: Report): void {
  for (const language of LANGUAGES) {
    if (
      hasContent(valueAt(spec, [language, "volumeLimitSize"])) &&
      hasContent(valueAt(spec, [language, "volumeClaimTemplate"]))
    ) {
      report(
        "volume-conflict",
        [language, "volumeLimitSize"],
        "cannot be set beside volumeClaimTemplate, which has a size of its own",
      );
    }
  }
}
