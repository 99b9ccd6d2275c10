import type { FindingCode } from "../findings/finding.js";
import { isSameValue } from "./otlp.js";
import { appliesTo, type RenameStep, type Step, type Subject } from "./steps.js";

export type Note = (code: FindingCode, message: string) => void;

/**
 * The renames that a step makes among the names that are `present`. One that cannot be made safely is left out and
 * noted. Two names may end up the same only if `isSame` says that they hold the same, as under dual emit.
 */
export function planRenames(
  step: RenameStep,
  present: ReadonlySet<string>,
  subject: Subject,
  isSame: (name: string, other: string) => boolean,
  note: Note,
): Map<string, string> {
  const { version } = step.change;
  const renames = new Map<string, string>();
  for (const name of present) {
    const target = step.names.get(name);
    const origins = step.origins.get(name)?.filter(({ change }) => appliesTo(change, subject));
    const former = [...new Set(origins?.map((origin) => origin.name))];
    if (!step.up && former.length > 1) {
      note("ambiguous-rename", `${name} is left as it is: before ${version} it may have been ${former.join(" or ")}`);
    } else if (target !== undefined) renames.set(name, target);
    else if (step.up && origins && !former.some((old) => present.has(old))) {
      note(
        "irreversible",
        `${name} is already there before ${version} gives something that name, so translating back would rename it`,
      );
    }
  }

  // Leaving one name as it is can block the rename onto it, so repeat until nothing changes.
  for (let blocked = true; blocked; ) {
    const taken = ([name, target]: [string, string]): boolean =>
      (present.has(target) && !renames.has(target) && !isSame(name, target)) ||
      [...renames].some(([other, same]) => other !== name && same === target && !isSame(name, other));
    const clashes = [...renames].filter(taken);
    for (const [name, target] of clashes) {
      note(
        "rename-conflict",
        `${name} is left as it is: its name ${step.up ? "from" : "before"} ${version}, ${target}, is taken`,
      );
      renames.delete(name);
    }
    blocked = clashes.length > 0;
  }
  return renames;
}

/**
 * The keys of one set of attributes after a step, in the same order. The same list if none changes. A key can come out
 * twice, with equal `values`.
 */
export function renameKeys(
  step: Step,
  keys: readonly string[],
  values: readonly unknown[],
  subject: Subject,
  note: Note,
): readonly string[] {
  if (!step.names || step.change.kind !== "rename_attributes" || !appliesTo(step.change, subject)) return keys;
  if (!keys.some((key) => step.names.has(key) || step.origins.has(key))) return keys;
  const isSame = (name: string, other: string): boolean =>
    isSameValue(values[keys.indexOf(name)], values[keys.indexOf(other)]);
  const renames = planRenames(step, new Set(keys), subject, isSame, note);
  return keys.map((key) => renames.get(key) ?? key);
}
