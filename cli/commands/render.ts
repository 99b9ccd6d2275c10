import { type Command, InvalidArgumentError, Option } from "commander";
import { stringifyJson } from "../../generated/json.js";
import { isError } from "../../runtime/finding.js";
import { planInjection } from "../../runtime/injection/plan.js";
import { findContainer } from "../../runtime/injection/pod.js";
import { type AnyInstrumentation, LANGUAGES, type Language } from "../../runtime/instrumentation.js";
import { semconvChecks } from "../../runtime/semconv/checks.js";
import { groupEntities } from "../../runtime/semconv/entities.js";
import { validateInstrumentation } from "../../runtime/validation/validate.js";
import { UsageError } from "../../text/errors.js";
import { toYaml } from "../../text/yaml-write.js";
import { addExamples, exitWith } from "../command.js";
import { readInput } from "../input.js";
import { print } from "../output.js";
import { readPodFile } from "../pod-file.js";
import { tellFindings } from "../report.js";
import { dialectFindings, locate, onlyTarget } from "../targets.js";

interface Flags {
  pod: string;
  language: Language;
  container?: string;
  namespace?: string;
  declarativeLanguages?: Language[];
  format: "yaml" | "json";
}

export function define(command: Command): void {
  command
    .argument("<file>", "an Instrumentation of either version, or - for standard input")
    .requiredOption("--pod <file>", "a Pod, with its owners as further documents, or a workload such as a Deployment")
    .addOption(new Option("--language <name>", "the container's language").choices(LANGUAGES).makeOptionMandatory())
    .option("--container <name>", "default: the first")
    .option("--namespace <name>", "for a pod that states none (default: the Instrumentation's, or default)")
    .option(
      "--declarative-languages <list>",
      "the languages that read a config file (default: java,python)",
      languageList,
    )
    .addOption(new Option("--format <format>", "the form of the plan").choices(["yaml", "json"]).default("yaml"))
    .action(run);
  addExamples(command, "examples/declarative.yaml --pod examples/pod.yaml --language java");
}

function languageList(text: string): Language[] {
  const names = text.split(",").map((name) => LANGUAGES.find((language) => language === name.trim()));
  if (names.includes(undefined)) throw new InvalidArgumentError(`Expected some of ${LANGUAGES.join(", ")}.`);
  return names as Language[];
}

function run(path: string, flags: Flags): void {
  if (path === "-" && flags.pod === "-") throw new UsageError("only one of the two files can be standard input");
  const target = onlyTarget(readInput(path), "instrumentation");
  const { pod, owners } = readPodFile(flags.pod);
  if (!findContainer(pod, flags.container)) {
    const names = [...(pod.spec?.containers ?? []), ...(pod.spec?.initContainers ?? [])].map(({ name }) => name);
    throw new UsageError(`${flags.pod}: there is no container ${flags.container}, only ${names.join(", ")}`);
  }
  const errors = validateInstrumentation(target.value, { language: flags.language }).filter(isError);
  tellFindings([...errors.map((found) => locate(target, found)), ...dialectFindings(target)]);
  if (errors.length > 0) {
    exitWith(1);
    return;
  }

  const instrumentation = target.value as AnyInstrumentation;
  const namespace = flags.namespace ?? instrumentation.metadata?.namespace ?? "default";
  const plan = planInjection({ ...flags, instrumentation, pod, owners, namespace, checks: [semconvChecks] });
  const { entities, unidentified, findings } = groupEntities(plan.attributes);
  const result = {
    ...plan,
    warnings: [...plan.warnings, ...findings.map(({ message }) => message)],
    entities,
    unidentified,
  };
  print(flags.format === "json" ? `${stringifyJson(result, 2)}\n` : toYaml(result));
}
