import fc from "fast-check";

/** Seeded choices, for inputs whose later parts depend on the earlier ones. */
export function dice(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 2000 });
  const below = (count) => numbers.pop() % count;
  const chance = (percent) => below(100) < percent;
  return {
    below,
    chance,
    pick: (...choices) => choices[below(choices.length)],
    /** Each member of a record with that chance. */
    some: (percent, record) => Object.fromEntries(Object.entries(record).filter(() => chance(percent))),
  };
}
