/** What no build has verified is refused if it still names something that the rewrite changes. */

import { dirname } from "node:path";
import { isRecord, textAt, valueAt } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import { finding } from "../../runtime/findings/finding.js";
import { looseText } from "../files/find.js";
import type { LocatedFinding } from "../files/host.js";
import { below, childrenOf, contentOf, documentsOf, findingAt, idOf, type Spot } from "./catalog.js";
import { CONTROLLER_GROUP } from "./controllers.js";
import { isForOthers, type Mention, mentionInText, mentionsIn, type Stale, selectorOf } from "./mentions.js";
import { type Lead, type Recipe, type Recipes, reachOf } from "./recipes.js";

/** The keys of a kustomization whose effect on Instrumentations build.ts knows, or that have none. */
const MODELLED =
  `apiVersion kind metadata resources bases components patches patchesStrategicMerge patchesJson6902 replacements
  namePrefix nameSuffix namespace labels commonLabels commonAnnotations configMapGenerator secretGenerator generatorOptions
  images imageTags replicas sortOptions buildMetadata`.split(/\s+/);
/** Those that are known to hold nothing but settings and paths, which are all searched. */
const SEARCHED = "transformers generators validators configurations crds openapi vars helmCharts helmGlobals".split(
  " ",
);

/** Resources of these groups change no Instrumentation, whatever they say about one. */
const INERT = /^(?:(?:\w+|[\w.]+\.k8s\.io|opentelemetry\.io|operators\.coreos\.com)\/)?v\d\w*$/;
/** What stands below these keys changes no object, but how a controller judges one. */
const ADVISORY = /^(?:ignoreDifferences|healthCheck|driftDetection|resource\.customizations)/;
/** What stands below these is for a chart, whose objects are not rewritten. */
const FOR_CHARTS = /^(?:helm|values|valuesInline)$/;

const keysOf = ({ spot }: Recipe): string[] => Object.keys(contentOf(spot) as object);
const isBelow = ({ trail }: Mention, keys: RegExp): boolean => trail.some(({ base }) => keys.test(String(base.at(-1))));
const lastOf = ({ trail }: Mention): Spot => trail.at(-1) as Spot;

/** What the model has made of the patches, selectors and field paths, by their ids. */
export interface Verdicts {
  changed: ReadonlySet<string>;
  /** It has worked out that these can stay as they are. */
  unchanged: ReadonlySet<string>;
}

export class Doubts {
  readonly #recipes: Recipes;
  readonly #stale: Stale;
  readonly #verdicts: Verdicts;
  /** What has been refused, since many builds may share one patch. */
  readonly #refused = new Set<string>();

