import { type Command, Option } from "commander";
import { stringifyJson } from "../../generated/json.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { toYaml } from "../../helpers/yaml/write.js";
import { type RenderOptions, renderFiles } from "../../repository/render.js";
import { INJECTION_LANGUAGES } from "../../runtime/objects/instrumentation.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { tellFindings } from "../io/report.js";
import { declarativeLanguagesOption } from "./options/languages.js";
import { fluxOption, noFluxOption } from "./options/repository.js";

interface Flags extends RenderOptions {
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
  if (path === "-" && flags.pod === "-") throw new UsageError("only one of the two files can be standard input");
  const plans = renderFiles(io, path, flags, (findings) => tellFindings(io, findings));
  if (plans) io.print(flags.format === "json" ? `${stringifyJson(plans, 2)}\n` : toYaml(plans));
  else io.exitCode = 1;
}
