/** What `convert` and `migrate` share: change some documents of many files, and leave all else as it is. */

import { stringifyJson } from "../../generated/json.js";
import { append } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { finding, isError } from "../../runtime/findings/finding.js";
import { type Change, newText, withOldLineEnds } from "../documents/new-text.js";
import { fluxFor, Placeholders } from "../documents/placeholders.js";
import { silencer } from "../documents/silence.js";
import { dialectFindings, locate } from "../documents/targets.js";
import type { Entry } from "../documents/workloads.js";
import { type Host, inFileOrder, type LocatedFinding } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import type { Rewrite } from "../kustomize/carry.js";
import type { Spot } from "../kustomize/catalog.js";
import { followKustomizations } from "../kustomize/follow.js";
import { Repository, type RepositoryFile, type RepositoryOptions } from "../scan/repository.js";
import { checkBuilds } from "./check-builds.js";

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

export interface RewriteOptions extends RepositoryOptions {
  /** The result is only shown. It replaces nothing, so it cannot break a file that was not asked about. */
  isPrinting: boolean;
  /** Compare each build before and after with the real kustomize. */
  verify: boolean;
}

export interface RewritePlan {
  /** File by file. With an error among them, no text may be used. */
  findings: LocatedFinding[];
  /** The job applies to nothing here. */
  isIdle: boolean;
  /** The new text of each file that was named or has something for the job. */
  shownTexts(asJson: boolean): string[];
  /** The files that change, with their old line ends and byte-order marks. */
  changedTexts(): Map<InputFile, string>;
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

export async function planRewrite(io: Host, args: string[], options: RewriteOptions, job: Job): Promise<RewritePlan> {
  const { isPrinting, verify } = options;
  const repository = new Repository(io, args, options);
  const entries = new Map<InputFile, RepositoryFile>();
  for (const entry of repository.files()) {
    if (entry instanceof Error) throw entry;
    if (entry.path === "-" || repository.catalog.adopt(entry.path, entry.file) === entry.file)
      entries.set(entry.file, entry);
  }
  job.prepare?.([...[...entries.values()].flatMap((entry) => entry.entries), ...repository.inlinePatches]);
  const { changes, findings, concerned, count } = editTargets(io, entries.values(), job);

  const apply = (object: unknown, origin?: Spot): Edit => {
    const flux = origin ? repository.isFlux(origin.file.name, stringifyJson(object)) : options.flux;
    return edited(object, new Placeholders(fluxFor(object, flux)), (hidden) => job.apply(hidden, origin));
  };
  const holds = (path: string): boolean => repository.holds(path);
  const scope = { files: new Set(entries.keys()), holds };
  const followed = followKustomizations(repository.catalog, repository.kustomizations, { ...job, apply }, scope);
  for (const { file, ...change } of followed.changes) append(changes, file, change);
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
        verify,
      }),
    );

  const files = [...new Set([...entries.keys(), ...changes.keys()])];
  const isShown = (file: InputFile): boolean =>
    (entries.get(file)?.named || concerned.has(file) || changes.has(file)) && file.documents.length > 0;
  return {
    findings: worthTelling(repository, entries, findings, options.ignore),
    isIdle: concerned.size + changes.size + findings.length === 0,
    shownTexts: (asJson) => files.filter(isShown).map((file) => textOf(file, asJson)),
    changedTexts: () => new Map(files.filter((file) => changes.has(file)).map((file) => [file, rawOf(file)])),
  };
}

interface Edited {
  changes: Map<InputFile, Change[]>;
  findings: LocatedFinding[];
  /** The files that have something for the job, changed or not. */
  concerned: Set<InputFile>;
  count: number;
}

/** Applies a job to each object and config that stands by itself. */
function editTargets(io: Host, entries: Iterable<RepositoryFile>, job: Job): Edited {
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

/** The findings file by file, each once. An error cannot be silenced. */
function worthTelling(
  { catalog }: Repository,
  entries: ReadonlyMap<InputFile, unknown>,
  findings: readonly LocatedFinding[],
  ignored: readonly string[] | undefined,
): LocatedFinding[] {
  const texts = new Map([...entries.keys()].map(({ name, text }) => [name, text]));
  const [byFile, said] = [new Map<string, LocatedFinding[]>(), new Set<string>()];
  for (const found of findings) append(byFile, found.file, found);
  // Several builds may find the same, and a note about a whole spec is the same for every object.
  const isNew = (found: LocatedFinding): boolean =>
    said.size <
    said.add(found.code === "migration-note" && found.path === "spec" ? found.message : JSON.stringify(found)).size;
  return [...byFile].flatMap(([name, all]) => {
    const isSilenced = silencer(texts.get(name) ?? catalog.known(name)?.text ?? "", ignored);
    return inFileOrder(all.filter((found) => (isError(found) || !isSilenced(found)) && isNew(found)));
  });
}
