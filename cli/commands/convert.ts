import { type Command, Option } from "commander";
import { UsageError } from "../../helpers/errors/errors.js";
import { type ConvertOptions, conversionTo } from "../../repository/convert.js";
import { API_VERSIONS, type ApiVersion, INJECTION_LANGUAGES } from "../../runtime/objects/instrumentation.js";
import { PROTOCOLS } from "../../runtime/sdk-config/standard-variables.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { declarativeLanguagesOption } from "./options/languages.js";
import { addRewriteOptions, type RewriteFlags, rewriteFiles } from "./options/rewrite.js";

interface Flags extends RewriteFlags, ConvertOptions {
  to?: ApiVersion;
}

export function define(command: Command, io: Io): void {
  command
    .addOption(new Option("--to <version>", "the version to convert to").choices(API_VERSIONS))
    .option("--clean", "drop the conversion annotations, and say what went")
    .option("--declarative", "turn envConfig and the OTEL_* variables into a declarativeConfig")
    .addOption(
      new Option(
        "--protocol <name>",
        "with --declarative, the OTLP protocol where none is given (default: by the port)",
      ).choices(PROTOCOLS),
    )
    .addOption(
      new Option(
        "--language <name>",
        "with --declarative, the only language that uses the objects; its env is carried",
      ).choices(INJECTION_LANGUAGES),
    )
    .addOption(declarativeLanguagesOption())
    .option("--force", "with --declarative, go ahead although telemetry would be lost")
    .action((args: string[], flags: Flags) => {
      const to = flags.to ?? (flags.declarative ? "v1beta1" : undefined);
      if (to === undefined) throw new UsageError("say which version to convert to: --to v1beta1 or --to v1alpha1");
      if (flags.declarative && to !== "v1beta1")
        throw new UsageError("--declarative needs --to v1beta1: v1alpha1 has no declarativeConfig");
      if (!flags.declarative && (flags.protocol || flags.force || flags.language || flags.declarativeLanguages))
        throw new UsageError("--language, --declarative-languages, --protocol and --force need --declarative");
      return rewriteFiles(io, args, flags, conversionTo(to, flags));
    });
  addRewriteOptions(command);
  addExamples(command, "examples/v1alpha1.yaml --to v1beta1", "clusters/ --to v1beta1 --declarative --write");
}
