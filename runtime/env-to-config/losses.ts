/** Reports what a config cannot take over from an object, beyond the values of its shared variables. */

import type { V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { stringifyJson } from "../../generated/json.js";
import { valueAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import { checkImages } from "../validation/agent-checks.js";
import { audienceOf } from "../validation/audience.js";
import type { Variable } from "../validation/variable-checks.js";
import { referencedVariables } from "../validation/variable-checks.js";

/** A workload that is known to use an object. */
export interface User {
  language: InjectionLanguage;
  /** Such as `Deployment shop/cart`. */
  name: string;
}

/** `languages` are those in sight, and `readers` those that get a config. */
export function reportLanguages(
  object: V1beta1Instrumentation,
  { languages, users, readers }: { languages: readonly string[]; users: readonly User[]; readers: readonly string[] },
  report: Report,
): void {
  for (const language of languages.filter((name) => !readers.includes(name))) {
    const names = [...new Set(users.filter((user) => user.language === language).map(({ name }) => name))];
    const who = names.length > 0 ? names.join(", ") : `${language} pods`;
    const path = valueAt(object, ["spec", language]) ? ["spec", language] : ["spec"];
    report(
      "lost-telemetry",
      path,
      `${who} would lose the injection, since ${language} gets none from a declarativeConfig; keep an object without one for ${language}`,
    );
  }
  const inSight = audienceOf(object, { usedFor: languages }).inSight.filter(
    ({ language }) => languages.includes(language) && readers.includes(language),
  );
  checkImages({ inSight, others: [] }, (_code, path, message) => report("lost-telemetry", path, message));
}

/** For a language whose own variables now hold for the whole config. `isNamed`: the caller said that it is the only one. */
export function reportSole(sole: string, users: readonly User[], isNamed: boolean, report: Report): void {
  const others = [...new Set(users.filter(({ language }) => language !== sole).map(({ name }) => name))];
  const effect = `the variables of ${sole} now hold for the whole config`;
  const path = ["spec", sole, "env"];
  if (others.length > 0)
    report("lost-telemetry", path, `${effect}, and so for ${others.join(", ")}; use one object for each language`);
  else if (!isNamed)
    report("migration-note", path, `only ${sole} uses this object in the workloads in sight, so ${effect}`);
}

/** As measured by test/sdks/declarative.test.ts and declarative-python.test.ts. */
const OWN_ATTRIBUTES = [
  [
    "python",
    "Python's adds os.type, os.version and those of the host and process detectors, and leaves out telemetry.auto.version",
  ],
  [
    "java",
    "Java's adds host.id, leaves out process.command_args and has another telemetry.distro.name. For container.id add the container detector, which the Node SDK refuses",
  ],
] as const;

export function reportDetectors(concerns: (language: InjectionLanguage) => boolean, report: Report): void {
  const changes = OWN_ATTRIBUTES.filter(([language]) => concerns(language)).map(([, change]) => change);
  if (changes.length > 0)
    report(
      "migration-note",
      ["spec"],
      `an agent's own resource attributes differ with a config: ${changes.join(". ")}`,
    );
}

/** Takes all of the object's variables. */
export function reportOtherSources(variables: readonly Variable[], report: Report): void {
  for (const { name, value = "", path } of variables) {
    if (/^OTEL_(?:EXPERIMENTAL_)?CONFIG_FILE$/.test(name))
      report(
        "cannot-migrate",
        ["spec", ...path],
        `${name}: the SDK already reads a file, and would never read the config; otel-crdgen wrap turns that file into a manifest`,
      );
    const properties = /_OPTIONS$|_OPTS$/.test(name) ? value.match(/(?<=-D)otel\.(?!javaagent\.)[\w.-]+/g) : null;
    if (properties)
      report("not-carried", ["spec", ...path], `${name}: an agent with a config file ignores ${properties.join(", ")}`);
  }
}

/** These decide whether a signal leaves, and whether it arrives. */
const DECIDES_DELIVERY =
  /^OTEL_(?:(?:TRACES|METRICS|LOGS)_EXPORTER|SDK_DISABLED|EXPORTER_OTLP_\w*(?:ENDPOINT|PROTOCOL|HEADERS|CERTIFICATE|CLIENT_KEY))$/;

/** For a language's own variable that the config does not carry. `config` is what that language gets instead. */
export function reportOwnVariable(
  { name, value, path }: Variable,
  shared: readonly Variable[],
  config: unknown,
  report: Report,
): void {
  const text = stringifyJson(config);
  const usual = name.endsWith("_EXPORTER")
    ? "otlp"
    : name.endsWith("_PROTOCOL") && !text.includes('"otlp_grpc"')
      ? "http/protobuf"
      : undefined;
  const same = shared.find((variable) => variable.name === name);
  const isGrpcAlready = name.endsWith("_PROTOCOL") && value === "grpc" && !text.includes('"otlp_http"');
  if (isGrpcAlready || (value !== undefined && value === (same ? same.value : usual))) return;
  const remedy = `use one object for each language, or add --language ${path[0]} if no other uses this one`;
  const code = DECIDES_DELIVERY.test(name) ? "lost-telemetry" : "not-carried";
  report(
    code,
    ["spec", ...path],
    `a config is the same for every language, so ${path[0]} would lose its own ${name}; ${remedy}`,
  );
}

/** What Python reads in one way from a variable, and in another from a config. */
export function reportPython(variables: readonly Variable[], config: unknown, report: Report): void {
  const [referenced, hasGrpc] = [referencedVariables(config), stringifyJson(config).includes('"otlp_grpc"')];
  for (const { name, value, path } of variables) {
    if (hasGrpc && name === "OTEL_EXPORTER_OTLP_COMPRESSION" && value === "none")
      report(
        "migration-note",
        ["spec", ...path],
        `${name}: Python's gRPC exporter refused none in the variable, so that agent will now start`,
      );
    if (!/^OTEL_EXPORTER_OTLP_\w*HEADERS$/.test(name) || !referenced.has(name)) continue;
    const effect =
      "Python sends percent-escapes undecoded when a config refers to the list; put each such header under headers, as plain text";
    if (value === undefined)
      report("not-carried", ["spec", ...path], `${name}: its value is not in the manifest. ${effect}`);
    else if (/%[\dA-F]{2}/i.test(value)) report("lost-telemetry", ["spec", ...path], `${name}: ${effect}`);
  }
}
