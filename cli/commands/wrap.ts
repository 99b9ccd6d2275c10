import type { Command } from "commander";
import { compact } from "../../helpers/data/data.js";
import { DNS_LABEL, DNS_SUBDOMAIN } from "../../helpers/data/names.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { wrapFile } from "../../repository/wrap.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { tellFindings } from "../io/report.js";
import { fluxOption } from "./options/repository.js";

interface Flags {
  name: string;
  namespace?: string;
  flux?: boolean;
}

export function define(command: Command, io: Io): void {
  command
    .argument("<file>", "an SDK config file, or - for standard input")
    .requiredOption("--name <name>", "the name of the Instrumentation")
    .option("--namespace <name>", "its namespace")
    .addOption(fluxOption())
    .action((path: string, flags: Flags) => run(io, path, flags));
  addExamples(command, "examples/sdk-config.yaml --name default");
}

function run(io: Io, path: string, { name, namespace, flux }: Flags): void {
  if (!DNS_SUBDOMAIN.test(name)) {
    throw new UsageError(`--name ${JSON.stringify(name)}: a name is up to 253 characters of a-z, 0-9, - and .`);
  }
  if (namespace !== undefined && !DNS_LABEL.test(namespace)) {
    throw new UsageError(
      `--namespace ${JSON.stringify(namespace)}: a namespace is up to 63 characters of a-z, 0-9 and -`,
    );
  }
  const { findings, text } = wrapFile(io, path, compact({ name, namespace }), flux);
  tellFindings(io, findings);
  if (text === undefined) io.exitCode = 1;
  else io.print(text);
}
