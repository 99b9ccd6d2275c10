/** A copy of what builds read, with some files changed, in which kustomize can run. */

import { lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { stringifyJson } from "../../generated/json.js";
import { compact, listAt, valueAt } from "../../helpers/data/data.js";
import { decodeText } from "../../helpers/files/decode.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import type { Catalog } from "./catalog.js";
import type { Controller } from "./controllers.js";
import { type Recipe, reachOf } from "./recipes.js";

/** The settings of Flux and Argo CD that replace one of a kustomization, by their own names. */
const REPLACED = {
  targetNamespace: "namespace",
  namespace: "namespace",
  namePrefix: "namePrefix",
  nameSuffix: "nameSuffix",
};

export class Scratch {
  readonly #catalog: Catalog;
  readonly #root: string;
  /** By real path. */
  readonly #contents: ReadonlyMap<string, Uint8Array>;
  /** The real path of each path that is copied. */
  readonly #copied = new Map<string, string>();

  constructor(catalog: Catalog, root: string, contents: ReadonlyMap<string, Uint8Array>) {
    [this.#catalog, this.#root, this.#contents] = [catalog, root, contents];
  }

  /** Copies what a recipe needs, and returns the folder to build. */
  add(recipe: Recipe): string {
    const copy = (path: string): string => this.#inside(this.#copy(resolve(this.#catalog.io.path(path))));
    for (const { folder, leads } of reachOf(recipe)) {
      copy(this.#catalog.kustomizationIn(folder) ?? folder);
      for (const { path } of leads) copy(path);
    }
    return copy(recipe.folder);
  }

  /** The same for a controller, which adds its settings to the kustomization. The copy then serves no other build. */
  addController(controller: Controller): string {
    const { folder, settings, leads } = controller;
    const [home, name] = [this.add(controller), this.#catalog.kustomizationIn(folder)];
    const path = join(home, basename(name ?? "kustomization.yaml"));
    const own = name
      ? parseDocuments(decodeText(readFileSync(path), name), name)[0]?.value
      : { resources: leads.filter(({ role }) => role === "resource").map((lead) => relative(folder, lead.path)) };
    const text = (value: unknown): unknown => (typeof value === "string" ? value : stringifyJson(value));
    const withText = (entry: unknown): unknown => ({ ...(entry as object), patch: text(valueAt(entry, ["patch"])) });
    const joined = (key: string, map = (entry: unknown): unknown => entry): unknown[] => [
      ...listAt(own, [key]),
      ...listAt(settings, [key]).map(map),
    ];
    const kustomization = {
      ...(own as object),
      ...compact(
        Object.fromEntries(
          Object.entries(REPLACED).flatMap(([from, to]) =>
            valueAt(settings, [from]) ? [[to, valueAt(settings, [from])]] : [],
          ),
        ),
      ),
      components: joined("components"),
      patches: joined("patches"),
      patchesStrategicMerge: joined("patchesStrategicMerge", text),
      patchesJson6902: joined("patchesJson6902", withText),
    };
    // The copy may be a link to a kustomization that the build reads by another name too.
    rmSync(path, { force: true });
    writeFileSync(path, stringifyJson(kustomization));
    return home;
  }

  /** A message of kustomize's with the user's own paths. */
  shown(message: string): string {
    const here = this.#inside(realpathSync(this.#catalog.io.path(".")));
    return message.replaceAll(join(here, "/"), "").replaceAll(this.#root, "");
  }

  #inside(path: string): string {
    return join(this.#root, path.replace(/^(\w):/, "$1"));
  }

  /** Links stay links, and lead to the copy of their target, since kustomize goes on from the real folder. */
  #copy(path: string): string {
    let real = this.#copied.get(path);
    if (real !== undefined) return real;
    const here = path === dirname(path) ? path : join(this.#copy(dirname(path)), basename(path));
    if (here !== path) return this.#copy(here);
    const stats = lstatSync(path);
    real = stats.isSymbolicLink() ? this.#copy(realpathSync(path)) : path;
    if (real !== path) symlinkSync(this.#inside(real), this.#inside(path));
    else if (stats.isDirectory()) mkdirSync(this.#inside(path), { recursive: true });
    else if (stats.isFile()) writeFileSync(this.#inside(path), this.#contents.get(path) ?? readFileSync(path));
    this.#copied.set(path, real);
    return real;
  }
}
