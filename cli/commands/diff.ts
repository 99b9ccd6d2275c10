import { type Command, Option } from "commander";
import { diff } from "../../generator/compare.js";
import { breaksStable } from "../../generator/diff/change.js";
import { type DiffFormat, formatDiff } from "../../generator/diff/format.js";
import { INPUT_NAMES, type InputName } from "../../generator/model/facts.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { addDownloadOptions, type DownloadFlags, downloadOptions, sourceOf } from "./options/download.js";

interface Flags extends DownloadFlags {
  format: DiffFormat;
  input?: InputName;
}

export function define(command: Command, io: Io): void {
  command
    .argument("<old>", "a checkout, a file or a version")
    .argument("<new>", "the same, for the newer release")
    .addOption(
      new Option("--format <format>", "the report's form").choices(["text", "markdown", "json"]).default("text"),
    )
    .addOption(
      new Option("--input <name>", "the upstream that versions are downloaded from (default: config)").choices(
        INPUT_NAMES,
      ),
    )
    .action(async (before: string, after: string, flags: Flags) => {
      const report = await diff(sourceOf(io, before), sourceOf(io, after), {
        input: flags.input,
        ...downloadOptions(io, flags),
      });
      io.print(formatDiff(report, flags.format));
      io.exitCode = breaksStable(report) ? 1 : 0;
    });
  addDownloadOptions(command);
  addExamples(command, "v1.0.0 v1.1.0 --format markdown");
}
