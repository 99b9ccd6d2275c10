/** "Did you mean": the known name that a wrong one is closest to. */

const squash = (name: string): string => name.toLowerCase().replace(/\/(?:development|alpha|beta)$|[-_ ]/g, "");

/** Edits needed, with a swap of neighbours as one. */
function distance(a: string, b: string): number {
  let [older, previous] = [[] as number[], Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (older[j - 2] ?? Infinity) + 1 : Infinity;
      const replaced = (previous[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min(replaced, swapped, (previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

export function closest(wrong: string, known: readonly string[]): string | undefined {
  const given = squash(wrong);
  let best: { name: string; edits: number } | undefined;
  for (const name of known) {
    const wanted = squash(name);
    const allowed = Math.min(given.length, wanted.length) < 3 ? 0 : Math.min(given.length, wanted.length) < 7 ? 1 : 2;
    const edits = Math.abs(given.length - wanted.length) > allowed ? Infinity : distance(given, wanted);
    if (edits <= allowed && edits < (best?.edits ?? Infinity)) best = { name, edits };
  }
  return best?.name ?? known.find((name) => name.startsWith(`${wrong}_`) && !name.includes("/"));
}

/** `; did you mean x?`, or nothing. */
export function didYouMean(wrong: string, known: readonly string[]): string {
  const name = closest(wrong, known);
  if (name === undefined) return "";
  return `; did you mean ${name}?${name.toLowerCase() === wrong.toLowerCase() ? " Letter case matters." : ""}`;
}
