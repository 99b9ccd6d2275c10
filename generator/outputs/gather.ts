/** What a run of `generate` puts into the checkout or the output folder. */

import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { UsageError } from "../../helpers/errors/errors.js";
import { readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";
import { inCompiler } from "../compiler/thread.js";
import { CHART_VALUES, emitChartValues } from "../emit/chart-values.js";
import { type ChannelCrd, fitCrd } from "../emit/crd/channels.js";
import { emitAll } from "../emit/emit.js";
import type { OutputFile } from "../emit/output.js";
import { inputFiles, SOURCES_FILE } from "../import/pins.js";
import type { GenerateOptions } from "../inputs/options.js";
import type { Inputs } from "../model/facts.js";
import type { Model } from "../model/model.js";
import { webhookProblem } from "../model/settings.js";
import { checkUsedKeys } from "../model/used-keys.js";
import { earlierManifest, packageName } from "../standalone/manifest.js";
import { packageFiles } from "../standalone/package.js";
import type { Output } from "./drift.js";
import { stampedFiles } from "./stamps.js";

const OWNED = ["generated", "crds/standard", "crds/experimental", "test/golden", "schemas/imported"];

/** The checkout's manual has a place for these pages. An output folder has only them, directly in `docs/`. */
const IN_MANUAL = new Map([
  ["docs/reference.md", "docs/reference/fields.md"],
  ["docs/agent-support.md", "docs/reference/agents.md"],
]);

/** `formats` has the facts of the format that the pin leaves. */
export async function folderOutputs(
  inputs: Inputs,
  formats: readonly OutputFile[],
  model: Model,
  options: GenerateOptions,
): Promise<Output[]> {
  const root = options.out ?? packagePath();
  const others = async (): Promise<OutputFile[]> => emitAll(model, buildCrds(model, options));
  const { goPackage, goConfigOnly } = options;
  const folder = options.out !== undefined && options.go && (relative(root, options.go).replaceAll(sep, "/") || ".");
  const go = folder ? { go: folder, goPackage, goConfigOnly } : undefined;
  const files = [
    ...inputFiles(inputs, go),
    ...formats,
    ...(await Promise.all([inCompiler("emitTypeScript", model), others()])).flat(),
  ];
  const isClaimed = existsSync(join(root, SOURCES_FILE));
  if (options.out === undefined) {
    checkUsedKeys(model);
    files.push(...emitChartValues(readTextFile(packagePath(CHART_VALUES))));
    const placed = files.map((file) => ({ ...file, path: IN_MANUAL.get(file.path) ?? file.path }));
    // In a user's folder, other CRDs may sit beside the two channels.
    return [{ root, files: [...placed, ...stampedFiles(root, model)], owned: [...OWNED, "crds"], isClaimed }];
  }
  return [{ root, files, owned: OWNED, isClaimed }, ...(await packageOutput(root, model, files, options))];
}

/** A package whose code stayed behind would refuse what its own CRD takes, so one is always brought along. */
async function packageOutput(
  root: string,
  model: Model,
  emitted: readonly OutputFile[],
  options: GenerateOptions,
): Promise<Output[]> {
  const earlier = earlierManifest(root);
  if (!earlier && !options.package && options.packageName === undefined) return [];
  checkUsedKeys(model);
  const files = packageFiles(model, emitted, packageName(options.packageName, earlier), earlier);
  const sources = emitted.filter(({ path }) => /^generated\/.*\.ts$/.test(path));
  files.push(...(await inCompiler("compile", sources)));
  return [{ root, files, owned: ["dist"], isClaimed: earlier !== undefined }];
}

function buildCrds(
  model: Model,
  { webhook: overrides, upstreamDescriptions, onWarning }: GenerateOptions,
): ChannelCrd[] {
  const webhook = overrides !== false && { ...model.settings.webhook, ...overrides };
  const problem = webhook && webhookProblem(webhook);
  if (problem) throw new UsageError(problem);
  return (["standard", "experimental"] as const).map((channel) => {
    const { depth, maxBytes } = model.settings.channels[channel];
    const crd = fitCrd(model, channel, webhook, upstreamDescriptions);
    if (crd.undescribed > 0)
      onWarning?.(
        `crds/${channel} leaves out ${crd.undescribed} descriptions, repeated ones first, to keep its size down`,
      );
    if (crd.depth < depth)
      onWarning?.(`crds/${channel} checks recursive types to depth ${crd.depth}, not ${depth}, to keep its size down`);
    if (crd.bytes > maxBytes)
      onWarning?.(
        `crds/${channel} is ${crd.bytes} bytes, over its budget of ${maxBytes}; use kubectl apply --server-side`,
      );
    return crd;
  });
}
