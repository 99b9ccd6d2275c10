/** What `convert` and `migrate` share: change some documents of many files, and leave all else as it is. */

import { type Command, Option } from "commander";
import { stringifyJson } from "../../generated/json.js";
import { append } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { finding, isError } from "../../runtime/findings/finding.js";
import type { InputFile } from "../io/input.js";
import type { Io } from "../io/io.js";
import { type LocatedFinding, tellFindings } from "../io/report.js";
import { checkBuilds } from "./check-builds.js";
import type { DeliveryFlags } from "./deliver.js";
import { deliver } from "./deliver.js";
import type { Rewrite } from "./kustomize/carry.js";
import type { Spot } from "./kustomize/catalog.js";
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
  apply(object: unknown, origin?: Spot): Edit;
  /** Called once, before any edit, with the workloads and the objects of all files. */
  prepare?(entries: readonly Entry[]): void;
  /** For a bare config, if the command changes those. An edit has the same value if nothing changes. */
  applyToConfig?(config: unknown): Edit;
}

export interface RewriteFlags extends RepositoryFlags, DeliveryFlags {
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
export async function rewriteFiles(io: Io, args: string[], flags: RewriteFlags, job: Job): Promise<void> {
  if (flags.write && args.includes("-")) throw new UsageError("--write cannot replace standard input");
  const repository = new Repository(io, args, flags);
  const entries = new Map<InputFile, RepositoryFile>();
  for (const entry of repository.files(false)) {
    if (entry instanceof Error) throw entry;
    if (entry.path === "-" || repository.catalog.adopt(entry.path, entry.file) === entry.file)
      entries.set(entry.file, entry);
  }
  job.prepare?.([...[...entries.values()].flatMap((entry) => entry.entries), ...repository.inlinePatches]);
  const { changes, findings, concerned, count } = editTargets(io, entries.values(), job);

  const apply = (object: unknown, origin?: Spot): Edit => {
    const flux = origin ? repository.isFlux(origin.file.name, stringifyJson(object)) : flags.flux;
    return edited(object, new Placeholders(fluxFor(object, flux)), (hidden) => job.apply(hidden, origin));
  };
  const holds = (path: string): boolean => repository.holds(path);
  const scope = { files: new Set(entries.keys()), holds };
  const followed = followKustomizations(repository.catalog, repository.kustomizations, { ...job, apply }, scope);
  for (const { file, ...change } of followed.changes) append(changes, file, change);
  // What is only printed replaces nothing, so it cannot break a file that was not asked about.
  const isPrinting = !flags.write && !flags.diff && !flags.check;
  const add = (all: readonly LocatedFinding[]): void => {
    for (const found of all)
      if (isPrinting ? holds(found.file) : !repository.isExcluded(found.file)) findings.push(found);
  };
  add(followed.findings);

  let written = 0;
  const onProgress = (): void => io.progress("Documents rewritten", ++written, count);
  const textOf = (file: InputFile, asJson?: boolean): string =>
    newText(file, changes.get(file) ?? [], { asJson, onProgress });
  const texts = new Map<InputFile, string>();
  const rawOf = (file: InputFile): string =>
    texts.get(file) ?? (texts.set(file, withOldLineEnds(file, textOf(file))).get(file) as string);
  if (!findings.some(isError))
    add(
      await checkBuilds(repository, {
        rewrite: { ...job, apply },
        followed,
        changes,
        rawOf,
        isPrinting,
        verify: flags.verify,
      }),
    );

  tellAll(repository, entries, findings, flags.ignore);
  if (concerned.size + changes.size + findings.length === 0) io.warn("found nothing that this command applies to");
  const errors = findings.filter(isError);
  const files = [...new Set([...entries.keys(), ...changes.keys()])];
  if (errors.length > 0) {
    const isForceable = errors.every(({ code }) => code === "lost-telemetry");
    io.fail(
      `nothing was changed; fix the errors above and run again${isForceable ? ", or accept the loss with --force" : ""}`,
    );
    io.exitCode = 1;
  } else if (isPrinting) {
    const shown = files.filter(
      (file) => (entries.get(file)?.named || concerned.has(file) || changes.has(file)) && file.documents.length > 0,
    );
    io.print(
      shown
        .map((file) => withLineEnd(textOf(file, flags.format === "json")))
        .join(flags.format === "json" ? "" : "---\n"),
    );
  } else deliver(io, new Map(files.filter((file) => changes.has(file)).map((file) => [file, rawOf(file)])), flags);
}

interface Edited {
  changes: Map<InputFile, Change[]>;
  findings: LocatedFinding[];
  /** The files that have something for the job, changed or not. */
  concerned: Set<InputFile>;
  count: number;
}

/** Applies a job to each object and config that stands by itself. */
function editTargets(io: Io, entries: Iterable<RepositoryFile>, job: Job): Edited {
  const [changes, findings, concerned] = [new Map<InputFile, Change[]>(), [] as LocatedFinding[], new Set<InputFile>()];
  let count = 0;
  for (const { file, targets } of entries) {
    for (const target of targets) {
      io.progress("Documents read", ++count);
      const apply = target.kind === "config" ? job.applyToConfig : job.apply;
      if (!apply || (target.role === "patch" && !target.isStray)) continue;
      concerned.add(file);
      const edit = edited(target.value, new Placeholders(target.syntaxes), apply);
      const isChanged = edit.value !== target.value;
      if (target.role !== "whole") {
        const what =
          target.role === "patch" ? "is a patch that no kustomization here names" : "stands inside another file's data";
        if (isChanged || edit.findings.some(isError))
          findings.push(locate(target, finding("not-carried", [], `this ${what}, and is not rewritten`)));
        continue;
      }
      for (const found of [...edit.findings.map((each) => locate(target, each)), ...dialectFindings(target)])
        findings.push(found);
      const moves = edit.commentMoves ? [...edit.moves, ...edit.commentMoves] : edit.moves;
      if (isChanged) append(changes, file, { source: target.source, base: target.base, value: edit.value, moves });
    }
  }
  return { changes, findings, concerned, count };
}

/** Prints the findings file by file. An error cannot be silenced. */
function tellAll(
  { catalog }: Repository,
  entries: ReadonlyMap<InputFile, unknown>,
  findings: readonly LocatedFinding[],
  ignored: readonly string[] | undefined,
): void {
  const texts = new Map([...entries.keys()].map(({ name, text }) => [name, text]));
  const [byFile, said] = [new Map<string, LocatedFinding[]>(), new Set<string>()];
  for (const found of findings) append(byFile, found.file, found);
  // Several builds may find the same, and a note about a whole spec is the same for every object.
  const isNew = (found: LocatedFinding): boolean =>
    said.size <
    said.add(found.code === "migration-note" && found.path === "spec" ? found.message : JSON.stringify(found)).size;
  for (const [name, all] of byFile) {
    const isSilenced = silencer(texts.get(name) ?? catalog.known(name)?.text ?? "", ignored);
    tellFindings(
      catalog.io,
      all.filter((found) => (isError(found) || !isSilenced(found)) && isNew(found)),
    );
  }
}

const withLineEnd = (text: string): string => (text.endsWith("\n") ? text : `${text}\n`);
