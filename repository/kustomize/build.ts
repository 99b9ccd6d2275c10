/** Follows a kustomization as kustomize builds it, as far as that concerns Instrumentations, and records each step. */

import { isRecord, listAt, textAt, valueAt, withValueAt } from "../../helpers/data/data.js";
import { objectPaths } from "../../runtime/objects/any-object.js";
import { versionOf } from "../../runtime/objects/instrumentation.js";
import { isFolder } from "../files/find.js";
import { applyMergePatch, applyPatch, FAILED, findFields, splitFieldPath } from "./apply.js";
import {
  below,
  type Catalog,
  childrenOf,
  contentOf,
  documentsOf,
  entriesOf,
  idOf,
  type Patch,
  type Spot,
} from "./catalog.js";
import { isNamedBy, type Resource, selects } from "./selectors.js";

/** Stands for what a replacement copies in, which may come from a generator or a remote base. */
export const REPLACED = "\u{10fffd}";

export interface Built extends Resource {
  origin: Spot;
}

/** One Instrumentation before and after a patch or a replacement. For the source of a replacement, the two are the same. */
export interface Step {
  origin: Spot;
  before: unknown;
  after: unknown;
}

/** Where a selector, a patch or a field path was used, over all builds. */
export interface Use {
  steps: Step[];
  /** It also picks a resource of another kind. */
  picksOthers: boolean;
  /** A build has resources that cannot be read here, which it may pick too. */
  hasUnknowns: boolean;
}

interface State {
  resources: Built[];
  hasUnknowns: boolean;
}

/** A selector of a replacement, with the field paths that go with it. */
export interface Reference {
  selector: Spot;
  fields: Spot[];
  role: "source" | "target" | "reject";
  create: boolean;
}

export function replacementsOf(catalog: Catalog, kustomization: Spot): Reference[][] {
  const replacements = entriesOf(kustomization, "replacements").flatMap((entry) => {
    const path = textAt(contentOf(entry), ["path"]);
    const file = path === undefined ? undefined : catalog.read(catalog.pathOf(entry, path));
    if (!file) return entry;
    return documentsOf(file).flatMap((one) => (Array.isArray(contentOf(one)) ? childrenOf(one) : one));
  });
  return replacements.flatMap((replacement) => {
    const source = below(replacement, "source");
    const fields = textAt(contentOf(source), ["fieldPath"]) ? [below(source, "fieldPath")] : [];
    const targets = entriesOf(replacement, "targets").map((target): Reference[] => [
      {
        role: "target",
        selector: below(target, "select"),
        fields: entriesOf(target, "fieldPaths"),
        create: valueAt(contentOf(target), ["options", "create"]) === true,
      },
      ...entriesOf(target, "reject").map(
        (selector): Reference => ({ role: "reject", selector, fields: [], create: false }),
      ),
    ]);
    return [
      ...(contentOf(source) ? [[{ role: "source", selector: source, fields, create: false } as const]] : []),
      ...targets,
    ];
  });
}

export class Builds {
  /** By a patch, or by the id of a replacement's selector or field path. */
  readonly uses = new Map<Patch | string, Use>();
  readonly #catalog: Catalog;
  readonly #built = new Map<unknown, State>();

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  /** A component is built only as a part of another kustomization. */
  build(kustomization: Spot): State {
    let state = this.#built.get(kustomization.file);
    if (!state) {
      state = { resources: [], hasUnknowns: false };
      this.#built.set(kustomization.file, state);
      this.#extend(state, kustomization, []);
    }
    return state;
  }

  #extend(state: State, kustomization: Spot, components: readonly unknown[]): void {
    const [catalog, settings] = [this.#catalog, contentOf(kustomization)];
    const pathsOf = (key: string): string[] =>
      listAt(settings, [key]).map((name) => catalog.pathOf(kustomization, String(name)));
    for (const path of [...pathsOf("resources"), ...pathsOf("bases")]) this.#include(state, path);
    state.hasUnknowns ||= listAt(settings, ["helmCharts"]).length + listAt(settings, ["generators"]).length > 0;
    for (const component of pathsOf("components").map((path) => catalog.kustomizationAt(path))) {
      if (!component) state.hasUnknowns = true;
      else if (!components.includes(component.file)) this.#extend(state, component, [...components, component.file]);
    }
    for (const key of ["patchesStrategicMerge", "patches"] as const)
      for (const patch of catalog.patches(kustomization, key)) this.#patch(state, patch);
    for (const resource of state.resources) rename(resource, settings);
    for (const patch of catalog.patches(kustomization, "patchesJson6902")) this.#patch(state, patch);
    for (const references of replacementsOf(catalog, kustomization)) this.#replace(state, references);
  }

