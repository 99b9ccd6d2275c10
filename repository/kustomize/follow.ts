/** Brings a repository's kustomizations along with a rewrite. */

import { isDeepStrictEqual } from "node:util";
import { textAt } from "../../helpers/data/data.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { type Change, newText } from "../documents/new-text.js";
import type { LocatedFinding } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import { Builds, replacementsOf } from "./build.js";
import { Carrier, type Rewrite } from "./carry.js";
import { type Catalog, contentOf, idOf, type Patch, type Spot } from "./catalog.js";
import type { Verdicts } from "./doubts.js";

export interface Scope {
  /** The files whose objects the command rewrites. */
  files: ReadonlySet<InputFile>;
  /** Whether it may change a patch in this file. */
  holds(path: string): boolean;
}

export interface Followed {
  changes: (Change & { file: InputFile })[];
  findings: LocatedFinding[];
  verdicts: Verdicts;
}

export function followKustomizations(
  catalog: Catalog,
  kustomizations: readonly Spot[],
  rewrite: Rewrite,
  scope: Scope,
): Followed {
  const builds = new Builds(catalog);
  for (const kustomization of kustomizations)
    if (textAt(contentOf(kustomization), ["kind"]) !== "Component") builds.build(kustomization);

  const wanted = new Map<string, { spot: Spot | Patch; change: Change }>();
  const [findings, unchanged] = [[] as LocatedFinding[], new Set<string>()];
  const mayChange = (file: InputFile): boolean => scope.files.has(file) || scope.holds(file.name);
  /** Outside the command's files, only what has to do with an object that is rewritten is of concern. */
  let isRelevant = true;
  const carrier: Carrier = new Carrier(builds, rewrite, {
    isRewritten: ({ file }) => scope.files.has(file),
    vouch: (spot) => unchanged.add(idOf(spot)),
    report(found) {
      if (isRelevant) findings.push(found);
    },
    change(spot, value, moves) {
      const other = wanted.get(idOf(spot))?.change;
      if (!isRelevant) return;
      if (other && !isDeepStrictEqual(other.value, value))
        carrier.say(
          spot,
          "cannot-migrate",
          "several kustomizations use this, and need it in different forms; give each a copy of its own",
        );
      else if (mayChange(spot.file) || isDeepStrictEqual(value, contentOf(spot)))
        wanted.set(idOf(spot), { spot, change: { source: spot.source, base: spot.base, value, moves } });
      else
        carrier.say(
          spot,
          "cannot-migrate",
          "this must change together with its base; run the command on a folder that holds both",
        );
    },
  });

  for (const kustomization of kustomizations) {
    const touches = (key: Patch | string): boolean =>
      builds.uses.get(key)?.steps.some(({ origin }) => scope.files.has(origin.file)) ?? false;
    const isInside = scope.files.has(kustomization.file);
    for (const patch of catalog.allPatches(kustomization)) {
      isRelevant = isInside || touches(patch);
      carrier.patch(patch);
    }
    for (const reference of replacementsOf(catalog, kustomization).flat()) {
      isRelevant = isInside || touches(idOf(reference.selector));
      carrier.reference(reference);
    }
  }

  const real = [...wanted.values()].filter(({ spot, change }) => !isDeepStrictEqual(change.value, contentOf(spot)));
  return {
    changes: inFiles(real),
    findings,
    verdicts: { unchanged, changed: new Set(real.map(({ spot }) => idOf(spot))) },
  };
}

/** The changes to the documents of an inline patch become one change to its text. */
function inFiles(all: readonly { spot: Spot | Patch; change: Change }[]): Followed["changes"] {
  const inlineOf = (spot: Spot | Patch): Patch["inline"] => ("inline" in spot ? spot.inline : undefined);
  const texts = new Map(
    all.flatMap(({ spot }) => inlineOf(spot) ?? []).map((inline) => [inline.spot, inline.documents]),
  );
  return [
    ...all.filter(({ spot }) => !inlineOf(spot)).map(({ spot, change }) => ({ file: spot.file, ...change })),
    ...[...texts].map(([spot, documents]) => {
      const text = String(contentOf(spot));
      // The positions of these documents are those in the kustomization, so the text is parsed by itself.
      const own = parseDocuments(text, spot.file.name);
      const changes = all
        .filter((one) => inlineOf(one.spot)?.spot === spot)
        .map(({ change }) => ({ ...change, source: own[documents.indexOf(change.source)] ?? change.source }));
      const value = newText({ name: spot.file.name, text, documents: own }, changes);
      return { ...spot, value: text.endsWith("\n") ? value : value.replace(/\n$/, ""), moves: [] };
    }),
  ];
}
