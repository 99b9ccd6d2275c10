/** The order of things: keys through a rewrite, and searches in what is sorted. */
import { isRecord, type Path, setOwn } from "./data.js";

/** A rank is the position among its siblings, for each step of a path. */
export function compareRanks(a: number[], b: number[]): number {
  const index = a.findIndex((position, level) => position !== b[level]);
  return index < 0 ? a.length - b.length : (a[index] ?? 0) - (b[index] ?? -1);
}

type Ranked = { value: unknown; rank: number[] };

export const LAST = [Number.MAX_SAFE_INTEGER];

/** `value` with each key where it stood in `before`. A new block stands where the first thing in it stood, or last. */
export function inOldOrder(before: unknown, value: unknown, pathBefore: (path: Path) => Path): unknown {
  const positions = new Map<object, Map<string, number>>();
  const positionIn = (map: object, key: string): number => {
    const keys = positions.has(map) ? undefined : Object.keys(map);
    if (keys && keys.length < 16) return keys.indexOf(key);
    if (keys) positions.set(map, new Map(keys.map((each, index) => [each, index])));
    return positions.get(map)?.get(key) ?? -1;
  };
  const originOf = (path: Path): Ranked | undefined => {
    const origin = { value: before, rank: [] as number[] };
    for (const step of pathBefore(path)) {
      const { value: holder } = origin;
      const position = isRecord(holder)
        ? positionIn(holder, String(step))
        : Array.isArray(holder) && Number(step) < holder.length
          ? Number(step)
          : -1;
      if (position < 0) return undefined;
      origin.value = (holder as Record<Path[number], unknown>)[step];
      origin.rank.push(position);
    }
    return origin;
  };
  const order = (now: unknown, path: Path): Ranked => {
    const origin = originOf(path);
    const rank = origin?.rank ?? LAST;
    if (origin?.value === now || typeof now !== "object" || now === null) return { value: now, rank };
    if (!isRecord(now))
      return { value: (now as unknown[]).map((item, index) => order(item, [...path, index]).value), rank };
    const members = Object.keys(now).map((key) => ({ key, ranked: order(now[key], [...path, key]) }));
    const sorted = members.toSorted((a, b) => compareRanks(a.ranked.rank, b.ranked.rank));
    const record = {};
    // A block that is new as a whole keeps the order of its data.
    for (const { key, ranked } of origin ? sorted : members) setOwn(record, key, ranked.value);
    return { value: record, rank: origin?.rank ?? sorted[0]?.ranked.rank ?? LAST };
  };
  return order(value, []).value;
}

/** How many of `length` ordered things pass a test that holds for the first ones. */
export function countBelow(length: number, isBelow: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBelow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
