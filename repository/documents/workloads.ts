/** Gathers from a repository's files what a join of workloads and Instrumentations needs. */

import { dirname } from "node:path";
import type { Path } from "../../helpers/data/data.js";
import { append, textAt, valueAt } from "../../helpers/data/data.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import type { User } from "../../runtime/env-to-config/losses.js";
import { objectPaths, titleOf } from "../../runtime/objects/any-object.js";
import { versionOf } from "../../runtime/objects/instrumentation.js";
import type { JoinEntry } from "../../runtime/workloads/join.js";
import { isJoinable, joinWorkloads } from "../../runtime/workloads/join.js";
import type { InputFile } from "../files/input.js";
import type { Target } from "./targets.js";

export interface Entry extends JoinEntry {
  source: SourceDocument;
  base: Path;
  /** For an Instrumentation. */
  target?: Target;
}

export function entriesIn(
  { name, documents }: InputFile,
  targets: readonly Target[],
  isPartial: (source: SourceDocument) => boolean,
): Entry[] {
  const group = dirname(name);
  const others = documents.flatMap((source) =>
    objectPaths(source.value).flatMap((base) => {
      const object = valueAt(source.value, base);
      return versionOf(object) || !isJoinable(object)
        ? []
        : { object, group, isPartial: isPartial(source), source, base };
    }),
  );
  const objects = targets.filter(({ role, value }) => role !== "patch" && versionOf(value));
  return [
    ...others,
    ...objects.map((target) => ({ object: target.value, group, source: target.source, base: target.base, target })),
  ];
}

/** Looks an object up by its name, since a rewrite also meets it as each overlay builds it, perhaps in another namespace. */
export function usersAmong(entries: readonly Entry[]): (object: unknown) => User[] {
  const keysOf = (object: unknown): string[] => {
    const [name = "", namespace] = ["name", "namespace"].map((key) => textAt(object, ["metadata", key]));
    return [`${namespace ?? ""}/${name}`, name];
  };
  const users = new Map<string, User[]>(
    entries.flatMap(({ object, target }) => (target ? keysOf(object).map((key): [string, User[]] => [key, []]) : [])),
  );
  for (const { user, instrumentation, language } of joinWorkloads(entries).uses)
    for (const key of keysOf(instrumentation.object)) append(users, key, { language, name: titleOf(user.object) });
  return (object) =>
    keysOf(object)
      .map((key) => users.get(key))
      .find(Boolean) ?? [];
}
