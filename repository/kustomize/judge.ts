/** Judges a planned rewrite: by the real build where there can be one, and by doubt where there cannot. */

import { append, textAt } from "../../helpers/data/data.js";
import type { Host, LocatedFinding } from "../files/host.js";
import { contentOf, findingAt } from "./catalog.js";
import { hasPatches } from "./controllers.js";
import { Doubts, type Verdicts } from "./doubts.js";
import type { Stale } from "./mentions.js";
import { leadsOf, type Recipe, type Recipes, reachOf } from "./recipes.js";
import type { Survey } from "./survey.js";
import { findTool } from "./tool.js";
import { type Outcome, type Trial, verifyBuilds } from "./verify.js";

export interface Plan extends Pick<Trial, "contents" | "compare"> {
  stale: Stale;
  verdicts: Verdicts;
  /** False with `--no-verify`. */
  verify: boolean;
  /** Whether the command's arguments cover a path. */
  holds(path: string): boolean;
  isExcluded(path: string): boolean;
}

const SHOWN_DIFFERENCES = 10;

const isComponent = ({ spot }: Recipe): boolean => textAt(contentOf(spot), ["kind"]) === "Component";

/** Tells the user which builds were verified, and returns the findings. */
export async function judge(recipes: Recipes, survey: Survey, plan: Plan): Promise<LocatedFinding[]> {
  const isChanged = (path: string): boolean => plan.contents.has(recipes.identityOf(path));
  const isAffected = (build: Recipe): boolean =>
    reachOf(build).some(
      ({ spot, leads }) =>
        isChanged(spot.file.name) || leads.some(({ role, path }) => role !== "data" && isChanged(path)),
    );
  const mayBeAffected = (build: Recipe): boolean => isAffected(build) || reachOf(build).some(({ isOpen }) => isOpen);

  const { kustomizations, objects } = survey;
  const controllers = [...objects.values()].flat();
  const builds = [
    ...kustomizations.filter((one) => !isComponent(one)),
    ...controllers.filter(({ settings, gaps }) => hasPatches(settings) || gaps.length > 0),
  ].filter(mayBeAffected);
  const outcomes = await outcomesOf(recipes, builds.filter(isAffected), plan);
  const isVerified = (build: Recipe): boolean => outcomes.get(build)?.differences?.length === 0;

  const unverified = new Map<Recipe, string>();
  for (const build of builds.filter((one) => !isVerified(one)))
    unverified.set(
      build,
      outcomes.get(build)?.skipped ?? reachOf(build).flatMap(({ gaps }) => gaps)[0] ?? "it differs",
    );
  const used = new Set([...kustomizations, ...controllers].flatMap(({ leads }) => leads.map(({ inner }) => inner)));
  for (const one of kustomizations)
    if (isComponent(one) && !used.has(one) && plan.holds(one.folder))
      unverified.set(one, "no kustomization here uses it");

  const doubts = new Doubts(recipes, plan.stale, plan.verdicts);
  const inDoubt = new Set([...unverified.keys()].flatMap((build) => reachOf(build)));
  return [
    ...[...outcomes].flatMap(([{ spot, name }, { differences = [] }]) =>
      differences
        .slice(0, SHOWN_DIFFERENCES)
        .map((one) => findingAt(spot, "build-differs", `in the build of ${name}, ${one}`)),
    ),
    ...[...unverified].flatMap(([build, why]) => doubts.about(build, why, isVerified)),
    ...kustomizations.flatMap((one) =>
      isVerified(one) ? doubts.inResources(one) : doubts.inKeys(one, inDoubt.has(one)),
    ),
    ...[...objects].flatMap(([object, sources]) =>
      sources.length === 0 || sources.some(mayBeAffected) ? doubts.inAdvisories(object) : [],
    ),
    ...survey.unparsed.flatMap((path) => doubts.inUnread(path, "its file cannot be parsed")),
    ...survey.unseen,
  ];
}

async function outcomesOf(recipes: Recipes, builds: readonly Recipe[], plan: Plan): Promise<Map<Recipe, Outcome>> {
  const { catalog } = recipes;
  const tool = plan.verify && builds.length > 0 ? findTool(catalog.io) : undefined;
  const skipped = plan.verify ? "neither kustomize nor kubectl is on the PATH" : "--no-verify";
  const outcomes = tool
    ? await verifyBuilds(builds, { ...plan, catalog, tool })
    : new Map(builds.map((build): [Recipe, Outcome] => [build, { skipped }]));
  for (const [build, { differences: [first] = [] }] of outcomes) {
    // The user has taken on what is excluded, so a build that reads it differs until that is done.
    const excluded = first && leadsOf(build).find(({ path, inner }) => plan.isExcluded(inner?.spot.file.name ?? path));
    if (excluded) outcomes.set(build, { skipped: `it reads the excluded ${excluded.path}, and ${first}` });
  }
  report(catalog.io, outcomes, tool?.name);
  return outcomes;
}

function report(io: Host, outcomes: ReadonlyMap<Recipe, Outcome>, tool: string | undefined): void {
  const groups = new Map<string, string[]>();
  for (const [{ name }, { skipped, differences }] of outcomes)
    if (!differences?.length) append(groups, skipped ? `not verified (${skipped})` : `verified with ${tool}`, name);
  for (const [heading, names] of groups) io.tell(`${heading}: ${names.join(", ")}`);
}
