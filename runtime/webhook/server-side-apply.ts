/**
 * Mends what server-side apply gets wrong when managers use both versions. It prunes in each manager's version, and
 * there the settings that only the other version has are one annotation, which stays or goes as a whole.
 */

import { isDeepStrictEqual } from "node:util";
import {
  compact,
  formatPath,
  isRecord,
  listAt,
  own,
  type Path,
  startsWith,
  valueAt,
  withValueAt,
} from "../../helpers/data/data.js";
import { type AnyInstrumentation, API_VERSIONS, convert, versionOf } from "../objects/instrumentation.js";
import type { Manager } from "../objects/ownership.js";
import {
  annotationFor,
  type Claim,
  claimAt,
  claimsOn,
  fieldsOnlyIn,
  isWhole,
  managersOf,
  otherVersion,
  settingsNotOf,
  WHOLE,
} from "../objects/ownership.js";

/** The server leaves a null for a block whose last field it has pruned, although the annotation may hold another. */
export function withEmptiedBlocks(value: unknown, old: unknown, depth = 0): unknown {
  if (!isRecord(old) || depth > 4) return value;
  if (!isRecord(value)) return value === null ? {} : value;
  const members = Object.entries(value).flatMap(([key, member]) => {
    const isBlock = depth === 0 ? key === "spec" : key !== "declarativeConfig";
    const mended = isBlock ? withEmptiedBlocks(member, own(old, key), depth + 1) : member;
    return mended === member ? [] : [[key, mended]];
  });
  return members.length === 0 ? value : { ...value, ...Object.fromEntries(members) };
}

/** A claim without the fields that `before` has and `after` has not. `undefined` if nothing is left of it. */
function claimAfter(claim: Claim, before: unknown, after: unknown): Claim | undefined {
  if (before !== undefined && after === undefined) return undefined;
  if (isWhole(claim) || !isRecord(before)) return claim;
  const members = Object.entries(claim).map(([member, inner]) => {
    const key = [member.slice("f:".length)];
    return [member, member.startsWith("f:") ? claimAfter(inner, valueAt(before, key), valueAt(after, key)) : inner];
  });
  const rest: Claim = compact(Object.fromEntries(members));
  return isWhole(rest) ? undefined : rest;
}

/** The server has settled ownership before a webhook runs. A claim on a field that is then removed would cause conflicts. */
export function withClaimsFor(object: AnyInstrumentation, written: AnyInstrumentation): AnyInstrumentation {
  if (object === written) return object;
  const entries = listAt(object, ["metadata", "managedFields"]);
  const managedFields = entries.flatMap((entry) => {
    const [manager] = managersOf({ metadata: { managedFields: [entry] } });
    if (!manager || !isRecord(manager.fields)) return [entry];
    const fieldsV1 = claimAfter(
      manager.fields as Claim,
      convert(written, manager.version),
      convert(object, manager.version),
    );
    return fieldsV1 ? [{ ...(entry as object), fieldsV1 }] : [];
  });
  return isDeepStrictEqual(managedFields, entries)
    ? object
    : (withValueAt(object, ["metadata", "managedFields"], managedFields) as AnyInstrumentation);
}

/** A value without what was in the last manifest and has no owner now. */
function pruned(value: unknown, last: Claim | undefined, owners: readonly Claim[]): unknown {
  if (!last || owners.includes(WHOLE)) return value;
  if (owners.length === 0) return undefined;
  if (!isRecord(value) || (isWhole(last) && owners.some(isWhole))) return value;
  const members = Object.entries(value).map(([key, member]) => {
    const inner = owners.flatMap((claim) => claimAt(claim, [key]) ?? []);
    return [key, pruned(member, last === WHOLE ? WHOLE : claimAt(last, [key]), inner)];
  });
  return compact(Object.fromEntries(members));
}

function withField(object: AnyInstrumentation, field: Path, value: unknown): AnyInstrumentation {
  const [home, key] = [field.slice(0, -1), String(field.at(-1))];
  return withValueAt(
    object,
    home,
    compact({ ...(valueAt(object, home) as object), [key]: value }),
  ) as AnyInstrumentation;
}

/** Removes what has left the manifest of the manager `writer`. Returns the same object if there is nothing to do. */
export function withoutUnapplied(
  object: AnyInstrumentation,
  oldObject: AnyInstrumentation,
  writer: string,
): AnyInstrumentation {
  const before = managersOf(oldObject).filter(({ name, applies }) => applies && name === writer);
  const [managers, written] = [managersOf(object), versionOf(object)];
  // Without managers, they have been cleared, or the server has met only one version.
  if (before.length === 0 || managers.length === 0 || !written) return object;
  return API_VERSIONS.reduce((current, version) => {
    const [view, old] = [convert(current, version), convert(oldObject, version)];
    const result = fieldsOnlyIn(version).reduce<AnyInstrumentation>((now, field) => {
      const [value, was] = [valueAt(now, field), valueAt(old, field)];
      const [last] = was === undefined ? [] : claimsOn(before, version, field, was);
      const rest = pruned(value, last, claimsOn(managers, version, field, value));
      return isDeepStrictEqual(rest, value) ? now : withField(now, field, rest);
    }, view);
    return result === view ? current : convert(result, written);
  }, object);
}

/** kubectl has one name for each kind of apply, and hands its fields from one to the other. */
const personOf = (manager: string): string => manager.replace(/^kubectl-client-side-apply$/, "kubectl");

/** What the writer must be told where Kubernetes, for which an annotation is one value, rules out the right result. */
export function sharedAnnotationWarnings(
  object: AnyInstrumentation,
  oldObject: AnyInstrumentation,
  writer: string,
): string[] {
  const [before, after] = [managersOf(oldObject), managersOf(object)];
  if (before.length === 0 || after.length === 0) return [];
  const isWriter = ({ name }: Manager): boolean => personOf(name) === personOf(writer);
  const others = before.filter((one) => !isWriter(one));
  return API_VERSIONS.flatMap((version) => {
    const annotation = ["metadata", "annotations", annotationFor(version)];
    const advice = `${otherVersion(version)} has these settings in one annotation; let all managers write them through ${version}`;
    const ousted = others.filter(
      ({ name, fields }) =>
        claimAt(fields, annotation) && !after.some((one) => one.name === name && claimAt(one.fields, annotation)),
    );
    const warnings = ousted.map(
      ({ name }) => `this write takes all that only ${version} has from the manager ${name}: ${advice}`,
    );
    // A writer sees what it removes from its own version.
    if (version === versionOf(object)) return warnings;

    const [now, old] = [convert(object, version), convert(oldObject, version)];
    const goneBelow = (path: Path): Path[] => {
      const value = valueAt(old, path);
      if (value !== undefined && valueAt(now, path) === undefined) return [path];
      return Object.keys(isRecord(value) ? value : {}).flatMap((key) => goneBelow([...path, key]));
    };
    const [notWriters, notOthers] = [before.filter(isWriter), others].map((some) =>
      settingsNotOf(oldObject, some, version),
    );
    const isWritersAlone = (path: Path): boolean =>
      !notWriters?.some((one) => startsWith(path, one) || startsWith(one, path)) &&
      Boolean(notOthers?.some((one) => startsWith(path, one)));
    const gone = fieldsOnlyIn(version)
      .flatMap(goneBelow)
      .filter((path) => !isWritersAlone(path));
    return gone.length === 0
      ? warnings
      : [
          ...warnings,
          `this write removes ${gone.map(formatPath).join(", ")}, which another manager had set: ${advice}`,
        ];
  });
}
