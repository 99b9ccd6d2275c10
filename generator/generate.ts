/** The main job: load or import the inputs, build the model, emit, then check or write. */

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UsageError } from "../helpers/errors/errors.js";
import { packagePath } from "../helpers/files/package-path.js";
import { startCompiler } from "./compiler/thread.js";
import { breaksStable, type DiffReport } from "./diff/change.js";
import { withSuccession } from "./diff/succession.js";
import { emitGo, OBJECT_FILES } from "./emit/go/go.js";
import { earlierFormats } from "./import/earlier-formats.js";
import { importExtensions } from "./import/extensions.js";
import { namingOldest } from "./import/import-input.js";
import { readMeasured } from "./import/measured.js";
import { goOutputOf, pinIn, SOURCES_FILE } from "./import/pins.js";
import { loadInput } from "./inputs/load-input.js";
import type { GenerateOptions } from "./inputs/options.js";
import { misnamedOverrides, schemaFiles } from "./inputs/schema-files.js";
import type { Inputs } from "./model/facts.js";
import { replaced } from "./model/layers.js";
import { buildModel } from "./model/model.js";
import { applyDrift, findDrift, type Output } from "./outputs/drift.js";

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

export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  if (options.upstreamDescriptions && options.config === undefined) {
    throw new UsageError("--upstream-descriptions needs --config SRC: upstream's prose is not stored");
  }
  // An installed package has the overview of this folder, but not its source.
  const isCheckout = options.out === undefined && existsSync(packagePath("generator/generate.ts"));
  if (
    (options.package || options.packageName !== undefined) &&
    (options.out === undefined || resolve(options.out) === resolve(packagePath()))
  )
    throw new UsageError("--package and --package-name need a folder of their own: add --out DIR");
  if (!isCheckout && options.out === undefined && !options.go) {
    throw new UsageError("this is an installed package, not a checkout: say where the output goes with --out DIR");
  }
  const hasFolder = isCheckout || options.out !== undefined;
  if (hasFolder) startCompiler();
  const root = options.out ?? packagePath();
  // A folder that was generated into before has pins of its own.
  const pinned = existsSync(join(root, SOURCES_FILE)) ? root : packagePath();
  const written = schemaFiles(root);
  for (const [path, meant] of misnamedOverrides(root))
    options.onWarning?.(`${path} is not read; did you mean to name it ${meant}?`);
  const config = await loadInput("config", options.config, pinned, written, options);
  const semconv = await loadInput("semconv", options.semconv, pinned, written, options);
  const operator = await loadInput("operator", options.operator, pinned, written, options);
  // The first releases wrote folders without this pin.
  const javaPinned = pinIn("java-agent", pinned) ? pinned : packagePath();
  const java = await loadInput("java-agent", options.javaAgent, javaPinned, written, options);
  const reports = [config, semconv, operator, java].flatMap(({ report }) => report ?? []);
  const guarded = isCheckout && !options.check && !options.allowBreaking;
  if (guarded && reports.some(breaksStable)) return { reports, stopped: true, total: 0, outdated: [], stale: [] };

  const inputs: Inputs = { config, semconv, operator, "java-agent": java };
  const extensions = importExtensions(replaced(written, "extensions.yaml"), config.facts.types);
  const earlier = earlierFormats(config, pinned);
  const model = namingOldest([["operator", operator.pin.tag]], () =>
    withSuccession(
      buildModel(inputs, written, {
        extensions,
        keepProse: options.upstreamDescriptions,
        earlier: earlier.formats,
        agents: readMeasured(root),
      }),
    ),
  );
  // A folder remembers its Go package. Naming the same one again keeps how it is written, unless that is given too.
  const stored = options.out === undefined ? undefined : goOutputOf(root);
  const go = options.go ?? stored?.go;
  const remembered = go && stored && resolve(go) === resolve(stored.go) ? stored : undefined;
  const { goPackage = remembered?.goPackage, goConfigOnly = remembered?.goConfigOnly } = options;
  if (!go && (goPackage !== undefined || goConfigOnly))
    throw new UsageError("--go-package and --go-config-only need --go DIR");
  // The emitters are loaded only now, while the compiler's thread is already busy.
  const outputs = hasFolder
    ? await (await import("./outputs/gather.js")).folderOutputs(inputs, earlier.files, model, {
        ...options,
        go,
        goPackage,
        goConfigOnly,
      })
    : [];
  if (go)
    outputs.push({
      root: go,
      files: emitGo(model, { goPackage, goConfigOnly }),
      owned: [],
      former: OBJECT_FILES,
      isClaimed: false,
    });
  const drifts = outputs.map(findDrift);
  if (!options.check) applyDrift(drifts);
  const shown = ({ root: folder }: Output, path: string): string => (folder === root ? path : join(folder, path));
  return {
    reports,
    stopped: false,
    total: outputs.flatMap(({ files }) => files).length,
    outdated: drifts.flatMap(({ output, outdated }) => outdated.map(({ path }) => shown(output, path))),
    stale: drifts.flatMap(({ output, stale }) => stale.map((path) => shown(output, path))),
  };
}
