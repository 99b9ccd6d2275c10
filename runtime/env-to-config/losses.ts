/** Reports what a config cannot take over from an object, beyond the values of its shared variables. */

import type { V1beta1Instrumentation } from "../../generated/instrumentation.js";
import type { Report } from "../findings/finding.js";
import { DECLARATIVE_LANGUAGES, LANGUAGES } from "../objects/instrumentation.js";
import { checkImages } from "../validation/agent-checks.js";
import { audienceOf } from "../validation/audience.js";
import { isMeantFor } from "../validation/operator-defaults.js";
import type { Variable } from "../validation/variable-checks.js";

export function reportLanguages(object: V1beta1Instrumentation, report: Report): void {
  for (const language of LANGUAGES.filter((name) => !DECLARATIVE_LANGUAGES.includes(name) && isMeantFor(object, name)))
    report(
      "lost-telemetry",
      ["spec", language],
      `by default ${language} pods get no injection when there is a declarativeConfig`,
    );
  const inSight = audienceOf(object, {}).inSight.filter(({ language }) =>
    DECLARATIVE_LANGUAGES.some((one) => one === language),
  );
  checkImages({ inSight, others: [] }, (_code, path, message) => report("lost-telemetry", path, message));
}

/** As measured with the Java agent, by test/sdks/declarative.test.ts. */
export function reportDetectors(report: Report): void {
  report(
    "migration-note",
    ["spec"],
    "an agent's own resource attributes differ with a config: Java's adds host.id, leaves out process.command_args and has another telemetry.distro.name. For container.id add the container detector, which the Node SDK refuses",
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

/** Whether a language's own variable, which a config ignores, is what makes a signal arrive at all. */
export function carriesSignal({ name, value }: Variable, shared: readonly Variable[]): boolean {
  const sharedValue = (wanted: string): string | undefined => {
    const found = shared.find((variable) => variable.name === wanted);
    return found && (found.value ?? "unknown");
  };
  if (/^OTEL_(?:TRACES|METRICS|LOGS)_EXPORTER$/.test(name)) {
    const exported = (sharedValue(name) ?? "otlp").toLowerCase().split(/ *, */);
    return (value ?? "unknown")
      .toLowerCase()
      .split(/ *, */)
      .some((word) => word !== "none" && !exported.includes(word));
  }
  return (
    /^OTEL_EXPORTER_OTLP_\w*ENDPOINT$/.test(name) && !sharedValue(name) && !sharedValue("OTEL_EXPORTER_OTLP_ENDPOINT")
  );
}
