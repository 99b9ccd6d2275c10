/** What `convert` and `migrate` share: change some documents of many files, and leave all else as it is. */
import { type Command, Option } from "commander";
import { stringifyJson } from "../generated/json.js";
import { type Finding, isError } from "../runtime/finding.js";
import { type Move, withValueAt } from "../text/data.js";
import { encodeLike } from "../text/decode.js";
import { InputError, UsageError } from "../text/errors.js";
import { writeFiles } from "../text/files.js";
import { type DocumentChange, replaceDocuments } from "../text/yaml-file.js";
import type { SourceDocument } from "../text/yaml-read.js";
import { toYaml } from "../text/yaml-write.js";
import { exitWith } from "./command.js";
import { expandDirectories, type InputFile, isJson, readArgument } from "./input.js";
import { fail, print, tell, warn } from "./output.js";
import { tellFindings } from "./report.js";
import { dialectFindings, locate, type Target, targetsOf } from "./targets.js";

export interface Edit {
  /** The target's own value if nothing changes. */
  value: unknown;
  moves: readonly Move[];
  findings: Finding[];
}

export interface RewriteFlags {
  write?: boolean;
  format: "yaml" | "json";
}

export function addRewriteOptions(command: Command): void {
  command
    .argument("<file...>", "files or directories, or - for standard input")
    .option("--write", "replace the files instead of printing")
    .addOption(
      new Option("--format <format>", "the form of what is printed")
        .choices(["yaml", "json"])
        .default("yaml")
        .conflicts("write"),
    );
}

/** `edit` returns nothing for a target that is not its business. With any error, nothing is written or printed. */
export function rewriteFiles(
  args: string[],
  { write, format }: RewriteFlags,
  edit: (target: Target) => Edit | undefined,
): void {
  if (write && args.includes("-")) throw new UsageError("--write cannot replace standard input");
  const results = expandDirectories(args).map((argument) => {
    const file = readArgument(argument);
    const edits = targetsOf(file, false).flatMap((target) => {
      const result = edit(target);
      return result ? [{ target, ...result }] : [];
    });
    const findings = edits.flatMap(({ target, findings }) => [
      ...findings.map((found) => locate(target, found)),
      ...dialectFindings(target),
    ]);
    tellFindings(findings);
    return { ...argument, file, edits, failed: findings.some(isError) };
  });
  if (results.every(({ edits }) => edits.length === 0)) warn("found nothing that this command applies to");
  if (results.some(({ failed }) => failed)) {
    fail("nothing was changed; fix the errors above and run again");
    exitWith(1);
    return;
  }

  if (write) {
    const changed = results.filter(({ edits }) => edits.some(({ value, target }) => value !== target.value));
    writeFiles(
      new Map(
        changed.map(({ path, file, edits }) => [path, encodeLike(file.bytes, newText(file, edits, isJson(file)))]),
      ),
    );
    for (const { path } of changed) tell(`wrote: ${path}`);
    return;
  }
  const shown = results.filter(({ named, edits, file }) => (named || edits.length > 0) && file.documents.length > 0);
  const texts = shown.map(({ file, edits }) => newText(file, edits, format === "json").replace(/\n?$/, "\n"));
  print(texts.join(format === "json" ? "" : "---\n"));
}

function newText(file: InputFile, edits: (Edit & { target: Target })[], asJson: boolean): string {
  const changes = new Map<SourceDocument, DocumentChange>();
  for (const { target, value, moves } of edits.filter((edit) => edit.value !== edit.target.value)) {
    const change = changes.get(target.source) ?? { value: target.source.value, moves: [] };
    change.value = withValueAt(change.value, target.base, value);
    change.moves.push({ base: target.base, moves });
    changes.set(target.source, change);
  }
  const values = file.documents.map((source) => changes.get(source)?.value ?? source.value);
  if (asJson)
    return values.map((value) => `${stringifyJson(value, /^ +(?=")/m.exec(file.text)?.[0].length ?? 2)}\n`).join("");
  if (isJson(file)) return toYaml(values[0]);
  const text = replaceDocuments(file.text, file.documents, changes);
  if (text !== undefined) return text;
  throw new InputError(
    file.name,
    undefined,
    "its layout cannot be kept without changing data; --format json prints the result",
  );
}
