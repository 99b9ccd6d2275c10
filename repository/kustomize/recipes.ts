/** Which files and folders each build is made from. This knows only where paths stand, and not what is done with them. */

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { isRecord, textAt, valueAt } from "../../helpers/data/data.js";
import { isFile } from "../../helpers/files/files.js";
import { filesBelow, identityOf, isFolder } from "../files/find.js";
import {
  below,
  type Catalog,
  childrenOf,
  contentOf,
  documentsInside,
  documentsOf,
  isKustomization,
  type Spot,
} from "./catalog.js";

/** A `resource` is built by itself first, and `data` only fills a ConfigMap or a Secret. */
type Role = "resource" | "component" | "plugin" | "setting" | "data";

/** The keys that hold paths, at any depth of a kustomization or of a plugin's settings. Kustomize ignores their case. */
const ROLES: readonly [Role, RegExp][] = [
  ["resource", /^(?:resources|bases)$/i],
  ["component", /^components$/i],
  ["plugin", /^(?:transformers|generators|validators)$/i],
  ["setting", /^(?:paths?|patchesStrategicMerge|configurations|crds|targetFilePath)$/i],
  ["data", /^(?:files|envs?|valuesFile|additionalValuesFiles)$/i],
];
/** What stands below these keys is the user's data, whatever it is called. */
const FREE = /^(?:metadata|\w*(?:labels|annotations)|valuesInline|value)$/i;

export interface Lead {
  /** Where the path is written. */
  spot: Spot;
  path: string;
  role: Role;
  /** For a folder. */
  inner?: Recipe;
}

/** A kustomization, or the like of one in a controller's object. */
export interface Recipe {
  /** How messages name its build. */
  name: string;
  spot: Spot;
  /** Where its paths start. */
  folder: string;
  leads: Lead[];
  /** Why it cannot be built here. */
  gaps: string[];
  /** It takes resources from where the command cannot look, which may be this very repository. */
  isOpen: boolean;
}

/** A recipe and those that it leads to, without what lies behind the ones that `stops` names. */
export function reachOf(recipe: Recipe, stops?: (lead: Lead) => boolean): Recipe[] {
  const found = new Set([recipe]);
  for (const { leads } of found) for (const lead of leads) if (lead.inner && !stops?.(lead)) found.add(lead.inner);
  return [...found];
}

export const leadsOf = (recipe: Recipe): Lead[] => reachOf(recipe).flatMap(({ leads }) => leads);

export class Recipes {
  readonly catalog: Catalog;
  readonly #byFolder = new Map<string, Recipe>();
  readonly #identities = new Map<string, string>();

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  identityOf(path: string): string {
    const identity = this.#identities.get(path) ?? identityOf(this.catalog.io, path);
    this.#identities.set(path, identity);
    return identity;
  }

  /** `undefined` if the folder has no kustomization that can be read. */
  at(folder: string): Recipe | undefined {
    const known = this.#byFolder.get(this.identityOf(folder));
    const spot = known ? undefined : this.catalog.kustomizationAt(folder);
    if (!spot) return known;
    const recipe: Recipe = { name: folder, spot, folder, leads: [], gaps: [], isOpen: false };
    this.#byFolder.set(this.identityOf(folder), recipe);
    this.follow(recipe, spot);
    const charts = join(folder, textAt(contentOf(spot), ["helmGlobals", "chartHome"]) ?? "charts");
    if (valueAt(contentOf(spot), ["helmCharts"]) && isFolder(this.catalog.io, charts))
      this.addFolder(recipe, below(spot, "helmCharts"), charts);
    return recipe;
  }

  /** Adds the paths at or below a spot to a recipe. */
  follow(recipe: Recipe, spot: Spot, role?: Role): void {
    const value = contentOf(spot);
    if (typeof value === "string" && role) this.#add(recipe, spot, role, value);
    for (const child of childrenOf(spot)) {
      const key = String(child.base.at(-1));
      if (!FREE.test(key))
        this.follow(recipe, child, isRecord(value) ? ROLES.find(([, keys]) => keys.test(key))?.[0] : role);
    }
  }

  /** Adds a folder as Flux reads one: its kustomization, or else its manifests and the kustomizations below it. */
  addFolder(recipe: Recipe, spot: Spot, folder: string): void {
    const onUnreadable = ({ message }: Error): void => void recipe.gaps.push(message);
    const files = this.catalog.kustomizationIn(folder)
      ? [join(folder, "Kustomization")]
      : filesBelow(this.catalog.io, folder, /\.ya?ml$|^Kustomization$/, { hidden: true, onUnreadable });
    const built = new Set(files.filter(isKustomization).map(dirname));
    const outermost = (path: string): string | undefined =>
      (path === dirname(path) ? undefined : outermost(dirname(path))) ?? (built.has(path) ? path : undefined);
    for (const path of new Set(files.map((file) => outermost(file) ?? file)))
      this.#addPath(recipe, spot, "resource", path);
  }

  #add(recipe: Recipe, spot: Spot, role: Role, text: string): void {
    if (/\n|^\s*\{/.test(text)) {
      if (role === "plugin") for (const settings of documentsInside(spot) ?? []) this.follow(recipe, settings);
      return;
    }
    const name = role === "data" ? text.replace(/^[^=/]*=/, "") : text;
    const path = join(recipe.folder, name);
    if (isAbsolute(name)) {
      // It may be a JSON pointer, too.
      if (role === "setting" ? !isFile(name) : !existsSync(name)) return;
      recipe.gaps.push(`${name} is an absolute path`);
      this.#addPath(recipe, spot, role, name);
    } else if (existsSync(this.catalog.io.path(path))) this.#addPath(recipe, spot, role, path);
    else if (/^\w+:\/\//.test(name) || (role !== "setting" && role !== "data")) {
      const isRemote = /:|^[\w-]+(?:\.[\w-]+)+\/./.test(name);
      // An address may hold a token, so the message names only its place.
      const place = `${spot.file.name}:${spot.source.locate(spot.base).line}`;
      recipe.gaps.push(isRemote ? `${place} names a remote base or file, which is not fetched` : `${path} is missing`);
      recipe.isOpen ||= isRemote;
    }
  }

  #addPath(recipe: Recipe, spot: Spot, role: Role, path: string): void {
    const isInner = isFolder(this.catalog.io, path);
    // A field's path, such as `spec`, can be the name of a folder too.
    if (isInner && (role === "setting" || role === "data")) return;
    const inner = isInner ? this.at(path) : undefined;
    const lead: Lead = { spot, path, role, ...(inner && { inner }) };
    recipe.leads.push(lead);
    if (isInner && !inner) recipe.gaps.push(`${path} has no kustomization that can be read`);
    if (role !== "plugin") return;
    // A plugin's paths start at the kustomization that uses it.
    for (const one of inner ? leadsOf(inner) : [lead])
      if (!one.inner) for (const settings of documentsOf(this.catalog.read(one.path))) this.follow(recipe, settings);
  }
}
