/** The three upstream inputs as they are stored: `schemas/sources.json` and `schemas/imported/`. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Cursor } from "../../helpers/data/cursor.js";
import { readTextFile } from "../../helpers/files/files.js";
import { parseVersion } from "../../helpers/versions/version.js";
import type {
  ConfigFacts,
  Facts,
  FormatFacts,
  Input,
  InputName,
  Inputs,
  JavaAgentFacts,
  OperatorFacts,
  Pin,
  SemconvFacts,
} from "../model/facts.js";
import { INPUT_NAMES } from "../model/facts.js";
import type { GoSettings } from "../model/settings.js";
import { FORMAT, formatFacts, parseFacts } from "./fact-file.js";
import { flattenTypes, unflattenTypes } from "./shape-facts.js";

export const SOURCES_FILE = "schemas/sources.json";

const factsFile = (name: InputName): string => `schemas/imported/${name}.json`;

/** The stored sections of a file, which must all be there. */
function sections<T>(file: Cursor, ...names: (keyof T & string)[]): T {
  const read = (name: string): unknown =>
    file.get(name).value ?? file.get(name).fail("missing; import the source again");
  return Object.fromEntries(names.map((name) => [name, read(name)])) as T;
}

export function readFormat(file: Cursor): FormatFacts {
  const types = unflattenTypes(file.get("types"));
  const fileFormat = file.get("fileFormat").string();
  if (!parseVersion(fileFormat)) file.get("fileFormat").fail("expected a version such as 1.0");
  return { fileFormat, root: file.get("root").oneOf(...Object.keys(types)), types };
}

const READERS: { [N in InputName]: (file: Cursor) => Facts[N] } = {
  config: (file) => ({ ...readFormat(file), ...sections<Pick<ConfigFacts, "support">>(file, "support") }),
  semconv(file) {
    const later = (["members", "signals"] as const).filter((name) => file.get(name).present);
    return sections<SemconvFacts>(file, "attributes", "metrics", "entities", ...later, "family", "versions", "changes");
  },
  operator: (file) => ({
    ...sections<OperatorFacts>(file, "group", "scope", "names", "subresources", "columns"),
    schema: unflattenTypes(file.get("schema")).v1alpha1 ?? file.get("schema").fail("v1alpha1 is missing"),
  }),
  "java-agent": (file) => sections<JavaAgentFacts>(file, "libraries", "options"),
};

/** The pin that a folder has for an input, if it has one. */
export function pinIn(name: InputName, root: string): Pin | undefined {
  const path = join(root, SOURCES_FILE);
  const pin = existsSync(path) ? parseFacts(readTextFile(path), path).get(name).optional() : undefined;
  return pin && readPin(pin);
}

function readPin(pin: Cursor): Pin {
  return {
    repository: pin.get("repository").string(),
    tag: pin.get("tag").string(),
    ...(pin.get("commit").present && { commit: pin.get("commit").string() }),
    sha256: pin.get("sha256").map((digest) => digest.string()),
  };
}

export interface GoOutput extends GoSettings {
  go: string;
}

/** The Go package that an earlier run wrote for this output folder. */
export function goOutputOf(root: string): GoOutput | undefined {
  const path = join(root, SOURCES_FILE);
  const sources = existsSync(path) ? parseFacts(readTextFile(path), path) : undefined;
  const go = sources?.get("go").optional()?.string();
  if (!sources || go === undefined) return undefined;
  return {
    go: join(root, go),
    goPackage: sources.get("goPackage").optional()?.string(),
    goConfigOnly: sources.get("goConfigOnly").optional()?.boolean(),
  };
}

export function hasInput(name: InputName, root: string): boolean {
  return existsSync(join(root, SOURCES_FILE)) && existsSync(join(root, factsFile(name)));
}

/** Reads one stored input from below `root`. */
export function readInput<N extends InputName>(name: N, root: string): Input<N> {
  const open = (path: string): Cursor => parseFacts(readTextFile(join(root, path)), join(root, path));
  return { pin: readPin(open(SOURCES_FILE).get(name)), facts: READERS[name](open(factsFile(name))) };
}

/** The files that store the inputs. Upstream's prose is left out. `go.go` leads from the output folder to its Go package. */
export function inputFiles(inputs: Inputs, go?: GoOutput): { path: string; text: string }[] {
  const { config, semconv, operator } = inputs;
  const { fileFormat, root, types, support } = config.facts;
  const pins = { format: FORMAT, ...Object.fromEntries(INPUT_NAMES.map((name) => [name, inputs[name].pin])), ...go };
  const schema = flattenTypes({ v1alpha1: operator.facts.schema });
  return [
    { path: SOURCES_FILE, text: `${JSON.stringify(pins, null, 2)}\n` },
    { path: factsFile("config"), text: formatFacts({ fileFormat, root, types: flattenTypes(types), support }) },
    { path: factsFile("semconv"), text: formatFacts(semconv.facts) },
    { path: factsFile("operator"), text: formatFacts({ ...operator.facts, schema }) },
    { path: factsFile("java-agent"), text: formatFacts(inputs["java-agent"].facts) },
  ];
}