  constructor(recipes: Recipes, stale: Stale, verdicts: Verdicts) {
    [this.#recipes, this.#stale, this.#verdicts] = [recipes, stale, verdicts];
  }

  /** Errors for a build that is not verified. What a verified one has `covered` is left out. */
  about(build: Recipe, why: string, covered: (inner: Recipe) => boolean): LocatedFinding[] {
    const isCovered = ({ role, inner }: Lead): boolean => role === "resource" && inner !== undefined && covered(inner);
    // The model's word counts only for a build of which it knows every part.
    const isModelled = reachOf(build).every(
      (one) =>
        keysOf(one).every((key) => MODELLED.includes(key)) &&
        this.#recipes.identityOf(dirname(one.spot.file.name)) === this.#recipes.identityOf(one.folder),
    );
    const isSettled = (spot: Spot): boolean =>
      this.#verdicts.changed.has(idOf(spot)) || (isModelled && this.#verdicts.unchanged.has(idOf(spot)));
    const cause = `${build.name} is not verified (${why})`;

    return reachOf(build, isCovered).flatMap((recipe) => {
      const leads = recipe.leads.filter(
        (lead) => !lead.inner && lead.role !== "data" && !isForOthers(selectorBeside(lead)),
      );
      return [
        ...[
          ...this.#mentionsInSettings(recipe.spot).filter((one) => !isBelow(one, ADVISORY)),
          ...leads.flatMap((lead) => this.#mentionsBehind(lead)),
        ]
          .filter((one) => !one.trail.some(isSettled) && this.#refused.size < this.#refused.add(idOf(lastOf(one))).size)
          .map((mention) => findingAt(lastOf(mention), "cannot-migrate", refusal(mention.what, cause))),
        ...leads.flatMap(({ path }) => this.inUnread(path, cause)),
      ];
    });
  }

  /** The error for a file that cannot be read, or that cannot be parsed and whose text gives cause for one. */
  inUnread(file: string, cause: string): LocatedFinding[] {
    const { catalog } = this.#recipes;
    const text = catalog.read(file) ? "" : looseText(catalog.io, file);
    if (text instanceof InputError) return [unseen(text)];
    const found = mentionInText(text, this.#stale);
    return found ? [{ file, ...found.position, ...finding("cannot-migrate", [], refusal(found.what, cause)) }] : [];
  }

  /** The keys of a kustomization that nothing here knows. They are errors where the rewrite may reach it. */
  inKeys(recipe: Recipe, isReached: boolean): LocatedFinding[] {
    // Flux's object, which a file of that name may hold instead.
    if (CONTROLLER_GROUP.test(textAt(contentOf(recipe.spot), ["apiVersion"]) ?? "")) return [];
    return keysOf(recipe)
      .filter((key) => !MODELLED.includes(key) && !SEARCHED.includes(key))
      .map((key) => {
        const message = `the key ${key} is not known, so what ${recipe.name} builds to cannot be told; correct it, or pass the file over with --exclude`;
        return {
          ...findingAt(below(recipe.spot, key), "cannot-migrate", message),
          severity: isReached ? "error" : "warning",
        };
      });
  }

  /** Warnings for the resources of a verified build, since a build does not show what they do in a cluster. */
  inResources({ leads }: Recipe): LocatedFinding[] {
    return leads
      .flatMap((lead) => (lead.role === "resource" && !lead.inner ? this.#mentionsBehind(lead) : []))
      .map(warning);
  }

  /** Warnings for what a controller's object says about differences and health. */
  inAdvisories(object: Spot): LocatedFinding[] {
    return this.#mentionsInSettings(object)
      .filter((one) => isBelow(one, ADVISORY))
      .map(warning);
  }

  #mentionsInSettings(object: Spot): Mention[] {
    return childrenOf(object)
      .filter(({ base }) => !/^(?:metadata|status)$/.test(String(base.at(-1))))
      .flatMap((spot) => mentionsIn(spot, this.#stale))
      .filter((one) => !isBelow(one, FOR_CHARTS));
  }

  #mentionsBehind(lead: Lead): Mention[] {
    const documents = documentsOf(this.#recipes.catalog.read(lead.path));
    const isSearched = (spot: Spot): boolean => {
      const apiVersion = textAt(contentOf(spot), ["apiVersion"]) ?? "";
      return (
        lead.role !== "resource" || (apiVersion !== "" && !INERT.test(apiVersion) && !CONTROLLER_GROUP.test(apiVersion))
      );
    };
    return documents
      .filter(isSearched)
      .flatMap((spot) => mentionsIn(spot, this.#stale, isRecord(selectorBeside(lead))));
  }
}

const selectorBeside = ({ spot }: Lead): unknown => selectorOf(valueAt(spot.source.value, spot.base.slice(0, -1)));

export function unseen({ file, place, reason }: InputError): LocatedFinding {
  const message = `${reason}, so this may hide something that must change too; mend it, or pass it over with --exclude`;
  return {
    file,
    ...(typeof place === "object" ? place : { line: 1, column: 1 }),
    ...finding("cannot-migrate", [], message),
  };
}

const refusal = (what: string, why: string): string =>
  `this still names ${what}, which the rewrite changes, and ${why}; change it by hand together with the rest, and pass it over with --exclude`;

const warning = (mention: Mention): LocatedFinding =>
  findingAt(
    lastOf(mention),
    "stale-reference",
    `this names ${mention.what}, which the rewrite changes, so it may no longer apply; change it by hand`,
  );
