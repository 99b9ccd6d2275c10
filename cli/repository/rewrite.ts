/** What `convert` and `migrate` share: change some documents of many files, and leave all else as it is. */

import { type Command, Option } from "commander";
import { append } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { finding, isError } from "../../runtime/findings/finding.js";
import type { InputFile } from "../io/input.js";
import type { Io } from "../io/io.js";
import { type LocatedFinding, tellFindings } from "../io/report.js";
import type { DeliveryFlags } from "./deliver.js";
import { deliver } from "./deliver.js";
import type { Rewrite } from "./kustomize/carry.js";
import { followKustomizations } from "./kustomize/follow.js";
import { type Change, newText, withOldLineEnds } from "./new-text.js";
import { addRepositoryOptions, type RepositoryFlags } from "./options.js";
import { fluxFor, Placeholders } from "./placeholders.js";
import { Repository, type RepositoryFile } from "./repository.js";
import { silencer } from "./silence.js";
import { dialectFindings, locate } from "./targets.js";
import type { Entry } from "./workloads.js";

export type Edit = ReturnType<Rewrite["apply"]> & {
  /** More moves, that only comments follow, since the values change on the way. */
  commentMoves?: readonly Move[];
};

export interface Job extends Rewrite {
  apply(object: unknown): Edit;
  /** Called once, before any edit, with the workloads and the objects of all files. */
  prepare?(entries: readonly Entry[]): void;
  /** For a bare config, if the command changes those. An edit has the same value if nothing changes. */
  applyToConfig?(config: unknown): Edit;
}

export interface RewriteFlags extends RepositoryFlags, DeliveryFlags {
  format: "yaml" | "json";
}

export function addRewriteOptions(command: Command): void {
  addRepositoryOptions(command);
  command
    .addOption(new Option("--write", "replace the files instead of printing").conflicts(["diff", "check"]))
    .option("--diff", "print a unified diff instead of writing")
    .option("--check", "write nothing; exit 1 if anything would change")
    .addOption(
      new Option("--format <format>", "the form of what is printed")
        .choices(["yaml", "json"])
        .default("yaml")
        .conflicts(["write", "diff", "check"]),
    );
}

function edited(value: unknown, placeholders: Placeholders, apply: (value: unknown) => Edit): Edit {
  const hidden = placeholders.hide(value);
  const edit = apply(hidden);
  return {
    ...edit,
    value: edit.value === hidden ? value : placeholders.restore(edit.value),
    findings: placeholders.judge(hidden, edit.findings),
  };
}

/** With any error, nothing is written or printed. */
export function rewriteFiles(io: Io, args: string[], flags: RewriteFlags, job: Job): void {
  if (flags.write && args.includes("-")) throw new UsageError("--write cannot replace standard input");
  const repository = new Repository(io, args, flags);
  const entries = new Map<InputFile, RepositoryFile>();
  for (const entry of repository.files(false)) {
    if (entry instanceof Error) throw entry;
    if (entry.path === "-" || repository.catalog.adopt(entry.path, entry.file) === entry.file)
      entries.set(entry.file, entry);
  }

  job.prepare?.([...[...entries.values()].flatMap((entry) => entry.entries), ...repository.inlinePatches]);
  const [changes, findings, concerned] = [
    new Map<InputFile, Change[]>(),
    new Map<InputFile, LocatedFinding[]>(),
    new Set<InputFile>(),
  ];
  let count = 0;
  for (const { file, targets } of entries.values()) {
    for (const target of targets) {
      io.progress("Documents read", ++count);
      const apply = target.kind === "config" ? job.applyToConfig : job.apply;
      if (!apply || (target.role === "patch" && !target.isStray)) continue;
      concerned.add(file);
      const edit = edited(target.value, new Placeholders(target.syntaxes), apply);
      const isChanged = edit.value !== target.value;
      const untouched = `this ${target.role === "patch" ? "is a patch that no kustomization here names" : "stands inside another file's data"}, and is not rewritten`;
      const found =
        target.role === "whole"
          ? edit.findings
          : isChanged || edit.findings.some(isError)
            ? [finding("not-carried", [], untouched)]
            : [];
      for (const one of [
        ...found.map((each) => locate(target, each)),
        ...(target.role === "whole" ? dialectFindings(target) : []),
      ])
        append(findings, file, one);
      if (isChanged && target.role === "whole")
        append(changes, file, {
          ...target,
          ...edit,
          moves: edit.commentMoves ? [...edit.moves, ...edit.commentMoves] : edit.moves,
        });
    }
  }

  const apply = (object: unknown): Edit => edited(object, new Placeholders(fluxFor(object, flags.flux)), job.apply);
  const isExcluded = ({ name }: InputFile): boolean => repository.isExcluded(name);
  const followed = followKustomizations(
    repository.catalog,
    repository.kustomizations,
    { ...job, apply },
    { files: new Set(entries.keys()), isExcluded },
  );
  for (const { file, ...change } of followed.changes) append(changes, file, change);
  // What is only printed replaces nothing, so it cannot break a file that was not asked about.
  const isPrinting = !flags.write && !flags.diff && !flags.check;
  for (const { file, found } of followed.findings) if (entries.has(file) || !isPrinting) append(findings, file, found);

  let written = 0;
  const onProgress = (): void => io.progress("Documents rewritten", ++written, count);
  const textOf = (file: InputFile, asJson?: boolean): string =>
    newText(file, changes.get(file) ?? [], { asJson, onProgress });

  let failed = false;
  // A note about a whole spec is the same for every object.
  const said = new Set<string>();
  const isNew = ({ code, path, message }: LocatedFinding): boolean =>
    code !== "migration-note" || path !== "spec" || said.size < said.add(message).size;
  for (const [file, all] of findings) {
    const isSilenced = silencer(file.text, flags.ignore);
    tellFindings(
      io,
      all.filter((found) => isError(found) || (!isSilenced(found) && isNew(found))),
    );
    failed ||= all.some(isError);
  }
  if (concerned.size + changes.size + findings.size === 0) io.warn("found nothing that this command applies to");
  if (failed) {
    const isForceable = [...findings.values()]
      .flat()
      .filter(isError)
      .every(({ code }) => code === "lost-telemetry");
    io.fail(
      `nothing was changed; fix the errors above and run again${isForceable ? ", or accept the loss with --force" : ""}`,
    );
    io.exitCode = 1;
  } else if (isPrinting) {
    const shown = [...entries.values()].filter(
      ({ named, file }) => (named || concerned.has(file) || changes.has(file)) && file.documents.length > 0,
    );
    const texts = shown.map(({ file }) => withLineEnd(textOf(file, flags.format === "json")));
    io.print(texts.join(flags.format === "json" ? "" : "---\n"));
  } else
    deliver(
      io,
      new Map(
        [...entries.keys()]
          .filter((file) => changes.has(file))
          .map((file) => [file, withOldLineEnds(file, textOf(file))]),
      ),
      flags,
    );
}

const withLineEnd = (text: string): string => (text.endsWith("\n") ? text : `${text}\n`);
