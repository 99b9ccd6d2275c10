import { hasContent } from "../../generated/annotations.js";
import type { DeclarativeConfig } from "../../generated/config.js";
import type { V1beta1Certificates, V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { isDeclarativeConfig } from "../../generated/validators.js";
import { compact, formatPath, type Path } from "../../text/data.js";
import { collect, type Finding, type Report } from "../finding.js";
import { givenVariables, mergeEnv } from "../injection/env.js";
import { settingVariables } from "../injection/env-mode.js";
import { kubernetesReferences } from "../injection/template.js";
import { type AnyInstrumentation, convert, DECLARATIVE_LANGUAGES, LANGUAGES } from "../instrumentation.js";
import { isMeantFor } from "../validation/operator-defaults.js";
import { checkIgnoredVariables, referencedVariables, variablesOf } from "../validation/variable-checks.js";
import { checkStructure } from "../validation/structure.js";
import { configFromEnv } from "./config-from-env.js";
import { Variables } from "./variables.js";

export interface DeclarativeResult {
  object: V1beta1Instrumentation;
  /** A warning for each thing that the config does not carry; an error if a value makes the config invalid. */
  findings: Finding[];
}

/**
 * Turns `envConfig` and the standard `OTEL_*` variables of `spec.env` into a `declarativeConfig` that behaves the
 * same. A variable leaves `env` only if its value now stands in the config. Paths are those of the v1beta1 form.
 */
export function toDeclarative(source: AnyInstrumentation): DeclarativeResult {
  const before = convert(source, "v1beta1");
  if (before.spec?.declarativeConfig) return { object: before, findings: [] };
  const { envConfig, ...spec } = before.spec ?? {};
  const listed = variablesOf(before.spec, "");
  const everywhere = variablesOf(before.spec, undefined);
  const pathOf = (name: string): Path => [
    "spec",
    ...(listed.find((variable) => variable.name === name)?.path ?? ["envConfig"]),
  ];
  const user = givenVariables(before.spec ?? {});
  const all = mergeEnv(user, settingVariables(envConfig, user));

  let object = before;
  const findings = collect((report) => {
    const variables = new Variables(all, pathOf, report);
    const config = configFromEnv(variables);
    const values = [...everywhere.map(({ value }) => value), ...Object.values(spec.resource?.attributes ?? {})];
    const needed = new Set([
      ...referencedVariables(config),
      ...values.flatMap((value) => kubernetesReferences(value)),
      ...variables.refused,
    ]);
    const env = all.filter(
      (variable) => needed.has(variable.name) || (user.includes(variable) && !variables.inlined.has(variable.name)),
    );
    object = {
      ...before,
      spec: compact({
        ...spec,
        env: env.length > 0 ? env : undefined,
        certificates: certificatesOf(before),
        declarativeConfig: config as unknown as DeclarativeConfig,
      }),
    };

    const shared = new Set(listed.map(({ path }) => formatPath(path)));
    const unread = everywhere.filter(({ name, path }) => !shared.has(formatPath(path)) || !variables.inlined.has(name));
    checkIgnoredVariables(config, unread, { used: new Set() }, (_code, path, message) => report("not-carried", ["spec", ...path], message));
    reportLanguages(before, report);
    checkStructure(config, isDeclarativeConfig, "DeclarativeConfig", (code, path, message) => {
      report(code, ["spec"], `the config would be invalid at ${formatPath(path)}: ${message}`);
    });
  });
  return { object, findings };
}

/** The certificates of `envConfig` are mounted at the same paths through `spec.certificates`. */
function certificatesOf({ spec }: V1beta1Instrumentation): V1beta1Certificates[] | undefined {
  const { secretName, configMapName } = spec?.envConfig?.exporter?.tls ?? {};
  const entry = compact({ secretName: secretName || undefined, configMapName: configMapName || undefined });
  return hasContent(entry) ? [...(spec?.certificates ?? []), entry] : spec?.certificates;
}

function reportLanguages(object: V1beta1Instrumentation, report: Report): void {
  for (const language of LANGUAGES.filter(
    (name) => !DECLARATIVE_LANGUAGES.includes(name) && isMeantFor(object, name),
  )) {
    report("not-carried", ["spec", language], `by default ${language} is skipped when there is a declarativeConfig`);
  }
}
