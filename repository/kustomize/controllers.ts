/** Finds the objects with which Flux, Argo CD and their like deploy a folder, perhaps with patches of their own. */

import { dirname, join } from "node:path";
import { stringifyJson } from "../../generated/json.js";
import { isRecord, listAt, textAt, valueAt } from "../../helpers/data/data.js";
import type { Checkout } from "../files/checkout.js";
import { isFolder } from "../files/find.js";
import { below, childrenOf, contentOf, PATCH_KEYS, type Spot } from "./catalog.js";
import type { Recipe, Recipes } from "./recipes.js";

/** One source of a controller's object. Its `spot` is the whole object. */
export interface Controller extends Recipe {
  /** What the controller adds to the folder's kustomization. */
  settings: unknown;
}

export const CONTROLLER_GROUP = /(?:fluxcd|argoproj)\.io\//;
/** A file that has neither of these holds no such object. */
export const CONTROLLER_SIGN = /(?:fluxcd|argoproj)\.io\/v\d|resource\.customizations/;
export const PATCH_SIGN = /\b(?:patches\w*|templatePatch)"?:/;

export const isFluxKustomization = (object: unknown): boolean =>
  textAt(object, ["apiVersion"])?.startsWith("kustomize.toolkit.fluxcd.io/") ?? false;

/** Whether a controller's settings change what the folder builds to. */
export const hasPatches = (settings: unknown): boolean =>
  [...PATCH_KEYS, "components"].some((key) => listAt(settings, [key]).length > 0);

interface Source {
  spot: Spot;
  settings: Spot;
  /** From the root of a repository. */
  path: string | undefined;
}

/** `object` is the nearest map above that has an `apiVersion`. */
function sourcesIn(spot: Spot, object: unknown): Source[] {
  const value = contentOf(spot);
  if (isFluxKustomization(value)) {
    const spec = below(spot, "spec");
    return [{ spot, settings: spec, path: textAt(contentOf(spec), ["path"]) ?? "." }];
  }
  const path = textAt(value, ["path"]);
  if (
    isRecord(valueAt(value, ["kustomize"])) ||
    (path && spot.base.slice(-2).some((key) => /^sources?$/.test(String(key))))
  ) {
    // The patches of a chart's release are for that chart.
    const chart = textAt(object, ["spec", "chart", "spec", "chart"]);
    return [{ spot, settings: below(spot, "kustomize"), path: path ?? chart }];
  }
  if (PATCH_KEYS.some((key) => listAt(value, [key]).length > 0)) return [{ spot, settings: spot, path }];
  return childrenOf(spot).flatMap((child) => sourcesIn(child, textAt(value, ["apiVersion"]) ? value : object));
}

/** The sources of an object. `undefined` if it is no controller's. */
export function controllersOf(recipes: Recipes, checkout: Checkout, object: Spot): Controller[] | undefined {
  if (!isController(contentOf(object))) return undefined;
  return sourcesIn(object, undefined).flatMap((source) => controllerOf(recipes, checkout, object, source) ?? []);
}

/** Of another tool's objects, only those count that name our kind. */
function isController(object: unknown): boolean {
  const [apiVersion = "", kind] = [textAt(object, ["apiVersion"]), textAt(object, ["kind"])];
  if (CONTROLLER_GROUP.test(apiVersion)) return true;
  if (kind === "ConfigMap") return textAt(object, ["metadata", "name"]) === "argocd-cm";
  return (
    !/k8s\.io\/|^builtin$|^opentelemetry\.io\//.test(apiVersion) && stringifyJson(object).includes("Instrumentation")
  );
}

function controllerOf(
  recipes: Recipes,
  { root, isGit }: Checkout,
  object: Spot,
  source: Source,
): Controller | undefined {
  const { io } = recipes.catalog;
  const { path } = source;
  // Outside a checkout the root is not known, so any folder above the object may be it.
  const roots = [root];
  for (let above = dirname(object.file.name); !isGit && above !== dirname(above); above = dirname(above))
    roots.push(above);
  const folder = path === undefined ? undefined : roots.map((one) => join(one, path)).find((one) => isFolder(io, one));
  // A chart from elsewhere holds nothing that is rewritten.
  if (folder === undefined && source.spot.base.includes("postRenderers")) return undefined;

  const settings = contentOf(source.settings);
  const controller: Controller = {
    name: `${object.file.name}:${object.source.locate(source.spot.base).line}`,
    spot: object,
    folder: folder ?? root,
    settings,
    leads: [],
    gaps: [],
    isOpen: folder === undefined,
  };
  if (folder === undefined) controller.gaps.push("it deploys no folder that can be found here");
  else {
    recipes.addFolder(controller, source.spot, folder);
    recipes.follow(controller, below(source.settings, "components"), "component");
  }
  if (stringifyJson(settings ?? "").includes("{{") || valueAt(contentOf(object), ["spec", "templatePatch"]))
    controller.gaps.push("its patches are a template");
  return controller;
}
