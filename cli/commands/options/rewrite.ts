/** The options of `convert` and `migrate`, and what each does with a planned rewrite. */

import { type Command, Option } from "commander";
import { UsageError } from "../../../helpers/errors/errors.js";
import { rawText } from "../../../helpers/files/decode.js";
import { unifiedDiff } from "../../../repository/documents/line-diff.js";
import { type Job, planRewrite } from "../../../repository/rewrite/plan.js";
import { writeTexts } from "../../../repository/rewrite/write.js";
import type { RepositoryOptions } from "../../../repository/scan/repository.js";
import { isError } from "../../../runtime/findings/finding.js";
import type { Io } from "../../io/io.js";
import { findingLine } from "../../io/report.js";
import { addRepositoryOptions } from "./repository.js";

export interface RewriteFlags extends RepositoryOptions {
  write?: boolean;
  diff?: boolean;
  check?: boolean;
  verify: boolean;
  format: "yaml" | "json";
}

export function addRewriteOptions(command: Command): void {
  addRepositoryOptions(command);
  command
    .addOption(new Option("--write", "replace the files instead of printing").conflicts(["diff", "check"]))
    .option("--diff", "print a unified diff instead of writing")
    .option("--check", "write nothing; exit 1 if anything would change")
    .option("--no-verify", "do not run kustomize or kubectl to compare each build before and after")
    .addOption(
      new Option("--format <format>", "the form of what is printed")
        .choices(["yaml", "json"])
        .default("yaml")
        .conflicts(["write", "diff", "check"]),
    );
}

/** With any error, nothing is written or printed. */
export async function rewriteFiles(io: Io, args: string[], flags: RewriteFlags, job: Job): Promise<void> {
  const { write, diff, check } = flags;
  if (write && args.includes("-")) throw new UsageError("--write cannot replace standard input");
  const isPrinting = !write && !diff && !check;
  const plan = await planRewrite(io, args, { ...flags, isPrinting }, job);
  for (const found of plan.findings) io.tell(findingLine(io, found));
  if (plan.isIdle) io.warn("found nothing that this command applies to");
  const errors = plan.findings.filter(isError);
  if (errors.length > 0) {
    const isForceable = errors.every(({ code }) => code === "lost-telemetry");
    io.fail(
      `nothing was changed; fix the errors above and run again${isForceable ? ", or accept the loss with --force" : ""}`,
    );
    io.exitCode = 1;
  } else if (isPrinting) {
    const asJson = flags.format === "json";
    const texts = plan.shownTexts(asJson).map((text) => (text.endsWith("\n") ? text : `${text}\n`));
    io.print(texts.join(asJson ? "" : "---\n"));
  } else {
    const texts = plan.changedTexts();
    if (write) writeTexts(io, texts);
    for (const [{ name, bytes }, text] of texts) {
      if (diff) io.print(unifiedDiff(name, rawText(bytes), text));
      if (write || check) io.tell(`${write ? "wrote" : "would change"}: ${name}`);
    }
    if (check && texts.size > 0) io.exitCode = 1;
  }
}
