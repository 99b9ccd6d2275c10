/** What the schema cannot say about `spec`, in its v1beta1 form. Each check passes over values of the wrong type. */

import { hasContent } from "../../generated/annotations.js";
import { formatPath, textAt, valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { didYouMean } from "../findings/suggest.js";
import { LANGUAGES } from "../objects/instrumentation.js";
import { PROTOCOLS } from "../sdk-config/standard-variables.js";
import type { Sight } from "./audience.js";
import { checkBasePath, checkPort, checkScheme, checkTls, hasOtherPort, portOf } from "./endpoint-checks.js";
import type { Variable } from "./variable-checks.js";
import { checkBraces, variablesOf } from "./variable-checks.js";

const GRPC_ONLY = ["apacheHttpd", "nginx"] as const;
const PULL_POLICIES = ["Always", "IfNotPresent", "Never"];

/** Takes the whole object, and reports paths below its `spec`. `languages` are those in sight. */
export function checkEnvConfig(object: unknown, { languages, variables = [] }: Sight, report: Report): void {
  const spec = valueAt(object, ["spec"]);
  const path = ["envConfig", "exporter"];
  const endpoint = textAt(spec, [...path, "endpoint"]);
  const protocolFor = (name: string): string | undefined =>
    variablesOf(spec, name).find((variable) => variable.name === "OTEL_EXPORTER_OTLP_PROTOCOL")?.value ??
    textAt(spec, [...path, "protocol"]);

  // What a container sets itself wins, and is not judged here.
  if (
    !valueAt(spec, ["declarativeConfig"]) &&
    !variables.some((name) => /^OTEL_EXPORTER_OTLP_\w*(?:PROTOCOL|ENDPOINT)$/.test(name))
  )
    checkPorts(spec, languages, report);
  for (const check of [checkScheme, checkBasePath, checkBraces]) check(endpoint, [...path, "endpoint"], report);
  checkTls(endpoint, valueAt(spec, [...path, "tls"]), [...path, "tls"], report);
  for (const server of GRPC_ONLY) {
    if (!languages.includes(server)) continue;
    const stated = protocolFor(server);
    if (stated === undefined ? portOf(endpoint ?? "") !== "4318" : stated === "grpc") continue;
    report(
      "grpc-only",
      [...path, stated ? "protocol" : "endpoint"],
      `the ${server} module exports only over gRPC, but this is HTTP`,
    );
  }
}

/** An SDK of the application's own, or an agent before Java's 2.0, may well default to gRPC. */
function defaultsToHttp(spec: unknown, language: string): boolean {
  const isOldJava = language === "java" && /-java:1\.\d/.test(textAt(spec, ["java", "image"]) ?? "");
  return !isOldJava && !["sdk", ...GRPC_ONLY].includes(language);
}

type Setting = Pick<Variable, "value" | "path">;

/** The variables that outrank a field of `envConfig.exporter`, highest first. */
const OUTRANKED_BY = {
  endpoint: ["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "OTEL_EXPORTER_OTLP_ENDPOINT"],
  protocol: ["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL", "OTEL_EXPORTER_OTLP_PROTOCOL"],
};

function exporterSetting(
  spec: unknown,
  variables: readonly Variable[],
  field: keyof typeof OUTRANKED_BY,
): Setting | undefined {
  for (const name of OUTRANKED_BY[field]) {
    const variable = variables.find((one) => one.name === name);
    if (variable) return { value: variable.value, path: [...variable.path, "value"] };
  }
  const path = ["envConfig", "exporter", field];
  const value = textAt(spec, path);
  return value ? { value, path } : undefined;
}

/** Each language has the endpoint and the protocol that rank highest for it. With none in sight, the shared ones count. */
function checkPorts(spec: unknown, languages: readonly string[], report: Report): void {
  const places = new Map<string, { endpoint: Setting; protocol: string; defaulting: string[] }>();
  for (const language of languages.length > 0 ? languages : [""]) {
    const all = variablesOf(spec, language);
    const [endpoint, stated] = [exporterSetting(spec, all, "endpoint"), exporterSetting(spec, all, "protocol")];
    const protocol = stated
      ? PROTOCOLS.find((one) => one === stated.value)
      : defaultsToHttp(spec, language) && "http/protobuf";
    if (!endpoint || !protocol || !hasOtherPort(endpoint.value, protocol)) continue;
    const key = `${formatPath(endpoint.path)} ${protocol} ${!stated}`;
    const place = places.get(key) ?? { endpoint, protocol, defaulting: [] };
    places.set(key, place);
    if (!stated) place.defaulting.push(...(language ? [language] : ["java", "nodejs", "python", "dotnet", "go"]));
  }
  for (const { endpoint, protocol, defaulting } of places.values())
    checkPort(endpoint.value, protocol, endpoint.path, report, defaulting.join(", ").replace(/, (?=\w+$)/, " and "));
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
