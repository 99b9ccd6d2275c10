/** An Instrumentation of either version. */
import { movedFields, toV1alpha1, toV1beta1 } from "../../generated/conversion.js";
import type { V1alpha1Instrumentation, V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { isRecord, type Path, startsWith } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";

export type AnyInstrumentation = V1alpha1Instrumentation | V1beta1Instrumentation;

export interface InstrumentationByVersion {
  v1alpha1: V1alpha1Instrumentation;
  v1beta1: V1beta1Instrumentation;
}

export type ApiVersion = keyof InstrumentationByVersion;

export const GROUP = "opentelemetry.io";
export const API_VERSIONS: readonly ApiVersion[] = ["v1alpha1", "v1beta1"];

export const CONFIG_PATH: Path = ["spec", "declarativeConfig"];

/** The languages that have a block in `spec`. */
export const LANGUAGES = ["java", "nodejs", "python", "dotnet", "go", "apacheHttpd", "nginx"] as const;

export type Language = (typeof LANGUAGES)[number];

/** What a pod can ask for: a language's agent, or `sdk`, the settings alone for an application that has its own SDK. */
export const INJECTION_LANGUAGES = [...LANGUAGES, "sdk"] as const;

export type InjectionLanguage = (typeof INJECTION_LANGUAGES)[number];

/** The languages whose agents read a config file, unless the caller says otherwise. */
export const DECLARATIVE_LANGUAGES: readonly Language[] = ["java", "python"];

/** Why a language gets nothing from an object, if the reason is that it does not read the object's config. */
export function unreadConfig(
  object: AnyInstrumentation,
  language: string,
  readers: readonly string[],
): string | undefined {
  return !readers.includes(language) && convert(object, "v1beta1").spec?.declarativeConfig
    ? `${language} is not among the languages that read a declarativeConfig (${readers.join(", ")})`
    : undefined;
}

/** The version that a value claims to be an Instrumentation of. Its content is not checked. */
export function versionOf(value: unknown): ApiVersion | undefined {
  if (!isRecord(value) || value.kind !== "Instrumentation") return undefined;
  if (value.apiVersion === "opentelemetry.io/v1beta1") return "v1beta1";
  return value.apiVersion === "opentelemetry.io/v1alpha1" ? "v1alpha1" : undefined;
}

/** Converts without loss. An object that already has that version is returned as it is. */
export function convert<V extends ApiVersion>(source: AnyInstrumentation, to: V): InstrumentationByVersion[V];
export function convert(source: AnyInstrumentation, to: ApiVersion): AnyInstrumentation {
  // Untyped callers also pass a whole apiVersion.
  const isTo = (version: ApiVersion): boolean => [version, `${GROUP}/${version}`].includes(to);
  if (isTo("v1alpha1")) return toV1alpha1(source);
  if (!isTo("v1beta1")) throw new TypeError(`cannot convert to ${JSON.stringify(to)}: expected v1alpha1 or v1beta1`);
  return source.apiVersion ? toV1beta1(source) : source;
}

/** Where the field at a v1beta1 path is in v1alpha1, or the reverse. A field that did not move keeps its path. */
export function pathIn(version: ApiVersion, path: Path): Path {
  const move = fieldMoves(version).findLast(({ from }) => startsWith(path, from));
  return move ? [...move.to, ...path.slice(move.from.length)] : path;
}

const movesBetween = (from: ApiVersion, to: ApiVersion): Move[] =>
  movedFields.map((pair) => ({ from: pair[from].split("."), to: pair[to].split(".") }));
const MOVES = { v1alpha1: movesBetween("v1beta1", "v1alpha1"), v1beta1: movesBetween("v1alpha1", "v1beta1") };

/** What a conversion to `version` moves. */
export const fieldMoves = (version: ApiVersion): readonly Move[] => MOVES[version];
