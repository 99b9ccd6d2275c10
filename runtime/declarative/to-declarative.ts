import type { DeclarativeConfig } from "../../generated/config.js";
import type { V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { isDeclarativeConfig } from "../../generated/validators.js";
import { compact, formatPath, type Path } from "../../text/data.js";
import { collect, type Finding, type Report } from "../finding.js";
import { mergeEnv, toPodEnvVar } from "../injection/env.js";
import { settingVariables } from "../injection/env-mode.js";
import { kubernetesReferences } from "../injection/template.js";
import { tlsFiles } from "../injection/volumes.js";
import { type AnyInstrumentation, convert, DECLARATIVE_LANGUAGES, LANGUAGES } from "../instrumentation.js";
import { checkIgnoredVariables, hasContent, referencedVariables, variablesOf } from "../validation/spec-checks.js";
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
  const user = mergeEnv(...[spec.env, envConfig?.env].map((list) => (list ?? []).map(toPodEnvVar)));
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
        declarativeConfig: config as unknown as DeclarativeConfig,
      }),
    };

    const shared = new Set(listed.map(({ path }) => formatPath(path)));
    const unread = everywhere.filter(({ name, path }) => !shared.has(formatPath(path)) || !variables.inlined.has(name));
    checkIgnoredVariables(config, unread, (_code, path, message) => report("not-carried", ["spec", ...path], message));
    reportMountsAndLanguages(before, report);
    checkStructure(config, isDeclarativeConfig, "DeclarativeConfig", (code, path, message) => {
      report(code, ["spec"], `the config would be invalid at ${formatPath(path)}: ${message}`);
    });
  });
  return { object, findings };
}

function reportMountsAndLanguages({ spec }: V1beta1Instrumentation, report: Report): void {
  const { volumes, volumeMounts } = tlsFiles(spec?.envConfig?.exporter?.tls);
  for (const [index, { secret, configMap }] of volumes.entries()) {
    const what = secret ? `the Secret ${secret.secretName}` : `the ConfigMap ${configMap?.name}`;
    report(
      "not-carried",
      ["spec", "envConfig", "exporter", "tls"],
      `a declarativeConfig mounts nothing; mount ${what} at ${volumeMounts[index]?.mountPath} in your pods`,
    );
  }
  for (const language of LANGUAGES.filter(
    (name) => !DECLARATIVE_LANGUAGES.includes(name) && hasContent(spec?.[name]),
  )) {
    report("not-carried", ["spec", language], `by default ${language} is skipped when there is a declarativeConfig`);
  }
}
