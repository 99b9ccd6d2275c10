/** What the schema cannot say about `spec`, in its v1beta1 form. Each check passes over values of the wrong type. */
import { hasContent } from "../../generated/annotations.js";
import { listAt, type Path, textAt, valueAt } from "../../text/data.js";
import { parseAttributeList } from "../config/attribute-list.js";
import { rootField, walkFields } from "../config/fields.js";
import { referencesIn } from "../config/references.js";
import type { Report } from "../finding.js";
import { LANGUAGES } from "../instrumentation.js";
import { checkPort, checkTlsPair, portOf } from "./exporter-checks.js";
import { isMeantFor } from "./operator-defaults.js";

const GRPC_ONLY = ["apacheHttpd", "nginx"] as const;
const SHARED_LISTS = [["env"], ["envConfig", "env"]];
const ALL_LISTS = [...LANGUAGES.map((language) => [language, "env"]), ...SHARED_LISTS];

export interface Variable {
  name: string;
  value: string | undefined;
  path: Path;
}

/** The variables that `spec` sets for one language, or for any; the highest rank first. */
export function variablesOf(spec: unknown, language: string | undefined): Variable[] {
  const variables: Variable[] = [];
  for (const list of language === undefined ? ALL_LISTS : [[language, "env"], ...SHARED_LISTS]) {
    for (const [index, entry] of listAt(spec, list).entries()) {
      variables.push({ name: textAt(entry, ["name"]) ?? "", value: textAt(entry, ["value"]), path: [...list, index] });
    }
  }
  return variables;
}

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
  checkTlsPair(valueAt(spec, [...path, "tls"]), [...path, "tls"], report);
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
  checkSampler(valueAt(spec, ["envConfig", "sampler"]), report);
}

function checkSampler(sampler: unknown, report: Report): void {
  const [type = "", argument] = [textAt(sampler, ["type"]), textAt(sampler, ["argument"])];
  if (argument === undefined || argument.includes("$(")) return;
  const ratio =
    type === "jaeger_remote"
      ? parseAttributeList(argument).get("initialSamplingRate")
      : type.endsWith("traceidratio")
        ? argument
        : undefined;
  if (ratio === undefined || (/^[-+]?[\d.]+(?:[eE][-+]?\d+)?$/.test(ratio) && Number(ratio) >= 0 && Number(ratio) <= 1))
    return;
  report(
    "sampler-argument",
    ["envConfig", "sampler", "argument"],
    `the sampling ratio must be a number from 0 to 1, but is ${JSON.stringify(ratio)}`,
  );
}

/** The operator's own images up to 0.65b0 lack the packages that read a file. Nothing is known of later ones. */
const STOCK_PYTHON_IMAGE = /(?:^|\/)autoinstrumentation-python:0\.(?:[1-5]?\d|6[0-5])b\d+(?:@|$)/;

/** Takes a v1beta1 object that has a config. */
export function checkPythonImage(object: unknown, language: string | undefined, report: Report): void {
  if (language === undefined ? !isMeantFor(object, "python") : language !== "python") return;
  const image = textAt(object, ["spec", "python", "image"]);
  if (image !== undefined && !STOCK_PYTHON_IMAGE.test(image)) return;
  report(
    "python-image",
    ["spec", "python", "image"],
    "the operator's stock Python image cannot read a config file and exports nothing; use an image that has the package opentelemetry-configuration",
  );
}

/** The variables that a config refers to. */
export function referencedVariables(config: unknown): Set<string> {
  const names = new Set<string>();
  walkFields(rootField(config), ({ value }) => {
    if (typeof value === "string") for (const { name } of referencesIn(value)) names.add(name);
  });
  return names;
}

/** Variables that are read before the file, or by the operator's own helpers. */
const READ_ANYWAY =
  /^OTEL_(?:(?:EXPERIMENTAL_)?CONFIG_FILE|JAVAAGENT_(?:ENABLED|DEBUG|EXTENSIONS|LOGGING)|DOTNET_AUTO_.*|GO_AUTO_.*|NODE_IP|POD_IP)$/;

export function checkIgnoredVariables(config: unknown, variables: readonly Variable[], report: Report): void {
  const candidates = variables.filter(({ name }) => name.startsWith("OTEL_") && !READ_ANYWAY.test(name));
  if (candidates.length === 0) return;
  const used = referencedVariables(config);
  const detectors = listAt(config, ["resource", "detection/development", "detectors"]);
  if (detectors.some((detector) => valueAt(detector, ["service"]) !== undefined)) used.add("OTEL_SERVICE_NAME");
  for (const { name, path } of candidates.filter((variable) => !used.has(variable.name))) {
    report(
      "ignored-variable",
      path,
      `an SDK with a config file ignores ${name}; set it in the config, or refer to it there as \${${name}}`,
    );
  }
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
