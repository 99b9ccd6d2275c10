/** Reads `schemas/measured/`: what real agents did with each feature. */

import { join } from "node:path";
import { compareText } from "../../helpers/data/data.js";
import { listFiles, readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";
import type { MeasuredAgent } from "../model/facts.js";
import { parseFacts } from "./fact-file.js";

const OUTCOME = /^(?:works|starts|listed|ignored|fails|half-starts|raises|loses(?: (?:traces|metrics|logs))+)$/;

/** The shipped agents and those of `root`, by language and then by version. */
export function readMeasured(root: string): MeasuredAgent[] {
  const paths = [packagePath(), root].flatMap((folder) =>
    listFiles(folder, "schemas/measured").map((path) => [path, join(folder, path)] as const),
  );
  const agents = [...new Map(paths).values()]
    .filter((path) => path.endsWith(".json"))
    .map((path) => {
      const file = parseFacts(readTextFile(path), path);
      return {
        language: file.get("language").string(),
        version: file.get("version").string(),
        isDefault: file.get("isDefault").boolean(),
        readsFile: file.get("readsFile").boolean(),
        outcomes: file
          .get("outcomes")
          .map((word) => (OUTCOME.test(word.string()) ? word.string() : word.fail("not an outcome"))),
      };
    });
  const nameOf = ({ language, version }: MeasuredAgent): string =>
    `${language} ${version.replace(/\d+/g, (digits) => digits.padStart(9))}`;
  return agents.sort((a, b) => compareText(nameOf(a), nameOf(b)));
}
