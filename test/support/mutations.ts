import fc from "fast-check";

const VALUES = [
  null,
  true,
  false,
  0,
  1,
  -1,
  0.5,
  21,
  1e9,
  "",
  "many",
  "info",
  "delta",
  [],
  ["a"],
  [1, "a"],
  [{}],
  {},
  { a: 1 },
];

/** Every `[parent, key]` inside a value. */
function slots(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])]);
}

/** One of the `seeds` with one or two things replaced, removed, renamed, or copied in from another seed. */
export function mutated(seeds) {
  const donors = seeds.flatMap(slots).map(([parent, key]) => [key, parent[key]]);
  const pick = fc.noBias(fc.nat(1e6));
  const edits = fc.array(fc.tuple(pick, pick, pick), { minLength: 1, maxLength: 2 });
  return fc.tuple(pick, edits).map(([seed, list]) => {
    const copy = structuredClone(seeds[seed % seeds.length]);
    for (const [kind, where, what] of list) {
      const [parent, key] = slots(copy)[where % slots(copy).length] ?? [copy, "a"];
      const [donorKey, donor] = structuredClone(donors[what % donors.length]);
      if (kind % 5 < 2) parent[key] = structuredClone(VALUES[what % VALUES.length]);
      else if (Array.isArray(parent)) parent.splice(Number(key), 1, ...(kind % 5 === 2 ? [] : [donor]));
      else {
        if (kind % 5 === 3) parent[`${key}x`] = parent[key];
        if (kind % 5 === 4) parent[donorKey] = donor;
        else delete parent[key];
      }
    }
    return copy;
  });
}
