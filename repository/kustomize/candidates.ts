/** Forms that a patch may take once the objects have been rewritten, the one closest to the old first. */
import { isDeepStrictEqual } from "node:util";
import {
  compact,
  formatPointer,
  isRecord,
  type Path,
  startsWith,
  textAt,
  valueAt,
  withValueAt,
} from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import { applyOperation, applyPatch, FAILED, resolvePointer } from "./apply.js";

/** A rewritten object before a patch, and what it must be after it. */
export interface Goal {
  before: unknown;
  after: unknown;
}

/** Where the value at a path is after the moves. */
export function pathAfter(moves: readonly Move[], path: Path): Path {
  return moves.reduce((now, { from, to }) => (startsWith(now, from) ? [...to, ...now.slice(from.length)] : now), path);
}

/** Sets a path, making maps where there are none. `undefined` removes it. */
function put(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  if (typeof key === "number")
    return Array.isArray(root) && key < root.length ? root.with(key, put(root[key], rest, value)) : root;
  const map = isRecord(root) ? root : {};
  return compact({ ...map, [key]: put(valueAt(map, [key]), rest, value) });
}

/** Applies the moves to a part of an object. A block that they leave empty goes. */
function movePartial(partial: unknown, moves: readonly Move[]): unknown {
  return moves.reduce((root, { from, to }) => {
    const value = valueAt(root, from);
    if (value === undefined) return root;
    let moved = put(put(root, from, undefined), to, value);
    for (
      let home = from.slice(0, -1);
      home.length > 1 && isDeepStrictEqual(valueAt(moved, home), {});
      home = home.slice(0, -1)
    )
      moved = put(moved, home, undefined);
    return moved;
  }, partial);
}

/** The outermost paths at which two values differ. Lists of different lengths, or all lists, count as a whole. */
export function differences(found: unknown, wanted: unknown, intoLists: boolean, path: Path = []): Path[] {
  if (isDeepStrictEqual(found, wanted)) return [];
  const isList = intoLists && Array.isArray(found) && Array.isArray(wanted) && found.length === wanted.length;
  const keys = isList
    ? [...found.keys()]
    : isRecord(found) && isRecord(wanted)
      ? Object.keys({ ...found, ...wanted })
      : undefined;
  return (
    keys?.flatMap((key) => differences(valueAt(found, [key]), valueAt(wanted, [key]), intoLists, [...path, key])) ?? [
      path,
    ]
  );
}

/** A strategic-merge patch with whatever else it needs to reach a goal. */
function completeMerge(patch: unknown, { before, after }: Goal): unknown {
  return differences(applyPatch(before, patch), after, false).reduce((now, path) => {
    // Kustomize removes no annotation for a null: it ignores the null, or writes the text "null".
    const removal = valueAt(before, path) === undefined || path[0] === "metadata" ? undefined : null;
    return put(now, path, valueAt(after, path) ?? removal);
  }, patch);
}

/** Kustomize refuses a JSON patch that has no operation. */
const NOTHING = { op: "test", path: "/kind", value: "Instrumentation" };

/** The same for a JSON patch. A block that a moved path lacks is added, and an operation that has no place is left out. */
function completeOperations(operations: readonly unknown[], { before, after }: Goal): unknown[] {
  let state = before;
  const kept = operations.flatMap((operation) => {
    const path = resolvePointer(state, textAt(operation, ["path"]) ?? "");
    const homes = path.map((_key, length) => path.slice(0, length));
    const added = homes.filter((home) => valueAt(state, home) === undefined && isRecord(valueAt(after, home)));
    const steps = [...added.map((home) => ({ op: "add", path: formatPointer(home), value: {} })), operation];
    const next = steps.reduce(applyOperation, state);
    const isStray =
      /^(?:add|replace)$/.test(textAt(operation, ["op"]) ?? "") &&
      path.at(-1) !== "-" &&
      valueAt(after, path) === undefined;
    if (next === FAILED || isStray) return [];
    state = next;
    return steps;
  });
  const rest = differences(state, after, true).map((path) => {
    const value = valueAt(after, path);
    return compact({
      op: value === undefined ? "remove" : typeof path.at(-1) === "number" ? "replace" : "add",
      path: formatPointer(path),
      value,
    });
  });
  return kept.length + rest.length > 0 ? [...kept, ...rest] : [NOTHING];
}

function moveOperation(operation: unknown, moves: readonly Move[], sample: unknown): unknown {
  return ["path", "from"].reduce((now, key) => {
    const pointer = textAt(now, [key]);
    if (pointer === undefined) return now;
    const path = resolvePointer(sample, pointer);
    const [moved, value] = [pathAfter(moves, path), valueAt(now, ["value"])];
    const result = withValueAt(now, [key], formatPointer(moved));
    if (key === "from" || !isRecord(value) || path.some((step) => typeof step === "number")) return result;
    return withValueAt(result, ["value"], valueAt(movePartial(put({}, path, value), moves), moved) ?? {});
  }, operation);
}

/** The patch with nothing but its fields moved. `sample` is an object that it was written for. */
export function movedPatch(patch: unknown, moves: readonly Move[], sample: unknown): unknown {
  return Array.isArray(patch)
    ? patch.map((operation) => moveOperation(operation, moves, sample))
    : movePartial(patch, moves);
}

export function* completedPatches(moved: unknown, goals: readonly Goal[]): Generator<unknown> {
  for (const goal of goals) yield Array.isArray(moved) ? completeOperations(moved, goal) : completeMerge(moved, goal);
  for (const goal of goals)
    yield Array.isArray(moved) ? completeOperations([], goal) : completeMerge(put(moved, ["spec"], undefined), goal);
}
