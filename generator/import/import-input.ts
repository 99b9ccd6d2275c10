/** Imports one upstream input and works out its pin. */
import { valueAt } from "../../text/data.js";
import { fileFormatOf, parseVersion } from "../../text/version.js";
import { parseDocuments } from "../../text/yaml-read.js";
import { type Facts, type Input, type InputName, REPOSITORIES } from "../model/facts.js";
import { importConfig } from "./config.js";
import { importOperator } from "./operator.js";
import { importSemconv } from "./semconv.js";
import type { Source } from "./source.js";

/** `pinned` gives the facts in use so far, for what a source does not tell. */
type Importer<N extends InputName> = (source: Source, pinned: () => Facts[N]) => { facts: Facts[N]; tag?: string };

const IMPORTERS: { [N in InputName]: Importer<N> } = {
  config(source, pinned) {
    const facts = importConfig(source);
    const version = source.tag === undefined ? undefined : parseVersion(source.tag);
    const fileFormat = version ? fileFormatOf(version) : (exampleFileFormat(source) ?? pinned().fileFormat);
    return { facts: { ...facts, fileFormat } };
  },
  semconv(source, pinned) {
    const facts = importSemconv(source, pinned);
    return { facts, tag: `v${facts.versions.at(-1)}` };
  },
  operator: (source) => ({ facts: importOperator(source) }),
};

export function importInput<N extends InputName>(name: N, source: Source, pinned: () => Facts[N]): Input<N> {
  const { facts, tag = source.tag ?? "untagged" } = IMPORTERS[name](source, pinned);
  return { pin: { repository: REPOSITORIES[name], tag, sha256: source.checksums() }, facts };
}

/** The schema does not state its own version, but a checkout's examples do. */
function exampleFileFormat(source: Source): string | undefined {
  const path = source.list("examples").find((file) => file.endsWith(".yaml"));
  const [example] = path === undefined ? [] : parseDocuments(source.read(path), source.label(path));
  const stated = valueAt(example?.value, ["file_format"]);
  return typeof stated === "string" && parseVersion(stated) ? stated : undefined;
}
