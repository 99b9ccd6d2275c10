import { type Command, Option } from "commander";
import { withoutConversionAnnotations } from "../../runtime/conversion-annotations.js";
import { toDeclarative } from "../../runtime/declarative/to-declarative.js";
import { type Finding, finding } from "../../runtime/finding.js";
import {
  type AnyInstrumentation,
  API_VERSIONS,
  type ApiVersion,
  convert,
  fieldMoves,
  pathIn,
  versionOf,
} from "../../runtime/instrumentation.js";
import { checkEnvelope } from "../../runtime/validation/validate.js";
import { UsageError } from "../../text/errors.js";
import { addExamples } from "../command.js";
import { addRewriteOptions, type Edit, type RewriteFlags, rewriteFiles } from "../rewrite.js";

interface Flags extends RewriteFlags {
  to?: ApiVersion;
  clean?: boolean;
  declarative?: boolean;
}

export function define(command: Command): void {
  command
    .addOption(new Option("--to <version>", "the version to convert to").choices(API_VERSIONS))
    .option("--clean", "drop the conversion annotations, and say what went")
    .option("--declarative", "turn envConfig and the OTEL_* variables into a declarativeConfig")
    .action((args: string[], flags: Flags) => {
      const to = flags.to ?? (flags.declarative ? "v1beta1" : undefined);
      if (to === undefined) throw new UsageError("say which version to convert to: --to v1beta1 or --to v1alpha1");
      if (flags.declarative && to !== "v1beta1")
        throw new UsageError("--declarative needs --to v1beta1: v1alpha1 has no declarativeConfig");
      rewriteFiles(args, flags, ({ kind, value }) => (kind === "instrumentation" ? edit(value, to, flags) : undefined));
    });
  addRewriteOptions(command);
  addExamples(command, "examples/v1alpha1.yaml --to v1beta1", "clusters/ --to v1beta1 --declarative --write");
}

function edit(value: unknown, to: ApiVersion, { clean, declarative }: Flags): Edit {
  // A field that the schema does not know would be lost on the way.
  const findings: Finding[] = checkEnvelope(value);
  const from = versionOf(value);
  if (findings.length > 0 || !from) return { value, moves: [], findings };

  let object: AnyInstrumentation = convert(value as AnyInstrumentation, to);
  if (declarative) {
    const result = toDeclarative(object);
    object = result.object;
    findings.push(
      ...result.findings.map(({ code, segments, message }) =>
        finding(code, from === "v1beta1" ? segments : pathIn(from, segments), message),
      ),
    );
  }
  if (clean) {
    const result = withoutConversionAnnotations(object);
    object = result.object;
    findings.push(...result.dropped.map((what) => finding("not-carried", [], `--clean dropped ${what}`)));
  }
  return { value: object, moves: from === to ? [] : fieldMoves(to), findings };
}
