/**
 * Makes patches and replacements follow a rewrite. A new form is taken only if, in every build that uses it, applying
 * it to the rewritten object gives the rewrite of what the old form gave.
 */

import { isDeepStrictEqual } from "node:util";
import { stringifyJson } from "../../generated/json.js";
import { type Path, textAt, valueAt } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import type { Finding, FindingCode } from "../../runtime/findings/finding.js";
import { API_VERSIONS, type ApiVersion, GROUP, versionOf } from "../../runtime/objects/instrumentation.js";
import type { LocatedFinding } from "../files/host.js";
import { applyPatch, FAILED, findFields, keyOfStep, splitFieldPath } from "./apply.js";
import { type Builds, REPLACED, type Reference, replaceFields, type Step, type Use } from "./build.js";
import { completedPatches, type Goal, movedPatch, pathAfter } from "./candidates.js";
import { below, contentOf, findingAt, idOf, type Patch, type Spot } from "./catalog.js";
import { blank, overlaps, pathsOfPatch } from "./mentions.js";
import { groupAndVersion, takesKind } from "./selectors.js";

/** What a command does to Instrumentations. */
export interface Rewrite {
  /** The version that they end in, if that is set. */
  to?: ApiVersion;
  /** The fields that change other than by moving. It is asked where no object is at hand. */
  reshapes: readonly Path[];
  /** What moves in an object of the other version. */
  moves: readonly Move[];
  /** `origin` is where the object is written, if it is what an overlay has made of that. */
  apply(object: unknown, origin?: Spot): { value: unknown; moves: readonly Move[]; findings: Finding[] };
}

export interface Outcome {
  change(spot: Spot | Patch, value: unknown, moves: readonly Move[]): void;
  /** The model has applied this to objects, and it can stay as it is unless it is changed too. */
  vouch(spot: Spot): void;
  report(found: LocatedFinding): void;
  /** Whether the command rewrites the object that stands there. */
  isRewritten(origin: Spot): boolean;
}

const UNUSED: Use = { steps: [], picksOthers: false, hasUnknowns: false };

export class Carrier {
  readonly #builds: Builds;
  readonly #rewrite: Rewrite;
  readonly #outcome: Outcome;

  constructor(builds: Builds, rewrite: Rewrite, outcome: Outcome) {
    [this.#builds, this.#rewrite, this.#outcome] = [builds, rewrite, outcome];
  }

  say(spot: Spot, code: FindingCode, message: string): void {
    this.#outcome.report(findingAt(spot, code, message));
  }

  /** An object as it will be: rewritten, unless its file is outside this run. */
  #result(object: unknown, { origin }: Step): ReturnType<Rewrite["apply"]> {
    const applies = versionOf(object) && this.#outcome.isRewritten(origin);
    return applies ? this.#rewrite.apply(object, origin) : { value: object, moves: [], findings: [] };
  }

  /** The steps that kustomize can take, each with its rewritten objects. */
  #goals({ steps }: Use): (Goal & { moves: Move[]; step: Step; findings: Finding[] })[] {
    return steps
      .filter(({ after }) => after !== FAILED)
      .map((step) => {
        const [before, after] = [this.#result(step.before, step), this.#result(step.after, step)];
        const known = new Set(before.findings.map(({ message }) => message));
        const findings = after.findings.filter(({ message }) => !known.has(message) && !message.includes(REPLACED));
        return {
          before: before.value,
          after: after.value,
          moves: [...(after.moves.length > 0 ? after : before).moves],
          step,
          findings,
        };
      });
  }

