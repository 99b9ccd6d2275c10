/** The keys and list indexes that lead to a value. */
export type Path = readonly (string | number)[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A record's own entry: `constructor` and `__proto__` are keys like any other. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  // Most look-ups miss, and reading first finds that out sooner.
  const value = record?.[key];
  return value === undefined || Object.hasOwn(record as object, key) ? value : undefined;
}

/** Sets such an entry. */
export function setOwn(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key === "__proto__")
    Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
  else record[key] = value;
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
  for (let index = 0; index < path.length; index++) {
    if (typeof value !== "object" || value === null) return undefined;
    value = own(value as Record<string, unknown>, path[index] as string);
  }
  return value;
}

/** A copy without the entries that are `undefined`. */
export function compact<T extends object>(record: T): T {
  const copy = {};
  for (const key of Object.keys(record))
    if (record[key as keyof T] !== undefined) setOwn(copy, key, record[key as keyof T]);
  return copy as T;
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
  const copy = {};
  for (const key of Object.keys(record)) setOwn(copy, key, map(record[key] as T, key));
  return copy;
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

/** A copy of `root` with `value` at a path that exists. What is not on the path is shared. */
export function withValueAt(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValueAt(valueAt(root, [key]), rest, value);
  return Array.isArray(root) ? root.with(Number(key), inner) : { ...(root as object), [key]: inner };
}

/** The same for many paths, of which none is inside another. Each map and list on the way is copied once. */
export function withValuesAt(root: unknown, values: readonly (readonly [Path, unknown])[]): unknown {
  const byKey = new Map<string | number, [Path, unknown][]>();
  for (const [[key, ...rest], value] of values) {
    if (key === undefined) return value;
    append(byKey, key, [rest, value]);
  }
  const inner = [...byKey].map(([key, below]) => [key, withValuesAt(valueAt(root, [key]), below)] as const);
  return Array.isArray(root)
    ? Object.assign([...root], Object.fromEntries(inner))
    : { ...(root as object), ...Object.fromEntries(inner) };
}

/** Adds an item to the list that a map has for a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Deep equality for plain data, several times as fast as Node's general one. The order of keys does not count. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => isSameData(item, b[index]));
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && isSameData(a[key], b[key]))
  );
}
