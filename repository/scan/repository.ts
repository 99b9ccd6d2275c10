/** What a command's arguments hold: the files, and in each the objects, the configs and the patches. */

import { dirname } from "node:path";
import { stringifyJson } from "../../generated/json.js";
import { type Fault, orFault } from "../../helpers/errors/errors.js";
import type { SourceDocument } from "../../helpers/yaml/document.js";
import { patchTarget, type Target, targetsOf } from "../documents/targets.js";
import type { Entry } from "../documents/workloads.js";
import { entriesIn } from "../documents/workloads.js";
import type { Checkout } from "../files/checkout.js";
import { checkoutsAround } from "../files/checkout.js";
import { excluder, expandDirectories, type FileArgument, identityOf, readArgument } from "../files/find.js";
import type { Host } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import { replacementsOf } from "../kustomize/build.js";
import { Catalog, contentOf, isKustomization, type Patch, type Spot } from "../kustomize/catalog.js";
import { Recipes } from "../kustomize/recipes.js";
import type { Survey } from "../kustomize/survey.js";
import { surveyOf } from "../kustomize/survey.js";
import { FLUX_SYNTAX, fluxCoverage } from "./flux.js";

export interface RepositoryOptions {
  exclude?: string[];
  /** If it is not given, the checkout's own Flux objects decide for each file. */
  flux?: boolean;
  /** The command writes `${…}` of its own. */
  declarative?: boolean;
  ignore?: string[];
}

interface ReadFile extends FileArgument {
  file: InputFile;
}

export interface RepositoryFile extends ReadFile {
  targets: Target[];
  entries: Entry[];
}

export class Repository {
  readonly catalog: Catalog;
  readonly recipes: Recipes;
  readonly checkouts: Checkout[];
  readonly kustomizations: Spot[];
  readonly isExcluded: (path: string) => boolean;
  readonly #arguments: FileArgument[];
  /** The parts of workloads that stand inside kustomizations. */
  readonly inlinePatches: Entry[];
  readonly #mayGainContainers: boolean;
  readonly #options: RepositoryOptions;
  /** The real paths of the arguments. */
  readonly #homes: Set<string>;
  /** What `allFiles` has read, which a survey need not read again. */
  readonly #texts = new Map<string, string>();
  #survey: Survey | undefined;
  #isCovered: ((path: string) => boolean) | undefined;
  readonly #patches = new Map<InputFile, Map<SourceDocument, Patch>>();

  constructor(io: Host, args: readonly string[], options: RepositoryOptions) {
    this.catalog = new Catalog(io);
    this.recipes = new Recipes(this.catalog);
    this.#options = options;
    this.#homes = new Set(args.map((path) => identityOf(io, path)));
    this.isExcluded = excluder(io, args, options.exclude);
    this.#arguments = expandDirectories(io, args, this.isExcluded);
    this.checkouts = checkoutsAround(io, args, this.isExcluded);
    const paths = this.checkouts.flatMap(({ files }) => files.filter(isKustomization));
    const spots = paths.flatMap((path) => this.catalog.kustomizationAt(path) ?? []);
    this.kustomizations = [...new Map(spots.map((spot) => [spot.file, spot])).values()];
    for (const patch of this.kustomizations.flatMap((kustomization) => this.catalog.allPatches(kustomization)))
      this.#patches.set(patch.file, (this.#patches.get(patch.file) ?? new Map()).set(patch.source, patch));
    const all = [...this.#patches.values()].flatMap((patches) => [...patches.values()]);
    // A JSON patch has no kind and name of its own, so it may be meant for any workload.
    this.#mayGainContainers = all.some((patch) =>
      /ontainers\/(?:-|\d+)"|container-names/.test(
        Array.isArray(contentOf(patch)) ? stringifyJson(contentOf(patch)) : "",
      ),
    );
    this.inlinePatches = all.flatMap(({ file, source, inline }) =>
      inline ? entriesIn({ ...file, documents: [source] }, [], () => true) : [],
    );
    // These files need not mention an Instrumentation, so reading them here keeps them from being passed over.
    for (const kustomization of this.kustomizations) replacementsOf(this.catalog, kustomization);
  }

  /** Whether a path is an argument or lies below one, whatever its name. */
  holds(path: string): boolean {
    const isHeld = (at: string): boolean => this.#homes.has(at) || (at !== dirname(at) && isHeld(dirname(at)));
    return isHeld(this.recipes.identityOf(path)) && !this.isExcluded(path);
  }

  /** This reads every YAML file of the checkout, so it is done only on demand. */
  survey(): Survey {
    this.#survey ??= surveyOf(this.recipes, this.checkouts, this.#texts);
    return this.#survey;
  }

  /** Whether a text from a file passes through Flux's substitution, if that can matter to it. */
  isFlux(path: string, text: string): boolean {
    const { flux, declarative } = this.#options;
    if (flux !== undefined || path === "-" || !(declarative || FLUX_SYNTAX.test(text))) return flux ?? false;
    this.#isCovered ??= fluxCoverage(this.recipes, this.survey());
    return this.#isCovered(path);
  }

  /** Reads one file at a time. */
  *files(): Generator<RepositoryFile | Fault> {
    for (const read of this.#read()) yield this.#recognise(read, false);
  }

  /** Reads all files at once. One that is named counts as a config unless it is a manifest. */
  allFiles(): (RepositoryFile | Fault)[] {
    const all = [...this.#read()];
    for (const read of all) if (!(read instanceof Error)) this.#texts.set(read.path, read.file.text);
    return all.map((read) => this.#recognise(read, true));
  }

  *#read(): Generator<ReadFile | Fault> {
    const { io } = this.catalog;
    for (const [index, argument] of this.#arguments.entries()) {
      io.progress("Files read", index, this.#arguments.length);
      const file = orFault(() => this.catalog.known(argument.path) ?? readArgument(io, argument));
      if (file) yield file instanceof Error ? file : { path: argument.path, named: argument.named, file };
    }
  }

  #recognise(read: ReadFile | Fault, anything: boolean): RepositoryFile | Fault {
    if (read instanceof Error) return read;
    const { path, named, file } = read;
    return orFault(() => {
      const patches = this.#patches.get(file);
      const isPatch = (source: SourceDocument): boolean => patches?.has(source) ?? false;
      const documents = isKustomization(path) ? [] : file.documents.filter((source) => !isPatch(source));
      const flux = /Instrumentation|file_format/.test(file.text) && this.isFlux(path, file.text);
      const targets = targetsOf({ text: file.text, documents }, { anything: anything && named, named, flux });
      if (patches) targets.push(...[...patches.keys()].flatMap((source) => patchTarget(source, flux) ?? []));
      const entries = entriesIn(file, targets, (source) => this.#mayGainContainers || isPatch(source));
      return { path, named, file, targets, entries };
    });
  }
}
