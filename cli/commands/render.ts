import { type Command, Option } from "commander";
import { stringifyJson } from "../../generated/json.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { toYaml } from "../../helpers/yaml/write.js";
import type { Delivery } from "../../runtime/container-plan/config-mount.js";
import type { InjectionPlan } from "../../runtime/container-plan/plan.js";
import { planInjection } from "../../runtime/container-plan/plan.js";
import { groupEntities } from "../../runtime/entities/grouping.js";
import { isError } from "../../runtime/findings/finding.js";
import type { Pod, PodEnvVar } from "../../runtime/kubernetes/pod.js";
import { allContainers, findContainer } from "../../runtime/kubernetes/pod.js";
import {
  type AnyInstrumentation,
  convert,
  INJECTION_LANGUAGES,
  type InjectionLanguage,
} from "../../runtime/objects/instrumentation.js";
import { needsV1beta1 } from "../../runtime/objects/needs-v1beta1.js";
import { type InjectionTarget, selectInjections } from "../../runtime/selection/selection.js";
import { semconvChecks } from "../../runtime/semconv/checks.js";
import { lateReferences } from "../../runtime/validation/env-checks.js";
import { validateInstrumentation } from "../../runtime/validation/validate.js";
import { addExamples } from "../io/command.js";
import { readInput } from "../io/input.js";
import type { Io } from "../io/io.js";
import { tellFindings } from "../io/report.js";
import { FLUX_SYNTAX } from "../repository/flux.js";
import { fluxOption, noFluxOption } from "../repository/options.js";
import { withFluxDefaults } from "../repository/placeholders.js";
import { readPodFile } from "../repository/pod-file.js";
import { Repository } from "../repository/repository.js";
import { dialectFindings, locate, onlyTarget, someTargets } from "../repository/targets.js";
import { declarativeLanguagesOption } from "./options/languages.js";

interface Flags {
  pod: string;
  language?: InjectionLanguage;
  container?: string;
  namespace?: string;
  declarativeLanguages?: InjectionLanguage[];
  delivery?: Delivery;
  entities?: boolean;
  flux?: boolean;
  format: "yaml" | "json";
}

export function define(command: Command, io: Io): void {
  command
    .argument("<file>", "Instrumentations of either version, or - for standard input")
    .requiredOption("--pod <file>", "a Pod, with its owners as further documents, or a workload such as a Deployment")
    .addOption(
      new Option("--language <name>", "default: what the pod's annotations ask for").choices(INJECTION_LANGUAGES),
    )
    .option("--container <name>", "default: the first, or without --language those that the annotations name")
    .option("--namespace <name>", "for a pod that states none (default: the Instrumentation's, or default)")
    .option("--entities", "also set OTEL_ENTITIES")
    .addOption(declarativeLanguagesOption())
    .addOption(fluxOption())
    .addOption(noFluxOption())
    .addOption(
      new Option("--delivery <way>", "what holds a config file (default: configMap)").choices([
        "configMap",
        "annotation",
      ]),
    )
    .addOption(new Option("--format <format>", "the form of the plan").choices(["yaml", "json"]).default("yaml"))
    .action((path: string, flags: Flags) => run(io, path, flags));
  addExamples(
    command,
    "examples/declarative.yaml --pod examples/pod.yaml",
    "examples/declarative.yaml --pod examples/pod.yaml --language python",
  );
}

function run(io: Io, path: string, flags: Flags): void {
  const { language, container } = flags;
  if (path === "-" && flags.pod === "-") throw new UsageError("only one of the two files can be standard input");
  const file = readInput(io, path);
  const flux = flags.flux ?? (FLUX_SYNTAX.test(file.text) && new Repository(io, [path], {}).isFlux(path, file.text));
  const found = language ? [onlyTarget(file, "instrumentation", flux)] : someTargets(file, "instrumentation", flux);
  const sources = found.map((source) =>
    source.syntaxes.includes("flux") ? { ...source, value: withFluxDefaults(source.value) } : source,
  );
  const { pod, owners, namespaces, reasons } = flags.flux
    ? withFluxDefaults(readPodFile(io, flags.pod))
    : readPodFile(io, flags.pod);
  if (!findContainer(pod, container)) {
    const names = allContainers(pod).map(({ name }) => name);
    throw new UsageError(`${flags.pod}: there is no container ${container}, only ${names.join(", ")}`);
  }
  const findings = sources.flatMap((source) => [
    ...validateInstrumentation(source.value, { language })
      .filter(isError)
      .map((found) => locate(source, found)),
    ...dialectFindings(source),
  ]);
  tellFindings(io, findings);
  if (findings.some(isError)) {
    io.exitCode = 1;
    return;
  }

  const instrumentations = sources.map(({ value }) => value as AnyInstrumentation);
  const [instrumentation] = instrumentations as [AnyInstrumentation];
  const namespace = pod.metadata?.namespace || (flags.namespace ?? instrumentation.metadata?.namespace ?? "default");
  const show = (target: Omit<InjectionTarget, "container">): object => {
    const plan = planInjection({ ...flags, ...target, pod, owners, namespace, checks: [semconvChecks] });
    const { entities, unidentified, findings } = groupEntities(plan.attributes);
    const isAlone = !needsV1beta1(target.instrumentation);
    const env = isAlone ? withOperatorOrder(plan, target, pod) : plan.env;
    const hashed = isAlone && owners.some(({ kind }) => kind === "Rollout") ? [HASHED] : [];
    return {
      ...plan,
      env,
      warnings: [...plan.warnings, ...hashed, ...findings.map(({ message }) => message)],
      entities,
      unidentified,
    };
  };
  const write = (result: object): boolean =>
    io.print(flags.format === "json" ? `${stringifyJson(result, 2)}\n` : toYaml(result));
  if (language) {
    write(show({ instrumentation, language }));
    return;
  }

  const known = namespaces.find(({ metadata }) => metadata?.name === namespace) ?? { metadata: { name: namespace } };
  const selection = selectInjections({ pod, namespace: known, instrumentations });
  const targets = selection.targets.filter((target) => container === undefined || target.container === container);
  for (const { message } of selection.skipped) io.warn(message);
  tellFindings(io, reasons);
  if (targets.length + selection.skipped.length + reasons.length === 0)
    io.warn("no annotation asks for instrumentation; name a language with --language");
  for (const name of ["go", "nginx"].filter((one) => targets.some((target) => target.language === one)))
    io.warn(`the operator injects ${name} only if that is switched on`);
  write(
    targets.map((target) => ({
      language: target.language,
      instrumentation: target.instrumentation.metadata?.name,
      ...show(target),
    })),
  );
}

const HASHED =
  "the operator alone names a Rollout's service after its ReplicaSet, hash and all; set the annotation resource.opentelemetry.io/service.name";

/** A plan orders variables so that they resolve. Where only the operator acts, each that it leaves as text is shown so. */
function withOperatorOrder(
  { env, container }: InjectionPlan,
  { instrumentation, language }: Omit<InjectionTarget, "container">,
  pod: Pod,
): PodEnvVar[] {
  const own = findContainer(pod, container)?.env?.map(({ name }) => name);
  const late = lateReferences(convert(instrumentation, "v1beta1").spec, language, own);
  return late.reduce((list, { name, later }) => {
    const [from, to] = [name, later].map((wanted) => list.findIndex((one) => one.name === wanted)) as [number, number];
    return to < 0 || from < to ? list : list.toSpliced(from, 1).toSpliced(to, 0, ...list.slice(from, from + 1));
  }, env);
}
