import { hasContent } from "../../generated/annotations.js";
import type { DeclarativeConfig } from "../../generated/config.js";
import type { V1beta1Certificates, V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { compact, formatPath, own, type Path } from "../../helpers/data/data.js";
import { collect, type Finding } from "../findings/finding.js";
import { givenVariables, mergeEnv } from "../injection/env.js";
import { settingVariables } from "../injection/env-mode.js";
import { type AnyInstrumentation, convert } from "../objects/instrumentation.js";
import { PINNED } from "../sdk-config/formats.js";
import { checkConfigStructure } from "../structure/structure.js";
import {
  checkIgnoredVariables,
  referencedVariables,
  usedVariables,
  type Variable,
  variablesOf,
} from "../validation/variable-checks.js";
import { configFromEnv } from "./config-from-env.js";
import type { Protocol } from "./exporters.js";
import { carriesSignal, reportDetectors, reportLanguages, reportOtherSources } from "./losses.js";
import { Variables } from "./variables.js";

export interface DeclarativeOptions {
  /** The OTLP protocol where the object gives none. Default: gRPC for port 4317, and otherwise `http/protobuf`. */
  protocol?: Protocol;
  /** Whether text has a part that some tool fills in before the manifest is applied. */
  hasPlaceholder?(text: string): boolean;
}

export interface DeclarativeResult {
  object: V1beta1Instrumentation;
  /** A warning for each thing that the config does not carry; an error if telemetry would be lost. */
  findings: Finding[];
}

/** The fields of `envConfig` that stand for a variable. */
const FIELDS: Readonly<Record<string, Path>> = {
  OTEL_EXPORTER_OTLP_ENDPOINT: ["exporter", "endpoint"],
  OTEL_PROPAGATORS: ["propagators"],
  OTEL_TRACES_SAMPLER: ["sampler", "type"],
  OTEL_TRACES_SAMPLER_ARG: ["sampler", "argument"],
};

/**
 * Turns `envConfig` and the standard `OTEL_*` variables of `spec.env` into a `declarativeConfig` that behaves the
 * same. A variable leaves `env` only if its value now stands in the config. Paths are those of the v1beta1 form.
 */
export function toDeclarative(source: AnyInstrumentation, options: DeclarativeOptions = {}): DeclarativeResult {
  const before = convert(source, "v1beta1");
  if (before.spec?.declarativeConfig) return { object: before, findings: [] };
  const { envConfig, ...spec } = before.spec ?? {};
  const listed = variablesOf(before.spec, "");
  const everywhere = variablesOf(before.spec, undefined);
  const ofLanguages = everywhere.slice(0, everywhere.length - listed.length);
  const pathOf = (name: string): Path =>
    listed.find((variable) => variable.name === name)?.path ?? ["envConfig", ...(own(FIELDS, name) ?? ["exporter"])];
  const user = givenVariables(before.spec ?? {});
  const all = mergeEnv(user, settingVariables(envConfig, user));
  const shared = all.map(({ name, value }): Variable => ({ name, value, path: pathOf(name) }));

  let object = before;
  const findings = collect((report) => {
    const { protocol, hasPlaceholder = () => false } = options;
    const variables = new Variables(all, { pathOf: (name) => ["spec", ...pathOf(name)], report, hasPlaceholder });
    const config = configFromEnv(variables, {
      protocol,
      isSetByLanguage: (name) => ofLanguages.some((variable) => variable.name === name),
    });
    const used = usedVariables(spec, [...everywhere, ...shared]);
    const needed = new Set([...referencedVariables(config), ...used, ...variables.refused]);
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

    for (const variable of [...ofLanguages, ...shared.filter(({ name }) => !variables.inlined.has(name))]) {
      const code = ofLanguages.includes(variable) && carriesSignal(variable, shared) ? "lost-telemetry" : "not-carried";
      // A variable that another is made from still loses its own effect, if it is one that an SDK reads.
      const context = {
        used: /^OTEL_(?:EXPORTER|TRACES|METRIC|LOG|PROPAGATORS|BSP|BLRP)/.test(variable.name)
          ? new Set<string>()
          : used,
      };
      checkIgnoredVariables(config, [variable], context, (_code, path, message) =>
        report(code, ["spec", ...path], message),
      );
    }
    reportOtherSources(everywhere, report);
    reportLanguages(before, report);
    reportDetectors(report);
    checkConfigStructure(config, PINNED, (code, path, message) => {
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
