/** What kustomize's three kinds of change do to a custom resource, for which it has no schema. */
import { isDeepStrictEqual } from "node:util";
import {
  compact,
  isRecord,
  own,
  type Path,
  parsePointer,
  textAt,
  valueAt,
  withValueAt,
} from "../../helpers/data/data.js";

/** The result of a change that kustomize would refuse. */
export const FAILED = Symbol("failed");

/** Maps merge, lists are replaced, and a null removes. `undefined` if the whole is deleted. */
export function strategicMerge(target: unknown, patch: unknown): unknown {
  if (patch === null || valueAt(patch, ["$patch"]) === "delete") return undefined;
  if (!isRecord(patch)) return patch;
  const { $patch, ...members } = patch;
  const base = isRecord(target) && $patch !== "replace" ? target : {};
  const merged = Object.entries(members).map(([key, member]) => [key, strategicMerge(own(base, key), member)]);
  return compact({ ...base, ...Object.fromEntries(merged) });
}

/** A patch does not change which object it is. */
export function applyMergePatch(object: unknown, patch: unknown): unknown {
  const result = strategicMerge(object, patch);
  if (!isRecord(result) || !isRecord(object)) return result;
  const identity = Object.fromEntries(["name", "namespace"].map((key) => [key, valueAt(object, ["metadata", key])]));
  const metadata = compact({ ...(isRecord(result.metadata) ? result.metadata : {}), ...identity });
  return { ...result, apiVersion: object.apiVersion, kind: object.kind, metadata };
}

/** A pointer's keys, with a number wherever `root` has a list. */
export function resolvePointer(root: unknown, pointer: string): Path {
  return parsePointer(pointer).reduce<Path>(
    (path, key) => path.concat(/^\d+$/.test(key) && !isRecord(valueAt(root, path)) ? Number(key) : key),
    [],
  );
}

function change(root: unknown, path: Path, action: "add" | "replace" | "remove", value?: unknown): unknown {
  const [home, key] = [path.slice(0, -1), path.at(-1)];
  const parent = valueAt(root, home);
  if (key === undefined) return value;
  if (isRecord(parent)) {
    if (action === "remove" && !Object.hasOwn(parent, key)) return FAILED;
    return withValueAt(root, home, compact({ ...parent, [key]: value }));
  }
  const index = Array.isArray(parent) && key === "-" ? parent.length : Number(key);
  if (!Array.isArray(parent) || !(index <= parent.length - Number(action !== "add"))) return FAILED;
  return withValueAt(
    root,
    home,
    parent.toSpliced(index, Number(action !== "add"), ...(action === "remove" ? [] : [value])),
  );
}

/** RFC 6902, except that kustomize lets `replace` set a key that is missing. */
export function applyOperation(object: unknown, operation: unknown): unknown {
  if (object === FAILED) return FAILED;
  const [op, value] = [textAt(operation, ["op"]), valueAt(operation, ["value"])];
  const pathOf = (key: string): Path => resolvePointer(object, textAt(operation, [key]) ?? "");
  if (op === "add" || op === "replace") return change(object, pathOf("path"), op, value);
  if (op === "remove") return change(object, pathOf("path"), op);
  if (op === "test") return isDeepStrictEqual(valueAt(object, pathOf("path")) ?? null, value) ? object : FAILED;
  const source = valueAt(object, pathOf("from"));
  if (source === undefined || (op !== "copy" && op !== "move")) return FAILED;
  return change(op === "move" ? change(object, pathOf("from"), "remove") : object, pathOf("path"), "add", source);
}

export function applyPatch(object: unknown, patch: unknown): unknown {
  return Array.isArray(patch) ? patch.reduce(applyOperation, object) : applyMergePatch(object, patch);
}

/** The steps of a replacement's field path. A step in brackets is a key with dots, or `name=value` for a list's entry. */
export const splitFieldPath = (text: string): string[] => text.match(/\[[^\]]*\]|(?:\\\.|[^.])+/g) ?? [];

export const keyOfStep = (step: string): string => step.replace(/^\[(.*)\]$/, "$1").replaceAll("\\.", ".");

/** The paths that a field path stands for. With `create`, also one that is not there yet. */
export function findFields(value: unknown, [step, ...rest]: readonly string[], create: boolean): Path[] {
  if (step === undefined) return value !== undefined || create ? [[]] : [];
  const key = keyOfStep(step);
  const [, field, wanted] = (step.startsWith("[") && /^([^=]*)=(.*)$/.exec(key)) || [];
  const list = Array.isArray(value) ? [...value.keys()] : undefined;
  const isPicked = (index: number): boolean =>
    field === undefined
      ? key === "*" || key === String(index)
      : String(valueAt(value, field ? [index, field] : [index])) === wanted;
  const keys = list?.filter(isPicked) ?? (field === undefined && (create || isRecord(value)) ? [key] : []);
  return keys.flatMap((one) => findFields(valueAt(value, [one]), rest, create).map((path) => [one, ...path]));
}
