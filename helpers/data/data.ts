/** The keys and list indexes that lead to a value. */
export type Path = readonly (string | number)[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A record's own entry: `constructor` and `__proto__` are keys like any other. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** A path as kubectl prints it: `spec.env[0].name`. A key that holds a dot or a space is quoted. */
export function formatPath(path: Path): string {
  const step = (key: string | number, index: number): string => {
    if (typeof key === "number" || !/^[\w/-]+$/.test(key)) return `[${JSON.stringify(key)}]`;
    return index === 0 ? key : `.${key}`;
  };
  return path.map(step).join("");
}

/** A path as a JSON pointer (RFC 6901). */
export function formatPointer(path: Path): string {
  return path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

/** The keys of a JSON pointer (RFC 6901). */
export function parsePointer(pointer: string): string[] {
  const keys = pointer.split("/").slice(1);
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** The value at a path, or `undefined` if any step is missing. */
export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value;
}

/** A copy without the entries that are `undefined`. */
export function compact<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

/** Orders strings by code unit, the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** A copy with its keys in order. */
export function sortKeys<T>(record: Readonly<Record<string, T>>): Record<string, T> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => compareText(a, b)));
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  map: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => key === path[index]);
}

/** The string at a path, if there is one and it is not empty. */
export function textAt(root: unknown, path: Path): string | undefined {
  const value = valueAt(root, path);
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** The list at a path; none if something else is there. */
export function listAt(root: unknown, path: Path): unknown[] {
  const value = valueAt(root, path);
  return Array.isArray(value) ? value : [];
}

/** A value that changed its place. */
export interface Move {
  from: Path;
  to: Path;
}

/**
 * Returns a function that says where the value at a path was before the moves, which are listed in the order in which
 * they happened. The list may still grow. A call looks only at the moves that ended on its path.
 */
export function traceMoves(moves: readonly Move[]): (path: Path) => Path {
  const endingAt = new Map<string, number[]>();
  let indexed = 0;
  const trace = (path: Path, limit: number): Path => {
    let latest = -1;
    for (let length = 0; length <= path.length; length++) {
      const found = endingAt.get(JSON.stringify(path.slice(0, length)))?.findLast((index) => index < limit);
      latest = Math.max(latest, found ?? -1);
    }
    const move = moves[latest];
    return move ? trace([...move.from, ...path.slice(move.to.length)], latest) : path;
  };
  return (path) => {
    for (; indexed < moves.length; indexed++) append(endingAt, JSON.stringify(moves[indexed]?.to), indexed);
    return moves.length === 0 ? path : trace(path, moves.length);
  };
}

/** A copy of `root` with `value` at a path that exists. What is not on the path is shared. */
export function withValueAt(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValueAt(valueAt(root, [key]), rest, value);
  return Array.isArray(root) ? root.with(Number(key), inner) : { ...(root as object), [key]: inner };
}

/** Adds an item to the list that a map has for a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
