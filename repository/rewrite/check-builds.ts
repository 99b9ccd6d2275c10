/** Puts a planned rewrite before the judge, with what the command's arguments let it see. */

import { isSameData, textAt, valueAt } from "../../helpers/data/data.js";
import { encodeLike } from "../../helpers/files/decode.js";
import { API_VERSIONS, versionOf } from "../../runtime/objects/instrumentation.js";
import type { Change } from "../documents/new-text.js";
import type { LocatedFinding } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import type { Rewrite } from "../kustomize/carry.js";
import type { Spot } from "../kustomize/catalog.js";
import { compareBuilds } from "../kustomize/compare.js";
import type { Followed } from "../kustomize/follow.js";
import { judge } from "../kustomize/judge.js";
import type { Lead } from "../kustomize/recipes.js";
import { leadsOf } from "../kustomize/recipes.js";
import { surveyOf } from "../kustomize/survey.js";
import type { Repository } from "../scan/repository.js";

export interface Planned {
  rewrite: Rewrite;
  followed: Followed;
  changes: ReadonlyMap<InputFile, readonly Change[]>;
  /** The new text of a changed file. */
  rawOf(file: InputFile): string;
  /** What is only printed is judged by the arguments alone. */
  isPrinting: boolean;
  verify: boolean;
}

const ANNOTATIONS = ["metadata", "annotations"];

export async function checkBuilds(repository: Repository, planned: Planned): Promise<LocatedFinding[]> {
  const { rewrite, followed, changes, rawOf, isPrinting, verify } = planned;
  const { recipes, checkouts, isExcluded, catalog } = repository;
  // A bare config reaches a build only as a ConfigMap's data, which is meant to change.
  const files = [...changes].flatMap(([file, own]) =>
    own.some(({ value }) => !valueAt(value, ["file_format"])) ? file : [],
  );
  if (files.length === 0 || checkouts.length === 0) return [];

  const holds = (path: string): boolean => repository.holds(path);
  const survey = isPrinting
    ? surveyOf(
        recipes,
        checkouts.map((one) => ({ ...one, files: one.files.filter(holds), unreadable: [] })),
      )
    : repository.survey();
  if (isPrinting && survey.kustomizations.length + survey.objects.size + survey.unparsed.length === 0)
    return survey.unseen;
  const roots = checkouts.flatMap(({ root, isGit }) => (isGit || isPrinting ? [] : root));
  if (roots.length > 0)
    catalog.io.tell(`not in a git checkout, so overlays were looked for only below ${roots.join(", ")}`);

  // A patch that sets all annotations at once would drop one that the rewrite adds.
  const setsAnnotations = [...changes.values()]
    .flat()
    .some(
      ({ source, base, value }) =>
        versionOf(value) && !isSameData(valueAt(value, ANNOTATIONS), valueAt(source.value, [...base, ...ANNOTATIONS])),
    );
  const { to, moves, reshapes } = rewrite;
  return judge(recipes, survey, {
    contents: new Map(files.map((file) => [recipes.identityOf(file.name), encodeLike(file.bytes, rawOf(file))])),
    compare: (build, before, after) =>
      compareBuilds(before, after, (object) => rewrite.apply(object, originOf(leadsOf(build), object))),
    stale: {
      fields: [...moves.map(({ from }) => from), ...reshapes, ...(setsAnnotations ? [[...ANNOTATIONS, ""]] : [])],
      version: API_VERSIONS.find((version) => to && version !== to),
    },
    verdicts: followed.verdicts,
    verify,
    holds,
    isExcluded,
  });

  /** The rewritten object that a built one comes from. An overlay may have given its name a prefix or a suffix. */
  function originOf(leads: readonly Lead[], object: unknown): Spot | undefined {
    const nameOf = (value: unknown): string => textAt(value, ["metadata", "name"]) ?? "";
    return leads
      .flatMap(({ path }) => catalog.known(path) ?? [])
      .flatMap((file) => changes.get(file)?.map((change) => ({ file, ...change })) ?? [])
      .filter(({ value }) => versionOf(value) && nameOf(object).includes(nameOf(value)))
      .sort((a, b) => nameOf(b.value).length - nameOf(a.value).length)[0];
  }
}
