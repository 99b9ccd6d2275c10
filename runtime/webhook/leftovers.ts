/** Removes from an update what its author has no way to remove with `kubectl apply`. */

import { isDeepStrictEqual } from "node:util";
import { hasContent } from "../../generated/annotations.js";
import { compact, isRecord, own, valueAt } from "../../helpers/data/data.js";
import { type AnyInstrumentation, convert, versionOf } from "../objects/instrumentation.js";
import { lastApplied } from "../objects/last-applied.js";
import { managersOf } from "../objects/ownership.js";
import { checkEnvelope } from "../validation/validate.js";

const MODES = ["envConfig", "declarativeConfig"];

/** Takes objects whose own fields are valid. Returns the same object if there is nothing to remove. */
export function withoutLeftovers(
  object: AnyInstrumentation,
  oldObject: AnyInstrumentation,
  writer: string,
): AnyInstrumentation {
  const isClientSide = writer !== "" && !managersOf(object).some(({ name, applies }) => applies && name === writer);
  return withoutEmptyMode(withoutOldManifest(object, oldObject, isClientSide), oldObject);
}

/**
 * Apply removes the fields that have left a manifest, but looks for them at the paths of the manifest before. After a
 * change of version they are elsewhere, so this removes them. On the server's side, a field that someone has changed
 * since is theirs, and stays.
 */
function withoutOldManifest(
  object: AnyInstrumentation,
  oldObject: AnyInstrumentation,
  isClientSide: boolean,
): AnyInstrumentation {
  const [before, now] = [lastApplied(oldObject), lastApplied(object)];
  const [then, version] = [versionOf(before), versionOf(object)];
  if (!before || !now || !then || !version || then === versionOf(now)) return object;
  if (checkEnvelope({ ...now, spec: withoutNulls(now.spec) }).length > 0) return object;

  // In both versions, since each has in an annotation what the other has in fields.
  return (["v1alpha1", "v1beta1"] as const).reduce((current, view) => {
    const [live, was, wanted] = [current, before, now].map((one) => convert(one, view)) as [
      AnyInstrumentation,
      AnyInstrumentation,
      AnyInstrumentation,
    ];
    const rest = subtract(
      live.spec,
      was.spec,
      wanted.spec ?? {},
      isClientSide ? convert(oldObject, view).spec : was.spec,
    );
    // On the client's side a block goes as a whole, with what others have put into it.
    const gone = MODES.filter((mode) => isClientSide && valueAt(was.spec, [mode]) && !valueAt(wanted.spec, [mode]));
    const spec = rest && compact({ ...rest, ...Object.fromEntries(gone.map((mode) => [mode, undefined])) });
    return isDeepStrictEqual(spec, live.spec) ? current : convert({ ...live, spec } as AnyInstrumentation, version);
  }, object);
}

/** In an applied manifest, a null removes its field. */
function withoutNulls(value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) => (member === null ? [] : [[key, withoutNulls(member)]])),
  );
}

/** `live` without what `was` set and `wanted` does not, where it has the value of `like`. Lists count as a whole. */
function subtract(live: unknown, was: unknown, wanted: unknown, like: unknown): unknown {
  if (was === undefined) return live;
  if (!isRecord(live) || !isRecord(was))
    return wanted === undefined && isDeepStrictEqual(live, like) ? undefined : live;
  const members = Object.entries(live).map(([key, value]) => [
    key,
    subtract(value, own(was, key), valueAt(wanted, [key]), valueAt(like, [key])),
  ]);
  const rest = compact(Object.fromEntries(members));
  return wanted === undefined && Object.keys(rest).length === 0 ? undefined : rest;
}

/** The operator's defaulting leaves an `envConfig` of empty blocks, which would exclude a config that is added later. */
function withoutEmptyMode(object: AnyInstrumentation, oldObject: AnyInstrumentation): AnyInstrumentation {
  if (object.apiVersion !== "opentelemetry.io/v1beta1") return object;
  const { envConfig, ...spec } = object.spec ?? {};
  const isLeftover = envConfig && !hasContent(envConfig) && valueAt(oldObject, ["spec", "envConfig"]) !== undefined;
  return isLeftover && spec.declarativeConfig ? { ...object, spec } : object;
}
