import { type Command, Option } from "commander";
import { languageGaps } from "../../generated/language-support.js";
import { InputError, UsageError } from "../../helpers/errors/errors.js";
import { finding, isError } from "../../runtime/findings/finding.js";
import { LANGUAGES } from "../../runtime/objects/instrumentation.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import type { LocatedFinding } from "../io/report.js";
import { findingLine, githubLine, inFileOrder } from "../io/report.js";
import { checkTarget } from "../repository/check.js";
import { addRepositoryOptions, type RepositoryFlags } from "../repository/options.js";
import { Repository, type RepositoryFile } from "../repository/repository.js";
import { silencer } from "../repository/silence.js";

interface Flags extends RepositoryFlags {
  language?: string;
  strict?: boolean;
  format: "text" | "json" | "github";
}

export function define(command: Command, io: Io): void {
  const languages = [...new Set([...LANGUAGES, ...Object.keys(languageGaps)])];
  addRepositoryOptions(command);
  command
    .addOption(new Option("--language <name>", "also warn about what this SDK lacks").choices(languages))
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
    const isSilenced = silencer(file.text, flags.ignore);
    return inFileOrder(
      targets
        .flatMap((target) => {
          io.progress("Documents checked", ++checked);
          return checkTarget(target, language);
        })
        .filter((found) => !isSilenced(found)),
    );
  };
  const findings = Array.from(new Repository(io, args, flags).files(true), check).flat();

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
