/** `schemas/formats/`: the facts of each `file_format` that the pin has left, by which stored configs are judged. */

import { join } from "node:path";
import { listFiles, readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";
import { compareVersions } from "../../helpers/versions/version.js";
import { withLaterNames } from "../model/earlier.js";
import type { FormatFacts, Input } from "../model/facts.js";
import { isEarlierFormat, UNTAGGED } from "../model/facts.js";
import { formatFacts, parseFacts } from "./fact-file.js";
import { hasInput, readFormat, readInput } from "./pins.js";
import { flattenTypes } from "./shape-facts.js";

const FOLDER = "schemas/formats";

function storedIn(root: string): FormatFacts[] {
  const paths = listFiles(root, FOLDER).filter((path) => path.endsWith(".json"));
  return paths.map((path) => readFormat(parseFacts(readTextFile(join(root, path)), join(root, path))));
}

const textOf = ({ fileFormat, root, types }: FormatFacts): string =>
  formatFacts({ fileFormat, root, types: flattenTypes(types) });

/**
 * The formats before `config`, oldest first, and the file for the one that this run leaves. `root` has the pin so far.
 * An output folder also knows the formats that ship with the generator, so it may skip a release.
 */
export function earlierFormats(
  config: Input<"config">,
  root: string,
): { formats: FormatFacts[]; files: { path: string; text: string }[] } {
  const pinIn = (folder: string): Input<"config">[] =>
    hasInput("config", folder) ? [readInput("config", folder)] : [];
  const shipped =
    root === packagePath() ? [] : [...pinIn(packagePath()).map(({ facts }) => facts), ...storedIn(packagePath())];
  const known = new Map([...shipped, ...storedIn(root)].map((facts) => [facts.fileFormat, facts]));
  const left = pinIn(root)
    .filter(({ facts }) => textOf(facts) !== textOf(config.facts))
    .map(({ pin, facts }): FormatFacts => {
      // An untagged pin shares its number with a release, and stored configs may have the names of either.
      const release = pin.tag === UNTAGGED ? known.get(facts.fileFormat) : undefined;
      return release?.root === facts.root
        ? { ...facts, types: withLaterNames(release.types, facts.types, true) }
        : facts;
    });
  for (const facts of left) known.set(facts.fileFormat, facts);
  const formats = [...known.values()]
    .filter((facts) => isEarlierFormat(facts, config) && textOf(facts) !== textOf(config.facts))
    .sort((a, b) => compareVersions(a.fileFormat, b.fileFormat));
  const added = formats.filter((facts) => left.includes(facts));
  return {
    formats,
    files: added.map((facts) => ({ path: `${FOLDER}/${facts.fileFormat}.json`, text: textOf(facts) })),
  };
}
