/** Which files pass through Flux's post-build substitution. */

import { stringifyJson } from "../../generated/json.js";
import { append, valueAt } from "../../helpers/data/data.js";
import { contentOf } from "../kustomize/catalog.js";
import { type Controller, isFluxKustomization } from "../kustomize/controllers.js";
import { type Recipes, reachOf } from "../kustomize/recipes.js";
import type { Survey } from "../kustomize/survey.js";

/** A text without this is the same with and without substitution. */
export const FLUX_SYNTAX = /\$[{$]/;

const substitutes = ({ settings }: Controller): boolean => Boolean(valueAt(settings, ["postBuild"]));

/** Returns the test for a file. It says once for each of Flux's objects what is taken from it. */
export function fluxCoverage(recipes: Recipes, { objects, kustomizations }: Survey): (path: string) => boolean {
  const { io } = recipes.catalog;
  const controllers = [...objects.values()].flat().filter(({ spot }) => isFluxKustomization(contentOf(spot)));
  if (controllers.length === 0) return () => false;
  const byFile = new Map<string, Controller[]>();
  for (const controller of controllers)
    for (const { spot, leads } of reachOf(controller))
      for (const path of [spot.file.name, ...leads.map((lead) => lead.path)].slice(Number(spot === controller.spot)))
        append(byFile, recipes.identityOf(path), controller);
  const patcher = [...kustomizations, ...controllers.filter((one) => !substitutes(one))].find(({ spot }) =>
    stringifyJson(contentOf(spot)).includes("postBuild"),
  );

  const said = new Set<string>();
  const once = (message: string): boolean => said.size < said.add(message).size;
  return (path) => {
    const covering = byFile.get(recipes.identityOf(path)) ?? [];
    const [first, other] = [covering.find(substitutes), covering.find((one) => !substitutes(one))];
    if (first && once(first.name)) io.tell(`${first.name} has postBuild, so what it deploys is taken as with --flux`);
    if (other && (first || patcher) && once(other.name))
      io.warn(
        first
          ? `${other.name} deploys ${path} too, but without postBuild, so it leaves each $\${ as it is; give it a postBuild`
          : `a patch in ${patcher?.spot.file.name} may give ${other.name} a postBuild; if so, add --flux`,
      );
    return first !== undefined;
  };
}
