import { type Command, Option } from "commander";
import { languageGaps } from "../../generated/language-support.js";
import { type CheckOptions, validateFiles } from "../../repository/validate.js";
import { isError } from "../../runtime/findings/finding.js";
import { LANGUAGES } from "../../runtime/objects/instrumentation.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { findingLine, githubLine } from "../io/report.js";
import { declarativeLanguagesOption } from "./options/languages.js";
import { addRepositoryOptions } from "./options/repository.js";

interface Flags extends CheckOptions {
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
  const { strict, format } = flags;
  const { findings, checked, unreadable } = validateFiles(io, args, flags);
  for (const { message } of unreadable) io.fail(message);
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
  io.exitCode = unreadable.length > 0 ? 2 : errors > 0 || (strict && findings.length > 0) ? 1 : 0;
}
