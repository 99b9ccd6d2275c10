import { type Command, Option } from "commander";
import { textAt } from "../../helpers/data/data.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { PROTOCOLS, type Protocol } from "../../runtime/sdk-config/standard-variables.js";
import { toDeclarative } from "../../runtime/env-to-config/to-declarative.js";
import { type Finding, finding, relocate } from "../../runtime/findings/finding.js";
import { withoutConversionAnnotations } from "../../runtime/objects/conversion-annotations.js";
import {
  type AnyInstrumentation,
  API_VERSIONS,
  type ApiVersion,
  convert,
  fieldMoves,
  pathIn,
  versionOf,
} from "../../runtime/objects/instrumentation.js";
import { checkEnvelope } from "../../runtime/validation/validate.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { hasPlaceholder } from "../repository/placeholders.js";
import { addRewriteOptions, type Edit, type RewriteFlags, rewriteFiles } from "../repository/rewrite.js";

interface Flags extends RewriteFlags {
  to?: ApiVersion;
  clean?: boolean;
  declarative?: boolean;
  protocol?: Protocol;
  force?: boolean;
}

/** The fields that the other version keeps in an annotation, or whose block it has in another shape. */
const KEPT =
  "volumeLimitSize|defaults|declarativeConfig|certificates|protocol|envConfig\\.env\\b|enabled|-fields|(?:^spec|envConfig|Metadata)(?:\\.\\$patch)?$";
/** The fields that a config is made from. */
const SETTINGS = "^spec\\.(?:exporter|sampler|propagators|envConfig|(?:\\w+\\.)?env\\b)";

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
    .option("--force", "with --declarative, go ahead although telemetry would be lost")
    .action((args: string[], flags: Flags) => {
      const to = flags.to ?? (flags.declarative ? "v1beta1" : undefined);
      if (to === undefined) throw new UsageError("say which version to convert to: --to v1beta1 or --to v1alpha1");
      if (flags.declarative && to !== "v1beta1")
        throw new UsageError("--declarative needs --to v1beta1: v1alpha1 has no declarativeConfig");
      if (!flags.declarative && (flags.protocol || flags.force))
        throw new UsageError("--protocol and --force need --declarative");
      const reshapes = new RegExp(flags.declarative ? `${KEPT}|${SETTINGS}` : KEPT);
      rewriteFiles(io, args, flags, { to, moves: fieldMoves(to), reshapes, apply: (value) => edit(value, to, flags) });
    });
  addRewriteOptions(command);
  addExamples(command, "examples/v1alpha1.yaml --to v1beta1", "clusters/ --to v1beta1 --declarative --write");
}

function edit(value: unknown, to: ApiVersion, { clean, declarative, protocol, force }: Flags): Edit {
  // A field that the schema does not know would be lost on the way. Another tool's variable is taken to be right.
  const findings: Finding[] = checkEnvelope(value).filter(
    ({ code, segments }) => code === "unknown-field" || !hasPlaceholder(textAt(value, segments) ?? ""),
  );
  const from = versionOf(value);
  if (findings.length > 0 || !from) return { value, moves: [], findings };

  let object: AnyInstrumentation = convert(value as AnyInstrumentation, to);
  if (declarative) {
    const result = toDeclarative(object, { protocol, hasPlaceholder });
    object = result.object;
    for (const found of relocate(result.findings, (path) => (from === "v1beta1" ? path : pathIn(from, path))))
      findings.push(force && found.code === "lost-telemetry" ? { ...found, severity: "warning" } : found);
  }
  if (clean) {
    const result = withoutConversionAnnotations(object);
    object = result.object;
    findings.push(...result.dropped.map((what) => finding("not-carried", [], `--clean dropped ${what}`)));
  }
  return { value: object, moves: from === to ? [] : fieldMoves(to), findings };
}