  /** Whether something that picks no object here is written for Instrumentations of the version that goes away. */
  #isForOldVersion(selector: unknown): boolean {
    const { to } = this.#rewrite;
    const versions = API_VERSIONS.filter((version) => takesKind(selector, blank(version)));
    return textAt(selector, ["kind"]) === "Instrumentation" && versions.some((version) => version !== to);
  }

  /** Gives a selector the new version, if it has one that would no longer match. */
  #follow(selector: Spot, use: Use): void {
    const [value, { to }] = [contentOf(selector), this.#rewrite];
    const versions = use.steps.map((step) => versionOf(this.#result(step.before, step).value) ?? "");
    const isFine =
      versions.length > 0
        ? versions.every((version) => takesKind(value, blank(version)))
        : !this.#isForOldVersion(value) || takesKind(value, blank(to ?? ""));
    if (isFine && versions.length > 0) this.#outcome.vouch(selector);
    if (isFine || !to || (versions.length === 0 && use.hasUnknowns)) return;
    const isOnlyOurs = textAt(value, ["kind"]) === "Instrumentation" && versions.every((version) => version === to);
    if (!isOnlyOurs)
      this.say(
        selector,
        "cannot-migrate",
        `this selects by version, and may pick more than the rewritten Instrumentations; give those an entry of their own with kind: Instrumentation`,
      );
    else this.#outcome.change(below(selector, "version"), to, []);
  }

  patch(patch: Patch): void {
    const [use, old] = [this.#builds.uses.get(patch) ?? UNUSED, contentOf(patch)];
    if (patch.target) this.#follow(patch.target, use);
    const goals = this.#goals(use);
    const [first] = goals;
    if (!first) {
      this.#unusedPatch(patch, use);
      return;
    }
    for (const { code, path, message } of goals.flatMap(({ findings }) => findings))
      this.say(patch, code, `with this patch, ${[path, message].filter(Boolean).join(": ")}`);

    const { moves, step, before } = goals.find((goal) => goal.before !== goal.step.before) ?? first;
    const versioned = (value: unknown): unknown =>
      versionOf(value) ? { ...(value as object), apiVersion: valueAt(before, ["apiVersion"]) } : value;
    const moved = versioned(movedPatch(old, moves, step.after));
    const works = (candidate: unknown): boolean =>
      !stringifyJson(candidate).includes(REPLACED) &&
      goals.every(
        (goal) =>
          isDeepStrictEqual(applyPatch(goal.before, candidate), goal.after) &&
          (patch.target || versionOf(candidate) === versionOf(goal.before)),
      );
    const chosen = [
      moved,
      ...completedPatches(
        moved,
        goals.filter(({ after }) => after !== undefined),
      ),
    ].find(works);
    if (chosen === undefined)
      this.say(
        patch,
        "cannot-migrate",
        "no patch of this kind does to each of the rewritten objects what this one did; give each its own JSON patch, or change it by hand",
      );
    else if (use.picksOthers && !isDeepStrictEqual(chosen, versioned(old))) this.#picksOthers(patch.target ?? patch);
    else {
      if (chosen !== moved)
        this.say(
          patch,
          "migration-note",
          "moving this patch's fields was not enough, so it now also has values that come from its base",
        );
      if (
        use.hasUnknowns &&
        patch.target &&
        !textAt(contentOf(patch.target), ["name"]) &&
        !isDeepStrictEqual(chosen, old)
      )
        this.say(
          patch.target,
          "migration-note",
          "if this also picks an Instrumentation from a remote base, a chart or a generator, it no longer fits that one",
        );
      if (goals.length === use.steps.length) this.#outcome.vouch(patch);
      this.#outcome.change(patch, chosen, Array.isArray(old) ? [] : moves);
    }
  }

  #picksOthers(spot: Spot): void {
    this.say(
      spot,
      "cannot-migrate",
      "this also picks resources of other kinds, whose fields do not move; give the Instrumentations an entry of their own with kind: Instrumentation",
    );
  }

  /** What picks no object here, such as in a component that nothing includes, can only have its fields moved. */
  #canBeMoved(selector: unknown, paths: readonly Path[], { steps, hasUnknowns }: Use): boolean {
    const { to, reshapes } = this.#rewrite;
    const isReshaped = paths.some((path) => reshapes.some((field) => overlaps(path, field)));
    return to !== undefined && steps.length === 0 && !hasUnknowns && !isReshaped && this.#isForOldVersion(selector);
  }

  #unusedPatch(patch: Patch, use: Use): void {
    const [old, { to, moves }] = [contentOf(patch), this.#rewrite];
    const [group, version] = groupAndVersion(old);
    const selector = patch.target ? contentOf(patch.target) : { group, version, kind: textAt(old, ["kind"]) };
    if (!this.#canBeMoved(selector, pathsOfPatch(old), use)) return;
    const moved = movedPatch(old, moves, {});
    const result = versionOf(moved) ? { ...(moved as object), apiVersion: `${GROUP}/${to}` } : moved;
    this.#outcome.change(patch, result, Array.isArray(old) ? [] : moves);
  }

  reference({ selector, fields, role, create }: Reference): void {
    this.#follow(selector, this.#builds.uses.get(idOf(selector)) ?? UNUSED);
    for (const field of fields) {
      const [use, old] = [this.#builds.uses.get(idOf(field)) ?? UNUSED, String(contentOf(field))];
      const goals = this.#goals(use);
      const isUnused = goals.length === 0;
      if (isUnused && !this.#canBeMoved(contentOf(selector), [splitFieldPath(old).map(keyOfStep)], use)) continue;
      const moved = moveFieldPath(
        old,
        isUnused ? this.#rewrite.moves : (goals.find((goal) => goal.moves.length > 0)?.moves ?? []),
      );
      if (!isUnused && goals.length === use.steps.length) this.#outcome.vouch(field);
      const read = (object: unknown, text: string): unknown[] =>
        findFields(object, splitFieldPath(text), false).map((path) => valueAt(object, path));
      const works = ({ before, after, step }: (typeof goals)[number]): boolean =>
        role === "source"
          ? isDeepStrictEqual(read(before, moved), read(step.before, old))
          : isDeepStrictEqual(replaceFields(before, moved, create), after);
      if (!goals.every(works))
        this.say(
          field,
          "cannot-migrate",
          `no field stands for ${old} after the rewrite; change this replacement by hand`,
        );
      else if (moved !== old && use.picksOthers) this.#picksOthers(selector);
      else this.#outcome.change(field, moved, []);
    }
  }
}

function moveFieldPath(text: string, moves: readonly Move[]): string {
  const steps = splitFieldPath(text);
  const keys: Path = steps.map((step) => (/^\d+$/.test(step) ? Number(step) : keyOfStep(step)));
  const moved = pathAfter(moves, keys);
  return isDeepStrictEqual(moved, keys) ? text : moved.map((key) => steps[keys.indexOf(key)] ?? key).join(".");
}
