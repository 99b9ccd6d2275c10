import type { Path } from "./data.js";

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
  const root: Branch = { endingHere: [], below: new Map() };
  let indexed = 0;
  const trace = (path: Path, limit: number): Path => {
    let latest = -1;
    let branch: Branch | undefined = root;
    for (let depth = 0; branch; branch = branch.below.get(path[depth++]))
      if (branch.endingHere.length > 0)
        latest = Math.max(latest, branch.endingHere.findLast((index) => index < limit) ?? -1);
    const move = latest < 0 ? undefined : moves[latest];
    return move ? trace([...move.from, ...path.slice(move.to.length)], latest) : path;
  };
  return (path) => {
    for (; indexed < moves.length; indexed++)
      (moves[indexed]?.to ?? []).reduce(branchFor, root).endingHere.push(indexed);
    return trace(path, moves.length);
  };
}

/** The moves by the steps of the paths at which they end. */
interface Branch {
  endingHere: number[];
  below: Map<Path[number] | undefined, Branch>;
}

function branchFor({ below }: Branch, step: Path[number]): Branch {
  const branch = below.get(step) ?? { endingHere: [], below: new Map() };
  below.set(step, branch);
  return branch;
}

/** The moves inside the object at `base`: the top of a document, or an item of a list. */
export interface MovesBelow {
  base: Path;
  moves: readonly Move[];
}

/** The items of a List usually share one list of moves. */
const tracers = new WeakMap<readonly Move[], (path: Path) => Path>();

/** `traceMoves` for a whole document. The lists must not grow any more. */
export function traceAll(all: readonly MovesBelow[]): (path: Path) => Path {
  const only = all.length === 1 && all[0]?.base.length === 0 ? tracers.get(all[0].moves) : undefined;
  if (only) return only;
  const root: Branch = { endingHere: [], below: new Map() };
  for (const [index, { base, moves }] of all.entries()) {
    base.reduce(branchFor, root).endingHere.push(index);
    if (!tracers.has(moves)) tracers.set(moves, traceMoves(moves));
  }
  return (path) => {
    let branch: Branch | undefined = root;
    for (let depth = 0; branch; branch = branch.below.get(path[depth++])) {
      const entry = branch.endingHere.length > 0 ? all[branch.endingHere.at(-1) ?? 0] : undefined;
      const trace = entry && tracers.get(entry.moves);
      if (trace) return depth === 0 ? trace(path) : entry.base.concat(trace(path.slice(depth)));
    }
    return path;
  };
}
