/** Everything in a checkout that builds or deploys a folder, and what could not be looked into. */

import { dirname } from "node:path";
import { InputError } from "../../helpers/errors/errors.js";
import type { Checkout } from "../files/checkout.js";
import { looseText } from "../files/find.js";
import type { LocatedFinding } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import { documentsOf, isKustomization, type Spot } from "./catalog.js";
import { CONTROLLER_SIGN, type Controller, controllersOf, PATCH_SIGN } from "./controllers.js";
import { unseen } from "./doubts.js";
import type { Recipe, Recipes } from "./recipes.js";

export interface Survey {
  kustomizations: Recipe[];
  /** The objects of controllers, also those that deploy no folder, such as Argo CD's own settings. */
  objects: Map<Spot, Controller[]>;
  /** Files that seem to hold patches but cannot be parsed, as a chart's templates cannot. */
  unparsed: string[];
  unseen: LocatedFinding[];
}

/** `texts` has the files that were read already. */
export function surveyOf(
  recipes: Recipes,
  checkouts: readonly Checkout[],
  texts?: ReadonlyMap<string, string>,
): Survey {
  const { catalog } = recipes;
  const survey: Survey = { kustomizations: [], objects: new Map(), unparsed: [], unseen: [] };
  const seen = new Set<InputFile | Recipe>();
  const isNew = (thing: InputFile | Recipe): boolean => seen.size < seen.add(thing).size;
  for (const checkout of checkouts) {
    for (const error of checkout.unreadable) survey.unseen.push(unseen(error));
    for (const [index, path] of checkout.files.entries()) {
      catalog.io.progress("Files searched", index, checkout.files.length);
      const isBuild = isKustomization(path);
      const text = texts?.get(path) ?? looseText(catalog.io, path);
      if (text instanceof InputError) {
        survey.unseen.push({ ...unseen(text), ...(!isBuild && { severity: "warning" }) });
        continue;
      }
      if (isBuild ? text === "" : !CONTROLLER_SIGN.test(text) && !PATCH_SIGN.test(text)) continue;
      const file = catalog.open(path);
      if (file instanceof Error) {
        if (isBuild && file instanceof InputError) survey.unseen.push(unseen(file));
        else if (PATCH_SIGN.test(text)) survey.unparsed.push(path);
        continue;
      }
      const recipe = isBuild ? recipes.at(dirname(path)) : undefined;
      if (recipe && isNew(recipe)) survey.kustomizations.push(recipe);
      // Flux's own object is often saved under the name of a kustomization.
      if (isBuild ? !CONTROLLER_SIGN.test(text) : !isNew(file)) continue;
      for (const object of documentsOf(file)) {
        const sources = controllersOf(recipes, checkout, object);
        if (sources) survey.objects.set(object, sources);
      }
    }
  }
  return survey;
}
