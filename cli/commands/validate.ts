import { type Command, Option } from "commander";
import { languageGaps } from "../../generated/language-support.js";
import { finding, isError } from "../../runtime/finding.js";
import { LANGUAGES } from "../../runtime/instrumentation.js";
import { semconvChecks } from "../../runtime/semconv/checks.js";
import { validate } from "../../runtime/validation/validate.js";
import { InputError, UsageError } from "../../text/errors.js";
import { addExamples, exitWith } from "../command.js";
import { expandDirectories, type FileArgument, readArgument } from "../input.js";
import { fail, print, tell } from "../output.js";
import { findingLine, githubLine, inFileOrder } from "../report.js";
import { dialectFindings, type LocatedFinding, locate, targetsOf } from "../targets.js";

interface Flags {
  language?: string;
  strict?: boolean;
  format: "text" | "json" | "github";
}

export function define(command: Command): void {
  const languages = [...new Set([...LANGUAGES, ...Object.keys(languageGaps)])];
  command
    .argument("<file...>", "files or directories, or - for standard input")
    .addOption(new Option("--language <name>", "also warn about what this SDK lacks").choices(languages))
    .option("--strict", "fail on warnings too")
    .addOption(
      new Option("--format <format>", "the form of the findings").choices(["text", "json", "github"]).default("text"),
    )
    .action(run);
  addExamples(command, "examples/declarative.yaml --language java");
}

function run(args: string[], { language, strict, format }: Flags): void {
  let [checked, unreadable] = [0, false];
  const check = (argument: FileArgument): LocatedFinding[] => {
    try {
      const file = readArgument(argument);
      if (argument.named && file.documents.length === 0)
        throw new InputError(file.name, undefined, "the file is empty");
      const targets = targetsOf(file, argument.named);
      checked += targets.length;
      const found = targets.flatMap((target) => [
        ...validate(target.value, { language, checks: [semconvChecks] }).map((one) => locate(target, one)),
        ...dialectFindings(target),
      ]);
      return inFileOrder(found);
    } catch (error) {
      if (error instanceof InputError) {
        const position = typeof error.place === "object" ? error.place : { line: 1, column: 1 };
        return [{ file: error.file, ...position, ...finding("syntax", [], error.reason) }];
      }
      if (!(error instanceof UsageError)) throw error;
      fail(error.message);
      unreadable = true;
      return [];
    }
  };
  const findings = expandDirectories(args).flatMap(check);

  if (format === "json") print(`${JSON.stringify(findings, null, 2)}\n`);
  else
    print(
      findings
        .map((found) => `${format === "github" ? githubLine(found) : findingLine(found, process.stdout)}\n`)
        .join(""),
    );
  const errors = findings.filter(isError).length;
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  tell(
    `Checked ${count(checked, "document")}: ${count(errors, "error")}, ${count(findings.length - errors, "warning")}.`,
  );
  exitWith(unreadable ? 2 : errors > 0 || (strict && findings.length > 0) ? 1 : 0);
}
