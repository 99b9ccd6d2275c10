import { hasContent } from "../../generated/annotations.js";
import type { DeclarativeConfig } from "../../generated/config.js";
import type { V1beta1Certificates, V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { compact, formatPath, own, type Path, valueAt } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { findVariable, givenVariables, mergeEnv } from "../container-plan/env.js";
import { settingVariables } from "../container-plan/env-mode.js";
import { collect, type Finding } from "../findings/finding.js";
import type { PodEnvVar } from "../kubernetes/pod.js";
import type { InjectionLanguage } from "../objects/instrumentation.js";
import {
  type AnyInstrumentation,
  CONFIG_PATH,
  convert,
  DECLARATIVE_LANGUAGES,
  LANGUAGES,
} from "../objects/instrumentation.js";
import { checkConfigStructure } from "../schema-errors/schema-errors.js";
import { rootField, walkFields } from "../sdk-config/fields.js";
import { PINNED } from "../sdk-config/formats.js";
import type { Protocol } from "../sdk-config/standard-variables.js";
import { STANDARD_VARIABLES } from "../sdk-config/standard-variables.js";
import { languagesInSight } from "../validation/audience.js";
import {
  checkIgnoredVariables,
  referencedVariables,
  usedVariables,
  type Variable,
  variablesOf,
} from "../validation/variable-checks.js";
import { configFromEnv } from "./config-from-env.js";
import type {} from "./exporters.js";
import { isJavaOption, withJavaOptions } from "./java-options.js";
import type { User } from "./losses.js";
import {
  reportDetectors,
  reportLanguages,
  reportOtherSources,
  reportOwnVariable,
  reportPython,
  reportSole,
} from "./losses.js";
import { Variables } from "./variables.js";

export interface DeclarativeOptions {
  /** The OTLP protocol where the object gives none. Default: gRPC for port 4317, and otherwise `http/protobuf`. */
  protocol?: Protocol;
  /** The only language that uses the object, whose own `env` is then carried too. Default: that of all `users`. */
  language?: InjectionLanguage;
  /** The workloads that are known to use it. */
  users?: readonly User[];
  /** The languages that read a config file. Default: Java and Python. */
  declarativeLanguages?: readonly InjectionLanguage[];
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
  const { protocol, hasPlaceholder = () => false, users = [], declarativeLanguages = DECLARATIVE_LANGUAGES } = options;
  const usedFor = [...new Set(users.map(({ language }) => language))];
  const sole = options.language ?? (usedFor.length === 1 ? usedFor[0] : undefined);
  const languages = options.language
    ? [...new Set([options.language, ...usedFor])]
    : languagesInSight(before, { usedFor });
  const concerns = (language: InjectionLanguage): boolean =>
    sole ? sole === language : usedFor.length === 0 || languages.includes(language);

  // Only Java reads its options, so they can be carried whoever else uses the object.
  const isCarried = ({ name, path: [list] }: Variable): boolean =>
    list === sole ||
    list === "env" ||
    list === "envConfig" ||
    (list === "java" && concerns("java") && isJavaOption(name));
  const everywhere = variablesOf(before.spec, undefined);
  const [listed, ofOthers] = [everywhere.filter(isCarried), everywhere.filter((one) => !isCarried(one))];
  const pathOf = (name: string): Path =>
    listed.find((variable) => variable.name === name)?.path ?? ["envConfig", ...(own(FIELDS, name) ?? ["exporter"])];
  const common = givenVariables(before.spec ?? {});
  const user = mergeEnv(...listed.map(({ path }) => [valueAt(before.spec, path) as PodEnvVar]));
  const generated = settingVariables(envConfig, user);
  const all = mergeEnv(user, generated);
  const carried = all.map(({ name, value }): Variable => ({ name, value, path: pathOf(name) }));

  let object = before;
  const findings = collect((report) => {
    const context = {
      pathOf: (name: string) => ["spec", ...pathOf(name)],
      report,
      hasPlaceholder,
      isJavaAlone: sole === "java",
    };
    const variables = new Variables(all, context);
    const standard = configFromEnv(variables, {
      // The operator gives Python this one, and its image has no other.
      protocol: protocol ?? (sole === "python" ? "http/protobuf" : undefined),
      isSetByLanguage: (name) => ofOthers.some((variable) => variable.name === name),
    });
    const isPythonsToo = (name: string): boolean => concerns("python") && name.includes("_GENAI_");
    const config = withJavaOptions(
      standard,
      concerns("java") ? all.map(({ name }) => name) : [],
      variables,
      isPythonsToo,
    );
    const used = usedVariables(spec, [...everywhere, ...carried]);
    const needed = new Set([...referencedVariables(config), ...used, ...variables.refused]);
    const stays = (name: string): boolean => needed.has(name) || !variables.inlined.has(name);
    const env = mergeEnv(
      common.filter(({ name }) => stays(name)),
      generated.filter(({ name }) => needed.has(name) && !findVariable(user, name)),
    );
    const blocks = LANGUAGES.filter((language) => listed.some(({ path }) => path[0] === language)).map((language) => {
      const kept = spec[language]?.env?.filter(
        ({ name }) => !isCarried({ name, value: "", path: [language] }) || stays(name),
      );
      return [language, compact({ ...spec[language], env: kept?.length ? kept : undefined })];
    });
    object = {
      ...before,
      spec: compact({
        ...spec,
        ...Object.fromEntries(blocks),
        env: env.length > 0 ? env : undefined,
        certificates: certificatesOf(before),
        declarativeConfig: config as unknown as DeclarativeConfig,
      }),
    };

    const left = [
      ...ofOthers.filter(({ path }) => !options.language || languages.includes(String(path[0]))),
      ...carried.filter(({ name }) => !variables.inlined.has(name)),
    ];
    for (const variable of left) {
      // A variable that another is made from still loses its own effect, if it is one that an SDK reads.
      const known = {
        used: STANDARD_VARIABLES.has(variable.name) ? new Set<string>() : used,
        language: ofOthers.includes(variable) ? undefined : sole,
      };
      checkIgnoredVariables(config, [variable], known, (_code, path, message) => {
        if (ofOthers.includes(variable) && STANDARD_VARIABLES.has(variable.name))
          reportOwnVariable(variable, carried, config, report);
        else report("not-carried", ["spec", ...path], message);
      });
    }
    if (languages.includes("python")) reportPython(variablesOf(before.spec, "python"), config, report);
    reportOtherSources(everywhere, report);
    reportLanguages(before, { languages, users, readers: declarativeLanguages }, report);
    if (sole && listed.some(({ path }) => path[0] === sole)) reportSole(sole, users, Boolean(options.language), report);
    reportDetectors(concerns, report);
    checkConfigStructure(config, PINNED, (code, path, message) => {
      report(code, ["spec"], `the config would be invalid at ${formatPath(path)}: ${message}`);
    });
  });
  return { object, findings };
}

/** Where the fields of `envConfig` have gone in a result, so that their comments can follow. */
export function movesInto({ spec }: V1beta1Instrumentation): Move[] {
  const endpoints: Path[] = [];
  walkFields(rootField(spec?.declarativeConfig), ({ path }) => {
    if (path.at(-1) === "endpoint" && path.includes("exporter")) endpoints.push(path);
  });
  const [endpoint] = endpoints;
  const pairs: [Path, Path | undefined][] = [
    [["exporter"], endpoint?.slice(0, -1)],
    [["sampler"], ["tracer_provider", "sampler"]],
    [["propagators"], ["propagator"]],
  ];
  return pairs.flatMap(([from, to]) =>
    to ? { from: ["spec", "envConfig", ...from], to: [...CONFIG_PATH, ...to] } : [],
  );
}

/** The certificates of `envConfig` are mounted at the same paths through `spec.certificates`. */
function certificatesOf({ spec }: V1beta1Instrumentation): V1beta1Certificates[] | undefined {
  const { secretName, configMapName } = spec?.envConfig?.exporter?.tls ?? {};
  const entry = compact({ secretName: secretName || undefined, configMapName: configMapName || undefined });
  return hasContent(entry) ? [...(spec?.certificates ?? []), entry] : spec?.certificates;
}