  #include(state: State, path: string): void {
    const inner = isFolder(this.#catalog.io, path) ? this.#catalog.kustomizationAt(path) : undefined;
    const file = inner || isFolder(this.#catalog.io, path) ? undefined : this.#catalog.read(path);
    const included = inner && this.build(inner);
    state.hasUnknowns ||= included ? included.hasUnknowns : !file;
    for (const resource of included?.resources ?? []) state.resources.push({ ...resource });
    for (const document of documentsOf(file))
      for (const origin of objectPaths(contentOf(document)).map((base) => below(document, ...base))) {
        const value = contentOf(origin);
        const [name = "", namespace = "default"] = ["name", "namespace"].map((key) => textAt(value, ["metadata", key]));
        state.resources.push({ origin, value, names: [name], namespaces: [namespace] });
      }
  }

  /** Records what `change` does to the picked resources. Those of other kinds are only noted. */
  #record(key: Patch | string, state: State, picked: readonly Built[], change: (value: unknown) => unknown): void {
    const use = this.uses.get(key) ?? { steps: [], picksOthers: false, hasUnknowns: false };
    this.uses.set(key, use);
    use.hasUnknowns ||= state.hasUnknowns;
    for (const resource of picked) {
      const before = resource.value;
      use.picksOthers ||= !versionOf(before);
      if (!versionOf(before)) continue;
      const after = change(before);
      use.steps.push({ origin: resource.origin, before, after });
      if (after !== FAILED) resource.value = after;
      const name = textAt(after, ["metadata", "name"]);
      if (name && name !== textAt(before, ["metadata", "name"])) resource.names = [...resource.names, name];
    }
  }

  #patch(state: State, patch: Patch): void {
    const [value, target] = [contentOf(patch), patch.target && contentOf(patch.target)];
    const picked = state.resources.filter((resource) =>
      target ? selects(target, resource) : isNamedBy(value, resource),
    );
    this.#record(patch, state, picked, (object) => applyPatch(object, value));
  }

  #replace(state: State, [main, ...rejects]: readonly Reference[]): void {
    const pickedBy = ({ selector }: Reference): Built[] =>
      state.resources.filter((resource) => selects(contentOf(selector), resource));
    if (!main) return;
    const rejected = rejects.flatMap(pickedBy);
    for (const reject of rejects) this.#record(idOf(reject.selector), state, pickedBy(reject), (object) => object);
    const picked = pickedBy(main).filter((resource) => !rejected.includes(resource));
    this.#record(idOf(main.selector), state, picked, (object) => object);
    for (const field of main.fields)
      this.#record(idOf(field), state, picked, (object) =>
        main.role === "source" ? object : replaceFields(object, String(contentOf(field)), main.create),
      );
  }
}

export function replaceFields(object: unknown, fieldPath: string, create: boolean): unknown {
  const paths = findFields(object, splitFieldPath(fieldPath), create);
  // Kustomize may also create an entry of a list, which is not modelled.
  return paths.length === 0 ? FAILED : paths.reduce((value, path) => withValueAt(value, path, REPLACED), object);
}

/** The settings that change what a later selector sees. */
function rename(resource: Built, settings: unknown): void {
  if (resource.value === undefined) return;
  const [prefix = "", suffix = "", namespace] = ["namePrefix", "nameSuffix", "namespace"].map((key) =>
    textAt(settings, [key]),
  );
  resource.names = [...resource.names, prefix + resource.names.at(-1) + suffix];
  if (namespace) resource.namespaces = [...resource.namespaces, namespace];
  const labels = [
    valueAt(settings, ["commonLabels"]),
    ...listAt(settings, ["labels"]).map((entry) => valueAt(entry, ["pairs"])),
  ];
  const additions = [
    ...labels.map((pairs) => ({ labels: pairs })),
    { annotations: valueAt(settings, ["commonAnnotations"]) },
  ];
  for (const metadata of additions.filter((one) => isRecord(Object.values(one)[0])))
    resource.value = applyMergePatch(resource.value, { metadata });
}
