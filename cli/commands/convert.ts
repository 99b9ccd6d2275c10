import { type Command, Option } from "commander";
import { textAt } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { UsageError } from "../../helpers/errors/errors.js";
import type { User } from "../../runtime/env-to-config/losses.js";
import { movesInto, toDeclarative } from "../../runtime/env-to-config/to-declarative.js";
import { type Finding, finding, relocate } from "../../runtime/findings/finding.js";
import { keptFields, withoutConversionAnnotations } from "../../runtime/objects/conversion-annotations.js";
import type { InjectionLanguage } from "../../runtime/objects/instrumentation.js";
import {
  type AnyInstrumentation,
  API_VERSIONS,
  type ApiVersion,
  convert,
  DECLARATIVE_LANGUAGES,
  fieldMoves,
  INJECTION_LANGUAGES,
  LANGUAGES,
  pathIn,
  versionOf,
} from "../../runtime/objects/instrumentation.js";
import type { Protocol } from "../../runtime/sdk-config/standard-variables.js";
import { PROTOCOLS } from "../../runtime/sdk-config/standard-variables.js";
import { checkEnvelope } from "../../runtime/validation/validate.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { contentOf } from "../repository/kustomize/catalog.js";
import { hasPlaceholder } from "../repository/placeholders.js";
import { addRewriteOptions, type Edit, type RewriteFlags, rewriteFiles } from "../repository/rewrite.js";
import { usersAmong } from "../repository/workloads.js";
import { declarativeLanguagesOption } from "./options/languages.js";

interface Flags extends RewriteFlags {
  to?: ApiVersion;
  clean?: boolean;
  protocol?: Protocol;
  language?: InjectionLanguage;
  declarativeLanguages?: InjectionLanguage[];
  force?: boolean;
}

/** The fields that a config is made from. */
const SETTINGS = [
  "exporter",
  "sampler",
  "propagators",
  "envConfig",
  "env",
  ...LANGUAGES.map((name) => `${name}.env`),
].map((path) => ["spec", ...path.split(".")]);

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
      const reshapes = [...keptFields(to), ...(flags.declarative ? SETTINGS : [])];
      let usersOf = (_object: unknown): User[] => [];
      return rewriteFiles(io, args, flags, {
        to,
        moves: fieldMoves(to),
        reshapes,
        prepare(entries) {
          if (flags.declarative) usersOf = usersAmong(entries);
        },
        apply: (value, origin) => edit(value, to, flags, usersOf(origin ? contentOf(origin) : value)),
      });
    });
  addRewriteOptions(command);
  addExamples(command, "examples/v1alpha1.yaml --to v1beta1", "clusters/ --to v1beta1 --declarative --write");
}

function edit(value: unknown, to: ApiVersion, flags: Flags, users: User[]): Edit {
  const { clean, declarative, force, declarativeLanguages = DECLARATIVE_LANGUAGES } = flags;
  // A field that the schema does not know would be lost on the way. Another tool's variable is taken to be right.
  const findings: Finding[] = checkEnvelope(value).filter(
    ({ code, segments }) => code === "unknown-field" || !hasPlaceholder(textAt(value, segments) ?? ""),
  );
  const from = versionOf(value);
  if (findings.length > 0 || !from) return { value, moves: [], findings };

  let object: AnyInstrumentation = convert(value as AnyInstrumentation, to);
  let commentMoves: Move[] | undefined;
  if (declarative) {
    const result = toDeclarative(object, { ...flags, users, hasPlaceholder });
    const others = INJECTION_LANGUAGES.filter((language) => !declarativeLanguages.some((one) => one === language));
    if (result.object !== object && users.length === 0 && !flags.language && others.length > 0)
      findings.push(
        finding(
          "migration-note",
          ["spec"],
          `no workload in sight uses this object. With a config, pods of ${others.join(", ")} get no agent`,
        ),
      );
    commentMoves = result.object === object ? undefined : movesInto(result.object);
    object = result.object;
    for (const found of relocate(result.findings, (path) => (from === "v1beta1" ? path : pathIn(from, path))))
      findings.push(force && found.code === "lost-telemetry" ? { ...found, severity: "warning" } : found);
  }
  if (clean) {
    const result = withoutConversionAnnotations(object);
    object = result.object;
    findings.push(...result.dropped.map((what) => finding("not-carried", [], `--clean dropped ${what}`)));
  }
  return { value: object, moves: from === to ? [] : fieldMoves(to), commentMoves, findings };
}
