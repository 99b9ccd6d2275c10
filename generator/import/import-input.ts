/** Imports one upstream input and works out its pin. */

import { isDeepStrictEqual } from "node:util";
import { compact, own, valueAt } from "../../helpers/data/data.js";
import { InputError, UsageError } from "../../helpers/errors/errors.js";
import { compareVersions, fileFormatOf, parseVersion } from "../../helpers/versions/version.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { type Facts, type Input, type InputName, OLDEST, type Pin, REPOSITORIES, UNTAGGED } from "../model/facts.js";
import { importConfig } from "./config.js";
import { importJavaAgent } from "./java-agent.js";
import { carrySupport } from "./language-support.js";
import { importOperator } from "./operator.js";
import { findTelemetrySchema, importSemconv } from "./semconv.js";
import type { Source } from "./source.js";

/** `pinned` gives the facts in use so far, for what a source does not tell. */
type Importer<N extends InputName> = (
  source: Source,
  pinned: () => Facts[N],
) => { facts: Facts[N]; tag?: string; note?: string };

const IMPORTERS: { [N in InputName]: Importer<N> } = {
  config(source, pinned) {
    const facts = importConfig(source);
    const version = parseVersion(source.provenance.tag ?? "");
    const isPast = source.provenance.verify?.(Object.keys(source.checksums())).isCertain === false;
    const stated = version && !isPast ? undefined : exampleFileFormat(source);
    const fileFormat = stated ?? (version ? fileFormatOf(version) : pinned().fileFormat);
    if (Object.keys(facts.support).length > 0) return { facts: { ...facts, fileFormat } };
    const support = carrySupport(facts.types, pinned().support);
    const note = "it has no tables of SDK support, so the pinned ones stay; a whole checkout has its own";
    return { facts: { ...facts, support, fileFormat }, ...(Object.keys(support).length > 0 && { note }) };
  },
  semconv(source, pinned) {
    const facts = importSemconv(source, pinned);
    return { facts, tag: `v${facts.versions.at(-1)}` };
  },
  operator: (source) => ({ facts: importOperator(source) }),
  "java-agent": (source) => ({ facts: importJavaAgent(source) }),
};

/** `known` are pins whose digests show whether a source is the release that it claims to be. */
export function importInput<N extends InputName>(
  name: N,
  source: Source,
  pinned: () => Facts[N],
  known: readonly Pin[] = [],
): Input<N> & { doubt?: string; note?: string } {
  const { provenance } = source;
  const { tag: stated, ...imported } = namingOldest([[name, provenance.tag ?? versionInside(name, source)]], () =>
    IMPORTERS[name](source, pinned),
  );
  const [repository, sha256] = [REPOSITORIES[name], source.checksums()];
  const verdict = provenance.verify?.(Object.keys(sha256));
  const tag = verdict ? provenance.tag : (stated ?? provenance.tag);
  const doubt = verdict ? (verdict.isCertain ? undefined : verdict.why) : doubtOf(tag, sha256, known);
  if (tag !== undefined && doubt === undefined) return { pin: { repository, tag, sha256 }, ...imported };
  const commit = verdict?.isCertain === false ? verdict.commit : undefined;
  return { pin: compact({ repository, tag: UNTAGGED, commit, sha256 }), ...imported, doubt };
}

/** Only the conventions have their version in a file's name. */
function versionInside(name: InputName, source: Source): string | undefined {
  return name === "semconv" ? findTelemetrySchema(source)?.replace(/^.*?([^/]+)$/, "v$1") : undefined;
}

function doubtOf(tag: string | undefined, sha256: Pin["sha256"], known: readonly Pin[]): string | undefined {
  if (tag === undefined) return "neither a folder name nor a git tag tells its version";
  const changedIn = (pin: Pin): string | undefined =>
    Object.keys(sha256).find((path) => (own(pin.sha256, path) ?? sha256[path]) !== sha256[path]);
  const release = known.find((pin) => pin.tag === tag);
  if (release) return changedIn(release) && `${changedIn(release)} differs from that of ${tag}`;
  const wasDoubted = known.some((pin) => pin.tag === UNTAGGED && isDeepStrictEqual(pin.sha256, sha256));
  return wasDoubted ? `these files were not taken for ${tag} before` : undefined;
}

/** Runs `work`. If it fails on an input that is older than what is supported, the error says so. */
export function namingOldest<T>(inputs: readonly (readonly [InputName, string | undefined])[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    const [name, tag] =
      inputs.find(([each, given = ""]) => parseVersion(given) && compareVersions(given, OLDEST[each]) < 0) ?? [];
    if (!name || !(error instanceof InputError || error instanceof UsageError)) throw error;
    const reason = `${tag} is older than ${OLDEST[name]}, the oldest supported release (${error.message})`;
    throw new InputError(REPOSITORIES[name], undefined, reason);
  }
}

/** The schema does not state its own version, but a checkout's examples do. */
function exampleFileFormat(source: Source): string | undefined {
  const path = source.list("examples").find((file) => file.endsWith(".yaml"));
  const [example] = path === undefined ? [] : parseDocuments(source.read(path), source.label(path));
  const stated = valueAt(example?.value, ["file_format"]);
  return typeof stated === "string" && parseVersion(stated) ? stated : undefined;
}
