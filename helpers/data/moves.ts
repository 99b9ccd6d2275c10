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
