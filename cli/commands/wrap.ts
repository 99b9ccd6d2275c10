import type { Command } from "commander";
import type { DeclarativeConfig } from "../../generated/config.js";
import { compact } from "../../helpers/data/data.js";
import { DNS_LABEL, DNS_SUBDOMAIN } from "../../helpers/data/names.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { replaceDocuments } from "../../helpers/yaml/file.js";
import { toYaml } from "../../helpers/yaml/write.js";
import { Placeholders } from "../../repository/documents/placeholders.js";
import { locate, onlyTarget } from "../../repository/documents/targets.js";
import { isJson, readInput } from "../../repository/files/input.js";
import { collect, isError, relocate } from "../../runtime/findings/finding.js";
import { CONFIG_PATH } from "../../runtime/objects/instrumentation.js";
import { rootField, walkFields } from "../../runtime/sdk-config/fields.js";
import { wrapConfig } from "../../runtime/sdk-config/wrap.js";
import { semconvChecks } from "../../runtime/semconv/checks.js";
import { validateConfig, validateInstrumentation } from "../../runtime/validation/validate.js";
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
  const file = readInput(io, path);
  const target = onlyTarget(file, "config");
  const manifest = wrapConfig(target.value as DeclarativeConfig, compact({ name, namespace }));
  const own = validateConfig(target.value, { checks: [semconvChecks] });
  const asManifest = own.some(isError) ? [] : validateInstrumentation(manifest).filter(isError);
  const nulls = collect((report) =>
    walkFields(rootField(manifest.spec?.declarativeConfig), ({ value, declared, path }) => {
      if (value === null && declared.required)
        report("not-carried", path, "client-side kubectl apply drops this null, which is required; use --server-side");
    }),
  );
  const findings = [...own, ...nulls, ...relocate(asManifest, (path) => path.slice(CONFIG_PATH.length))];
  tellFindings(
    io,
    findings.map((found) => locate(target, found)),
  );
  if (findings.some(isError)) {
    io.exitCode = 1;
    return;
  }
  // The bare file is what an SDK reads, so all of its references must be kept from Flux.
  const value = new Placeholders(flux ? ["flux"] : []).restore(manifest);
  const change = { value, moves: [{ base: [], moves: [{ from: [], to: CONFIG_PATH }] }] };
  const text = isJson(file)
    ? undefined
    : replaceDocuments(file.text, file.documents, new Map([[target.source, change]]));
  // An editor's schema comment is about the bare file.
  io.print(text?.replace(/^# *yaml-language-server:.*\n/m, "") ?? toYaml(value));
}
