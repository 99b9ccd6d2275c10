/** Loads one upstream input for a run of `generate`. */

import { isDeepStrictEqual } from "node:util";
import { packagePath } from "../../helpers/files/package-path.js";
import type { DiffReport } from "../diff/change.js";
import { diffInputs } from "../diff/diff.js";
import { importInput } from "../import/import-input.js";
import { openSource } from "../import/open-source.js";
import { hasInput, pinIn, readInput } from "../import/pins.js";
import type { Facts } from "../model/facts.js";
import { type Input, type InputName, REPOSITORIES } from "../model/facts.js";
import type { SchemaFiles } from "../model/layers.js";

import type { GenerateOptions } from "./options.js";

/** An input from its SRC if one is given, with a report if that moves the pin; otherwise from the facts in `root`. */
export async function loadInput<N extends InputName>(
  name: N,
  src: string | undefined,
  root: string,
  files: SchemaFiles,
  options: GenerateOptions,
): Promise<Input<N> & { report?: DiffReport }> {
  if (src === undefined) return readInput(name, root);
  const source = await openSource(src, REPOSITORIES[name], options);
  const known = [packagePath(), root].flatMap((folder) => pinIn(name, folder) ?? []);
  const pinned = (): Facts[N] => readInput(name, hasInput(name, root) ? root : packagePath()).facts;
  const { doubt, note, ...input } = importInput(name, source, pinned, known);
  if (note) options.onWarning?.(`${src}: ${note}`);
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
