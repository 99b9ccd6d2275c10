/** Builds kustomizations before and after a rewrite with the real kustomize, in scratch copies. */

import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { reasonOf } from "../../helpers/errors/errors.js";
import { withCleanUp } from "../files/interrupts.js";
import type { Catalog } from "./catalog.js";
import type { Controller } from "./controllers.js";
import { type Recipe, reachOf } from "./recipes.js";
import { Scratch } from "./scratch.js";
import type { Tool } from "./tool.js";

/** A build is verified if it was compared and has no differences. */
export interface Outcome {
  /** Why it was not compared. */
  skipped?: string;
  differences?: string[];
}

export interface Trial {
  catalog: Catalog;
  tool: Tool;
  /** The new content of files, by real path. */
  contents: ReadonlyMap<string, Uint8Array>;
  compare(build: Recipe, before: string, after: string): string[];
}

/** Kustomize wraps its cause in one clause for each level of a build, so the end says most. */
const shortened = (message: string): string => (message.length > 300 ? `…${message.slice(-300)}` : message);

export async function verifyBuilds(
  builds: readonly (Recipe | Controller)[],
  { catalog, tool, contents, compare }: Trial,
): Promise<Map<Recipe, Outcome>> {
  const outcomes = new Map<Recipe, Outcome>(builds.map((build) => [build, {}]));
  const [root, ending] = [realpathSync(mkdtempSync(join(tmpdir(), "otel-crdgen-"))), new AbortController()];
  const pairAt = (name: string): [Scratch, Scratch] => [
    new Scratch(catalog, join(root, name, "before"), new Map()),
    new Scratch(catalog, join(root, name, "after"), contents),
  ];
  const shared = pairAt("all");

  async function verify(build: Recipe | Controller, index: number): Promise<Outcome> {
    const [gap] = reachOf(build).flatMap(({ gaps }) => gaps);
    if (gap) return { skipped: gap };
    const [old, now] = "settings" in build ? pairAt(String(index)) : shared;
    const run = (scratch: Scratch): ReturnType<Tool["build"]> =>
      tool.build("settings" in build ? scratch.addController(build) : scratch.add(build), ending.signal);
    const before = await run(old);
    if ("failure" in before)
      return { skipped: `${tool.name} cannot build it as it is: ${shortened(old.shown(before.failure))}` };
    const after = await run(now);
    const differences =
      "failure" in after
        ? [`it would not build: ${shortened(now.shown(after.failure))}`]
        : compare(build, before.output, after.output);
    return { differences };
  }

  const queue = builds.entries();
  let done = 0;
  async function work(): Promise<void> {
    for (const [index, build] of queue) {
      outcomes.set(build, await verify(build, index).catch((error: unknown) => ({ skipped: reasonOf(error) })));
      catalog.io.progress("Builds compared", ++done, builds.length);
    }
  }
  await withCleanUp(
    () => Promise.all(Array.from({ length: availableParallelism() }, work)),
    () => {
      ending.abort();
      rmSync(root, { recursive: true, force: true, maxRetries: 3 });
    },
  );
  return outcomes;
}
