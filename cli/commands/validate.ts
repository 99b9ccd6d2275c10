import { type Command, Option } from "commander";
import { languageGaps } from "../../generated/language-support.js";
import { append } from "../../helpers/data/data.js";
import { InputError, UsageError } from "../../helpers/errors/errors.js";
import type { Finding } from "../../runtime/findings/finding.js";
import { finding, isError } from "../../runtime/findings/finding.js";
import type { InjectionLanguage } from "../../runtime/objects/instrumentation.js";
import { LANGUAGES } from "../../runtime/objects/instrumentation.js";
import type { Use } from "../../runtime/workloads/join.js";
import { joinWorkloads, sightOf } from "../../runtime/workloads/join.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import type { LocatedFinding } from "../io/report.js";
import { findingLine, githubLine, inFileOrder } from "../io/report.js";
import { isValuesFile } from "../repository/chart-values.js";
import { checkTarget } from "../repository/check.js";
import { addRepositoryOptions, type RepositoryFlags } from "../repository/options.js";
import { Repository, type RepositoryFile } from "../repository/repository.js";
import { silencer } from "../repository/silence.js";
import type { Target } from "../repository/targets.js";
import { locate } from "../repository/targets.js";
import type { Entry } from "../repository/workloads.js";
import { declarativeLanguagesOption } from "./options/languages.js";

interface Flags extends RepositoryFlags {
  language?: string;
  declarativeLanguages?: InjectionLanguage[];
  strict?: boolean;
  format: "text" | "json" | "github";
}

export function define(command: Command, io: Io): void {
  const languages = [...new Set([...LANGUAGES, ...Object.keys(languageGaps)])];
  addRepositoryOptions(command);
  command
    .addOption(
      new Option("--language <name>", "judge for this language's agent, whatever the workloads use").choices(languages),
    )
    .addOption(declarativeLanguagesOption())
    .option("--strict", "fail on warnings too")
    .addOption(
      new Option("--format <format>", "the form of the findings").choices(["text", "json", "github"]).default("text"),
    )
    .action((args: string[], flags: Flags) => run(io, args, flags));
  addExamples(command, "examples/declarative.yaml --language java");
}

function run(io: Io, args: string[], flags: Flags): void {
  const { language, strict, format } = flags;
  let [checked, unreadable] = [0, false];
  const repository = new Repository(io, args, flags);
  const files = [...repository.files(true)];
  const entries = files.flatMap((file) => (file instanceof Error ? [] : file.entries));
  const joined = joinWorkloads([...entries, ...repository.inlinePatches], flags);
  const [uses, ofWorkloads] = [new Map<Target | undefined, Use[]>(), new Map<Entry, Finding[]>()];
  for (const use of joined.uses) append(uses, use.instrumentation.target, use);
  for (const { entry, finding } of joined.findings) append(ofWorkloads, entry, finding);

  const check = (entry: RepositoryFile | InputError | UsageError): LocatedFinding[] => {
    if (entry instanceof InputError) {
      const position = typeof entry.place === "object" ? entry.place : { line: 1, column: 1 };
      return [{ file: entry.file, ...position, ...finding("syntax", [], entry.reason) }];
    }
    if (entry instanceof UsageError) {
      io.fail(entry.message);
      unreadable = true;
      return [];
    }
    const { file, named, targets } = entry;
    if (named && file.documents.length === 0) return check(new InputError(file.name, undefined, "the file is empty"));
    if (named && targets.length === 0 && file.documents.some(isValuesFile))
      io.warn(
        `${file.name}: a chart's values, in which no Instrumentation was found; pipe helm template into validate -`,
      );
    const isSilenced = silencer(file.text, flags.ignore);
    const found = [
      ...targets.flatMap((target) => {
        io.progress("Documents checked", ++checked);
        const used = uses.get(target);
        return checkTarget(target, { language, ...(used && sightOf(used)) });
      }),
      ...entry.entries.flatMap((workload) => ofWorkloads.get(workload)?.map((one) => locate(workload, one)) ?? []),
    ];
    return inFileOrder(found.filter((one) => !isSilenced(one)));
  };
  const findings = files.flatMap(check);

  if (format === "json") io.print(`${JSON.stringify(findings, null, 2)}\n`);
  else
    io.print(
      findings
        .map((found) => `${format === "github" ? githubLine(found) : findingLine(io, found, io.stdout)}\n`)
        .join(""),
    );
  const errors = findings.filter(isError).length;
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  io.tell(
    `Checked ${count(checked, "document")}: ${count(errors, "error")}, ${count(findings.length - errors, "warning")}.`,
  );
  io.exitCode = unreadable ? 2 : errors > 0 || (strict && findings.length > 0) ? 1 : 0;
}
