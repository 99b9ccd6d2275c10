/** The main job: load or import the inputs, build the model, emit, then check or write. */

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { UsageError } from "../helpers/errors/errors.js";
import { packagePath } from "../helpers/files/package-path.js";
import { breaksStable, type DiffReport } from "./diff/change.js";
import { diffInputs } from "./diff/diff.js";
import { buildCrd, type ChannelCrd, fitCrd } from "./emit/crd/channels.js";
import { emitAll } from "./emit/emit.js";
import { emitGo } from "./emit/go/go.js";
import type { OutputFile } from "./emit/output.js";
import type { DownloadOptions } from "./import/download.js";
import { importExtensions } from "./import/extensions.js";
import { importInput, namingOldest } from "./import/import-input.js";
import { openSource } from "./import/open-source.js";
import { hasInput, inputFiles, pinIn, readInput, SOURCES_FILE } from "./import/pins.js";
import { type Input, type InputName, type Inputs, REPOSITORIES } from "./model/facts.js";
import { replaced, type SchemaFiles } from "./model/layers.js";
import { buildModel, type Model } from "./model/model.js";
import { type Webhook, webhookProblem } from "./model/settings.js";
import { applyDrift, findDrift, type Output } from "./output-folder.js";
import { misnamedOverrides, schemaFiles } from "./schema-files.js";
import { earlierManifest, packageName } from "./standalone/manifest.js";
import { packageFiles } from "./standalone/package.js";

export interface GenerateOptions extends DownloadOptions, Partial<Record<InputName, string>> {
  /** Where the output goes. Default: the checkout. */
  out?: string;
  /** Make `out` an npm package that stands alone. A folder that is one already stays one. */
  package?: boolean;
  packageName?: string;
  /** Also write a Go package into this folder. */
  go?: string;
  /** Only report what is out of date. */
  check?: boolean;
  /** Write into the checkout even if something stable breaks. */
  allowBreaking?: boolean;
  /** Overrides of the conversion webhook's address, or `false` for a CRD with v1beta1 alone. */
  webhook?: Partial<Webhook> | false;
  /** Use upstream's prose for doc comments and CRD descriptions. Needs `config`. */
  upstreamDescriptions?: boolean;
}

export interface GenerateResult {
  /** What changes with each input whose pin moves. */
  reports: DiffReport[];
  /** Nothing was written, because something stable breaks. */
  stopped: boolean;
  /** The number of generated files. */
  total: number;
  /** The paths that were written, or with `check` would be. */
  outdated: string[];
  /** The paths that were removed, or with `check` would be. */
  stale: string[];
}

const OWNED = ["generated", "crds/standard", "crds/experimental", "test/golden", "schemas/imported"];

export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  if (options.upstreamDescriptions && options.config === undefined) {
    throw new UsageError("--upstream-descriptions needs --config SRC: upstream's prose is not stored");
  }
  const isCheckout = options.out === undefined && existsSync(packagePath("generator"));
  if (
    (options.package || options.packageName !== undefined) &&
    (options.out === undefined || resolve(options.out) === resolve(packagePath()))
  )
    throw new UsageError("--package and --package-name need a folder of their own: add --out DIR");
  if (!isCheckout && options.out === undefined && options.go === undefined) {
    throw new UsageError("this is an installed package, not a checkout: say where the output goes with --out DIR");
  }
  const root = options.out ?? packagePath();
  // A folder that was generated into before has pins of its own.
  const pinned = existsSync(join(root, SOURCES_FILE)) ? root : packagePath();
  const written = schemaFiles(root);
  for (const [path, meant] of misnamedOverrides(root))
    options.onWarning?.(`${path} is not read; did you mean to name it ${meant}?`);
  const config = await loadInput("config", pinned, written, options);
  const semconv = await loadInput("semconv", pinned, written, options);
  const operator = await loadInput("operator", pinned, written, options);
  const reports = [config, semconv, operator].flatMap(({ report }) => report ?? []);
  const guarded = isCheckout && !options.check && !options.allowBreaking;
  if (guarded && reports.some(breaksStable)) return { reports, stopped: true, total: 0, outdated: [], stale: [] };

  const inputs: Inputs = { config, semconv, operator };
  const extensions = importExtensions(replaced(written, "extensions.yaml"), config.facts.types);
  const plain = namingOldest([["operator", operator.pin.tag]], () => buildModel(inputs, written, extensions));
  const model = options.upstreamDescriptions ? buildModel(inputs, written, extensions, true) : plain;
  const outputs: Output[] = [];
  if (isCheckout || options.out !== undefined) {
    const files = [...inputFiles(inputs), ...(await emitAll(model, buildCrds(model, plain, options)))];
    // In a user's folder, other CRDs may sit beside the two channels.
    outputs.push({ root, files, owned: isCheckout ? [...OWNED, "crds"] : OWNED, isClaimed: pinned === root });
    if (!isCheckout) outputs.push(...packageOutput(root, model, files, options));
  }
  if (options.go !== undefined) outputs.push({ root: options.go, files: emitGo(model), owned: [], isClaimed: false });
  const drifts = outputs.map(findDrift);
  if (!options.check) applyDrift(drifts);
  const shown = ({ root: folder }: Output, path: string): string => (folder === root ? path : join(folder, path));
  return {
    reports,
    stopped: false,
    total: outputs.flatMap(({ files }) => files).length,
    outdated: drifts.flatMap(({ output, outdated }) => outdated.map(({ path }) => shown(output, path))),
    stale: drifts.flatMap(({ stale }) => stale),
  };
}

/** A package whose code stayed behind would refuse what its own CRD takes, so one is always brought along. */
function packageOutput(root: string, model: Model, emitted: readonly OutputFile[], options: GenerateOptions): Output[] {
  const earlier = earlierManifest(root);
  if (!earlier && !options.package && options.packageName === undefined) return [];
  const files = packageFiles(model, emitted, packageName(options.packageName, earlier), earlier);
  return [{ root, files, owned: ["dist"], isClaimed: earlier !== undefined }];
}

/** An input from its SRC if one is given, with a report if that moves the pin; otherwise from the facts in `root`. */
async function loadInput<N extends InputName>(
  name: N,
  root: string,
  files: SchemaFiles,
  options: GenerateOptions,
): Promise<Input<N> & { report?: DiffReport }> {
  const src: string | undefined = options[name];
  if (src === undefined) return readInput(name, root);
  const source = await openSource(src, REPOSITORIES[name], options);
  const known = [packagePath(), root].flatMap((folder) => pinIn(name, folder) ?? []);
  const { doubt, ...input } = importInput(name, source, () => readInput(name, root).facts, known);
  if (doubt) options.onWarning?.(`${src}: ${doubt}; recorded as untagged`);
  // Importing is also how lost facts are restored.
  if (!hasInput(name, root)) return input;
  // The shipped facts of the same files may be fuller than those that an earlier release stored.
  const isShipped = hasInput(name, packagePath()) && isDeepStrictEqual(pinIn(name, root), pinIn(name, packagePath()));
  const before = readInput(name, isShipped ? packagePath() : root);
  return isDeepStrictEqual(before.pin, input.pin)
    ? input
    : { ...input, report: diffInputs(name, before, input, files) };
}

/** `plain` is the model without upstream's prose. It sets the depth, so that prose never changes what is checked. */
function buildCrds(model: Model, plain: Model, { webhook: overrides, onWarning }: GenerateOptions): ChannelCrd[] {
  const webhook = overrides !== false && { ...model.settings.webhook, ...overrides };
  const problem = webhook && webhookProblem(webhook);
  if (problem) throw new UsageError(problem);
  return (["standard", "experimental"] as const).map((channel) => {
    const { depth, maxBytes } = model.settings.channels[channel];
    const usual = fitCrd(plain, channel);
    const isUsual = model === plain && isDeepStrictEqual(webhook, plain.settings.webhook);
    const crd = isUsual ? usual : buildCrd(model, channel, webhook, usual.depth);
    if (crd.depth < depth)
      onWarning?.(`crds/${channel} checks recursive types to depth ${crd.depth}, not ${depth}, to keep its size down`);
    if (crd.bytes > maxBytes)
      onWarning?.(
        `crds/${channel} is ${crd.bytes} bytes, over its budget of ${maxBytes}; use kubectl apply --server-side`,
      );
    return crd;
  });
}
